// Package search finds paths through a space of packed states.
//
// It knows nothing of theories or labels. The closed tree and the open tree are both a [Space],
// and every heuristic is an [Evaluator], so each search is written once. [AStar] finds a cheapest
// plan, [Greedy] is lazy best-first search, and [Width] is best-first width search.
// [Portfolio] runs several at once. Each returns an [Outcome].
package search

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
)

// A State is a fixed number of words. Two states are the same if their words are.
type State = []uint64

// A Move is a way out of a state. The space chooses its ID.
type Move struct {
	ID   int32
	Cost float64
}

// A Space is a graph of states. It need not be finite, nor safe for concurrent use.
type Space interface {
	// Start returns the first state, which is legal.
	Start() State
	// Moves appends the moves that are possible in s.
	Moves(s State, moves []Move) ([]Move, error)
	// Apply writes to next the result of a move that is possible in s.
	// The error is [ErrNoState] if it has none, and [ErrUnknown] if that cannot be found out.
	Apply(s State, move int32, next State) error
	// Legal reports whether s may be entered. A search asks once for each state.
	Legal(s State) (bool, error)
	// IsGoal reports whether s ends a plan.
	IsGoal(s State) (bool, error)
	// LeastCost returns a cost that no move is below.
	LeastCost() float64
	// Work returns the total so far, in the units of [Limits.Work].
	Work() int64
	// Bytes estimates the memory that the space holds.
	Bytes() int64
}

// The errors of a move that is possible, but that a search must go on without.
var (
	ErrNoState = errors.New("the move leads to no state")
	ErrUnknown = errors.New("where the move leads is unknown")
)

// Limits end a search early. Zero is no limit.
type Limits struct {
	// Memory bounds the bytes held by the search and its space.
	Memory int64
	// Work bounds the effort. It is counted and not timed, so that runs repeat. A unit takes about a nanosecond.
	Work int64
	// Watch, if not nil, is shown the outcome so far at every step.
	Watch func(*Outcome)

	finish *atomic.Int64 // in a portfolio, the work beyond which a search can no longer be the first to end
}

// The errors of a search that reached one of its [Limits].
var (
	ErrMemory = errors.New("the memory limit was reached")
	ErrEffort = errors.New("the limit of effort was reached")
)

// BriefEffort is the work, about 50 ms, that an optional search may do.
const BriefEffort = 50_000_000

// A Plan is a path from the start to a goal.
type Plan struct {
	Moves []int32
	Cost  float64
}

// An Outcome is what a search learned. It is valid even if the search ended with an error.
type Outcome struct {
	// Plan is the best one found, or nil. No plan, no error and no Unknown proves that there is none.
	Plan *Plan
	// NoState, unless it is nil, is a path whose last move leads to no state.
	NoState []int32
	// Unknown, unless it is nil, is the cheapest path met whose last move has an unknown result.
	Unknown *Plan
	// Rounded is set if a sum of costs lost so much to rounding that the order of plans is in doubt.
	Rounded bool
	// LowerBound is a cost that no plan is below.
	LowerBound float64
	// Estimate is the lowest that a greedy search has had from its first heuristic.
	Estimate            float64
	Expanded, Generated int64
	// States and Bytes measure what the search held at its end.
	States int
	Bytes  int64
	// Work is that of the search, its space and its evaluators.
	Work int64
}

// A run is what the searches have in common.
type run struct {
	space      Space
	evaluators []Evaluator
	limits     Limits
	seen       *Registry
	moves      []Move
	node       Node  // is reused for every call of an evaluator
	work       int64 // of the search itself
	Outcome
}

// newRun gives each state a note with so many words for the search, and then those of each evaluator.
func newRun(space Space, limits Limits, noteSize int, evaluators ...Evaluator) run {
	for _, h := range evaluators {
		noteSize += h.NoteSize()
	}
	return run{space: space, evaluators: evaluators, limits: limits, seen: NewRegistry(len(space.Start()), noteSize), work: -space.Work()}
}

// nodeOf describes a registered state to the evaluator whose words of the note start at an offset.
func (r *run) nodeOf(id stateID, offset int) *Node {
	via := r.seen.record(id).edge()
	r.node = Node{State: r.seen.state(id), Move: via.move, Note: r.seen.note(id)[offset:]}
	if id != root {
		r.node.Parent, r.node.ParentNote = r.seen.state(via.from), r.seen.note(via.from)[offset:]
	}
	return &r.node
}

// successorOf returns a node with a registered parent and no note. The caller fills in its state and move.
func (r *run) successorOf(id stateID, offset int) *Node {
	r.node = Node{Parent: r.seen.state(id), ParentNote: r.seen.note(id)[offset:]}
	return &r.node
}

// expand finds the moves out of a state.
func (r *run) expand(s State) (err error) {
	r.moves, err = r.space.Moves(s, r.moves[:0])
	r.Expanded++
	r.Generated += int64(len(r.moves))
	return err
}

// apply writes to next the state after a move. A move with no known result is noted, and then counts as one that changes nothing.
func (r *run) apply(from stateID, move Move, next State) error {
	s := r.seen.state(from)
	err := r.space.Apply(s, move.ID, next)
	if err == nil {
		return nil
	}
	cost := r.seen.record(from).cost() + move.Cost
	path := func() []int32 { return append(r.trace(from).Moves, move.ID) }
	switch {
	case !errors.Is(err, ErrNoState) && !errors.Is(err, ErrUnknown):
		return err
	case errors.Is(err, ErrNoState) && r.NoState == nil:
		r.NoState = path()
	case errors.Is(err, ErrUnknown) && (r.Unknown == nil || cost < r.Unknown.Cost):
		r.Unknown = &Plan{path(), cost}
	}
	copy(next, s)
	return nil
}

// check returns the limit that has been reached, if any, given the size of the frontier.
func (r *run) check(ctx context.Context, frontier int64) error {
	r.States, r.Bytes, r.Work = r.seen.count, r.seen.bytes()+frontier, r.work+r.space.Work()
	for _, h := range r.evaluators {
		r.Bytes, r.Work = r.Bytes+h.Bytes(), r.Work+h.Work()
	}
	if r.limits.Watch != nil {
		r.limits.Watch(&r.Outcome)
	}
	switch {
	case r.limits.Memory > 0 && r.Bytes+r.seen.growth()+r.space.Bytes() > r.limits.Memory, r.seen.full():
		return ErrMemory
	case r.limits.Work > 0 && r.Work > r.limits.Work, r.limits.finish != nil && r.Work > r.limits.finish.Load():
		return ErrEffort
	}
	return ctx.Err()
}

// trace returns the plan that ends in a registered state.
func (r *run) trace(id stateID) *Plan {
	plan := &Plan{Cost: r.seen.record(id).cost()}
	for id != root {
		via := r.seen.record(id).edge()
		plan.Moves, id = append(plan.Moves, via.move), via.from
	}
	slices.Reverse(plan.Moves)
	return plan
}
