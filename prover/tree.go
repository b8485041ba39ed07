package prover

import (
	"context"
	"math"

	"github.com/cairn/cairn/prover/term"
)

// A tree is the search tree of a family, and the state of the search on it.
type tree struct {
	*family
	turn chan struct{} // held by the goroutine that works on the tree
	*calendar
	inner *tree // for the next level of meta-reasoning
	level int
	// fluents is nil but in the tree of a Closure.
	fluents map[term.Indicator]bool
	room    int64 // how many more edges may be grown

	focus *Context
	moves uint64 // how often the focus has moved
	clock uint64 // ticks whenever anything is switched on

	store
	dictionary
	tables     hashSet[*table]
	goals      hashSet[*table] // those that were asked from outside, by the hash of the goal
	templates  hashSet[*predicate]
	premises   hashSet[nodeID] // the node of each clause that has been in focus
	rules      map[*clause]*rule
	predicates map[term.Indicator]*predicate

	account
	work Stats // not yet added to the family's

	ctx         context.Context // of the goal being asked
	heap        heapWatch
	pauseAt     int64                  // if positive, the effort at which the goal stops for now
	copied      int64                  // about how many variables have been frozen, ever
	interrupted func() error           // gives the error of ctx
	fuelFor     func(size int64) int64 // firstFuel, but in tests
	search
	scratch
}

// scratch is working space, kept so that a step which finds its node allocates nothing.
type scratch struct {
	computation
	woken    []*feed
	doubted  []*node
	sorting  []*resolvent
	exported []int32 // by node: one more than its number in the export under way
}

func newTree(f *family, lane *calendar) *tree {
	tr := &tree{
		family:     f,
		calendar:   lane,
		turn:       make(chan struct{}, 1),
		room:       math.MaxInt64,
		fuelFor:    firstFuel,
		focus:      f.empty,
		dictionary: dictionary{terms: []term.Term{nil}},
		rules:      map[*clause]*rule{},
		predicates: map[term.Indicator]*predicate{},
		account:    account{nextSweep: min(f.Budget, sweepFloor)},
	}
	tr.interrupted = func() error { return tr.ctx.Err() }
	return tr
}

func (tr *tree) tick() uint64 {
	tr.clock++
	return tr.clock
}
