package prover

import (
	"context"
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/term"
)

// A tree is the search tree of a family, and the state of the search on it.
type tree struct {
	*family
	lock *semaphore.Weighted // the goroutine that works on the tree holds it
	*lruClock
	inner *tree // the tree of the next level of meta-reasoning
	level int
	// fluents is nil except in the tree of a Closure.
	fluents   map[term.Indicator]bool
	edgesLeft int64 // how many more edges may be grown

	focus *Context
	moves uint64 // how often the focus has moved
	clock int64  // ticks whenever anything is switched on

	nodePool
	dictionary
	tables     hashset.Set[*table]
	goals      hashset.Set[*table] // the tables that were asked from outside, by the hash of the goal
	templates  hashset.Set[*predicate]
	premises   hashset.Set[nodeID] // the node of each clause that has been in a bucket
	rules      map[*store.Clause]*rule
	predicates map[term.Indicator]*predicate

	sizeEstimate
	visits visits
	work   Stats // the work that has not yet been added to the family's

	ctx     context.Context // the Go context of the goal being asked
	heap    heapWatch
	pauseAt int64 // if positive, the effort at which the goal stops for now
	// widest is the most variables in one node's bindings since the last step with a primitive, and widestBefore that of the step before.
	widest, widestBefore int64
	copied               int64                  // about how many variables have been frozen, ever
	interrupted          func() error           // it returns the error of ctx, and is made once so that no step allocates it
	fuelFor              func(size int64) int64 // it is firstFuel, unless a test has replaced it
	// keepsTotals lets counts and sums follow their changes, and hasJoins is set once a conjunction has had a table for that.
	keepsTotals, hasJoins bool
	longList              int // it is the constant of that name, except in a picture or a test
	recorder
	search
	scratch
}

// scratch is working space, kept so that a step which finds its node allocates nothing.
type scratch struct {
	computation
	direct   directProof
	call     []term.Term // the arguments of the call whose bucket is being looked for
	woken    []*deltaLog
	goneOut  []*node
	sorting  []*resolvent
	exported []int32 // for each node, one more than its number in the export under way
}

func newTree(f *family, clock *lruClock) *tree {
	tr := &tree{
		family:       f,
		lruClock:     clock,
		lock:         semaphore.NewWeighted(1),
		edgesLeft:    math.MaxInt64,
		fuelFor:      firstFuel,
		keepsTotals:  true,
		longList:     longList,
		focus:        f.empty,
		dictionary:   dictionary{terms: []term.Term{nil}},
		rules:        map[*store.Clause]*rule{},
		predicates:   map[term.Indicator]*predicate{},
		recorder:     newRecorder(whereItPays, clock),
		sizeEstimate: sizeEstimate{nextSweep: min(f.Budget, sweepFloor)},
	}
	tr.interrupted = func() error { return tr.ctx.Err() }
	return tr
}

func (tr *tree) tick() int64 {
	tr.clock++
	return tr.clock
}
