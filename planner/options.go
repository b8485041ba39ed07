package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/planner/internal/clauses"
	"github.com/cairn/cairn/planner/internal/solve"
	"github.com/cairn/cairn/prover/syntax"
)

// A Search is a way to look for a plan.
type Search uint8

const (
	// Auto solves a blocks world by its deadlocks. In any other it finds a plan as Greedy does,
	// and spends a small, repeatable effort on finding the cheapest.
	Auto = Search(solve.Auto)
	// Greedy finds some plan quickly.
	Greedy = Search(solve.Greedy)
	// AStar finds a cheapest plan, led by the LM-cut heuristic.
	AStar = Search(solve.AStar)
	// Breadth finds a cheapest plan with no heuristic.
	Breadth = Search(solve.Breadth)
	// Meta finds a plan of fewest steps by running the clauses of [MetaPlanner].
	Meta = Search(solve.Meta)
	// Blocks is Auto, but says in [Result.NotBlocks] why a world was not solved as a blocks world.
	Blocks = Search(solve.Blocks)
	// Advice follows [Problem.Advice], and searches as Greedy does where that runs out or loops.
	Advice = Search(solve.Advice)
)

// MetaPlanner returns the Prolog text of the planner that [Meta] runs. It also runs on its own.
func MetaPlanner() string { return clauses.Text() }

// Searches returns the names that [ParseSearch] accepts.
func Searches() []string {
	return []string{"auto", "greedy", "astar", "breadth", "meta", "blocks", "advice"}
}

// String returns the name that [ParseSearch] accepts.
func (s Search) String() string {
	if names := Searches(); int(s) < len(names) {
		return names[s]
	}
	return fmt.Sprintf("Search(%d)", uint8(s))
}

// ParseSearch returns the search with the given name.
func ParseSearch(name string) (Search, error) {
	names := Searches()
	if i := slices.Index(names, name); i >= 0 {
		return Search(i), nil
	}
	err := &syntax.Error{Message: fmt.Sprintf("unknown search %q", name), Hint: "choose from " + strings.Join(names, ", ")}
	if nearest, ok := syntax.Nearest(name, names); ok {
		err.Hint = fmt.Sprintf("did you mean %q?", nearest)
	}
	return Auto, err
}

// Options are the settings of [Problem.Plan]. The zero value is usable.
type Options struct {
	Search Search
	// Optimal has any search go on until it has proved its plan the cheapest.
	Optimal bool
	// Memory limits the search to about so many bytes. The default is [DefaultMemory].
	// The tree has a limit of its own, which [meta.WithMemory] sets.
	Memory int64
	// Progress, if not nil, is called a few times a second during a long run, one call at a time.
	Progress func(Progress)
}

// DefaultMemory is the limit on a search, in bytes, when [Options] gives none.
const DefaultMemory = 4 << 30

// Progress is how far a run has come.
type Progress struct {
	Stats
	// Searching is false while the tree is still being closed.
	Searching bool
	// Estimate is the least distance to the goal that a greedy search has seen, or zero.
	Estimate float64
	// LowerBound is a cost that no plan is below.
	LowerBound float64
}
