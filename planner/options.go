package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Search is a way to look for a plan.
type Search uint8

const (
	// Auto solves a blocks world by its deadlocks. In any other it finds a plan as Greedy does,
	// and spends a small, repeatable effort on finding the cheapest.
	Auto Search = iota
	// Greedy finds some plan quickly.
	Greedy
	// AStar finds a cheapest plan, led by the LM-cut heuristic.
	AStar
	// Breadth finds a cheapest plan with no heuristic.
	Breadth
	// Meta finds a plan of fewest steps by running the clauses of [MetaPlanner].
	Meta
	// Blocks is Auto, but says in [Result.NotBlocks] why a world was not solved as a blocks world.
	Blocks
	// Advice follows [Problem.Advice], and searches as Greedy does where that runs out or loops.
	Advice
)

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

// A Status says how a run ended.
type Status uint8

const (
	// Limit means unknown: time or memory ran out, the run was cancelled, or the steps could not all be listed.
	Limit Status = iota
	// Solved means that there is a plan, and a cheapest one if [Options.Optimal] was set.
	Solved
	// Unsolvable means that there is proved to be no plan.
	Unsolvable
)

// String returns "limit", "solved" or "unsolvable".
func (s Status) String() string {
	if names := [...]string{"limit", "solved", "unsolvable"}; int(s) < len(names) {
		return names[s]
	}
	return fmt.Sprintf("Status(%d)", uint8(s))
}

// A Result is what [Problem.Plan] found.
type Result struct {
	Status Status
	// Plan has been replayed, and is valid. It is nil if there is none, and empty if the goal
	// holds at the start. At a [Limit] it is the best one found, if any.
	Plan []term.Term
	Cost float64
	// End is the state after the plan, if there is one.
	End meta.Theory
	// Optimal is set if no plan is cheaper, and LowerBound is a cost that no plan is below.
	Optimal    bool
	LowerBound float64

	// Because has, where they are known, parts of an unsolvable goal that can never hold
	// together. Constraints names those that they would break, if that is the reason.
	Because     []term.Term
	Constraints []string
	// EachImpossible is set if no part in Because can hold even by itself.
	EachImpossible bool
	// Stopped is the limit that was reached: the context's error, or one that wraps
	// [meta.ErrLimit] or [meta.ErrUndefined].
	Stopped error
	// NotBlocks says why the general search ran when [Blocks] was asked for.
	NotBlocks error
	Stats     Stats
}

// Stats counts the work of one run.
type Stats struct {
	// Expanded counts the states whose actions were listed, and Generated those actions.
	Expanded, Generated int64
	// Resolutions counts unifications of a goal with a clause head, and SearchResolutions
	// those between the first expansion and the last. On a closed tree there are none.
	Resolutions, SearchResolutions int64
	// Nodes counts the nodes by which the tree grew.
	Nodes int64
	// States and Bytes measure the most that a search held.
	States, Bytes int64
}
