package planner

import (
	"fmt"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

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
