// Package blocks finds shortest plans in the blocks world, where blocks are numbers.
//
// A block is well placed if it can stay where it is for good. Every other block moves
// once, or twice if it has to wait on the table. Say that a waits for b if some block
// is below a in the goal and below b now: a cannot go to its place until b has moved.
// A cycle of waiting is a deadlock, and a nogood, as its blocks cannot all move just once.
// So a shortest plan has one move for each misplaced block, and one more for each
// member of a minimum hitting set of the deadlocks (Gupta and Nau 1992).
package blocks

import (
	"context"
	"slices"

	atms "github.com/cairn/cairn/context"
)

// A Place is what a block can rest on: a block, counting from zero, the table or the hand.
type Place = int32

// The places that are not blocks, and the absence of a block or a place.
const (
	Table Place = -1 - iota
	Hand
	Nothing
)

// A Condition says that Block rests on Support. If Block is [Nothing] it says that
// Support is a clear block, or the empty hand. A block in the hand is not clear.
type Condition struct{ Block, Support Place }

// A Move is a step of a plan. With an arm, each is either from or to the [Hand].
type Move struct{ Block, From, To Place }

// A Problem asks for a state in which all the goal's conditions hold.
type Problem struct {
	// Start has the support of each block. It must be a state that can exist.
	Start []Place
	Goal  []Condition
	// Arm is set if blocks go by way of the hand. If not, nothing may mention the hand.
	Arm bool
}

// A Plan is some moves that reach the goal, and a number of moves that no plan is below.
type Plan struct {
	Moves   []Move
	AtLeast int
}

// Shortest reports whether the plan is proved to be a shortest one.
func (p Plan) Shortest() bool { return len(p.Moves) == p.AtLeast }

// Quick returns a good plan in linear time. The goal must have no [Problem.Conflict].
func (p Problem) Quick() Plan {
	t := p.complete()
	return t.quick(t.selfDeadlocked())
}

// Search returns the best plan that it finds in about so many steps, each of a nanosecond
// or so, or before ctx is done. With zero steps it goes on to a proof, unless the
// deadlocks are too many for that. The goal must have no [Problem.Conflict].
func (p Problem) Search(ctx context.Context, steps int64) Plan {
	t := p.complete()
	twice := t.selfDeadlocked()
	quick := t.quick(twice)
	if quick.Shortest() {
		return quick
	}
	waits, ok := t.waits(twice)
	if !ok {
		return quick
	}
	hit, atLeast := atms.HitCycles(ctx, waits, steps)
	parked := slices.Clone(twice)
	for _, b := range hit {
		parked[b] = true
	}
	best := Plan{Moves: t.moves(parked), AtLeast: quick.AtLeast + atLeast*t.movesPerTrip()}
	if len(quick.Moves) < len(best.Moves) {
		best.Moves = quick.Moves
	}
	return best
}
