package prover

import (
	"context"
	"math"

	"github.com/cairn/cairn/prover/term"
)

// A tree is the one search tree of a family, and the state of the search on it.
type tree struct {
	*family
	turn chan struct{} // held by the goroutine that works on the tree
	// inner serves the demo calls that this tree's opaque steps make. They need a
	// focus of their own, so there is one tree for each level of meta-reasoning.
	inner *tree
	level int
	// fluents is nil but in the tree of a Closure.
	fluents map[term.Indicator]bool
	room    int64 // how many more nodes may be grown

	focus *Context
	moves uint64 // how often the focus has moved
	clock uint64 // ticks whenever a node is made or anything is switched on

	tables     hashSet[*table]
	premises   hashSet[*node] // the node of each clause that has been in focus
	predicates map[term.Indicator]*predicate

	size      int64 // in estimated bytes
	nextSweep int64
	work      Stats // not yet added to the family's

	ctx     context.Context // of the goal being asked
	heap    heapWatch
	fuelFor func(size int64) int64 // firstFuel, but in tests
	search
	scratch
}

func newTree(f *family) *tree {
	return &tree{
		family:     f,
		turn:       make(chan struct{}, 1),
		room:       math.MaxInt64,
		fuelFor:    firstFuel,
		focus:      f.empty,
		predicates: map[term.Indicator]*predicate{},
		nextSweep:  min(f.Budget, sweepFloor),
	}
}

func (tr *tree) tick() uint64 {
	tr.clock++
	return tr.clock
}

// A table is the part of the tree below one subgoal, shared by all who call a variant of it.
type table struct {
	goal    term.Term
	root    resolvent
	rule    *rule // for a goal made of control constructs
	nodes   hashSet[*node]
	answers feed
	agenda  queue // the resolvents that have something to catch up on

	state state
	// marked is the move of the focus since which all the table's marks were made.
	// Until it is complete, only such a table can be believed.
	marked uint64
	// recursive is set, for good, once it has read answers that may depend on its own.
	recursive bool
	// tangled is set while it rests on a loop through negation.
	tangled   bool
	undefined int32 // how many of its answers are
	reported  int32 // in a closure: how many of its answers Demo has returned
	opaque    bool
	fluid     bool // in a closure: it depends on a fluent
	kept      bool // during a sweep

	opening
	asked *asked // nil unless the goal was asked from outside
}

type state uint8

const (
	stale    state = iota // something that it depends on may have changed
	open                  // being brought up to date
	complete              // its marks are right for the focus
)

// A node is an answer, a resolvent, or a clause as the condition of an edge.
type node struct {
	term      term.Term // the answer, or the stored bindings of a resolvent
	table     *table
	resolvent *resolvent
	clause    *clause

	serial uint64 // when it was made
	since  uint64 // when it last came in
	// supports counts the edges to it that are on, and founding those of them that
	// cannot depend on the node itself. It is in while it has a founding edge.
	supports, founding int32
	entry              int32 // its place in the table's history
	in                 bool
	undefined          bool
	listed             bool // while a feed is being trimmed
}

// A resolvent is a node with goals still to prove.
type resolvent struct {
	node
	step *step
	// It waits for the answers of a callee, or for the clauses in a bucket.
	callee *table
	bucket *bucket
	cursor cursor
	// edges are its clause and answer dependencies, in the order of their conditions' serials.
	edges []edge
	// origin is the edge that made it, which Replay follows back to the root.
	origin *link

	queued, subscribed, reading bool
}

// An edge leads from a resolvent to the next node, if its condition holds.
type edge struct {
	condition *node  // nil out of a negation or a fork
	to        *node  // nil if the step failed, which is worth remembering too
	since     uint64 // when it was switched on, or zero while it is off
}

func (e *edge) on() bool { return e.since != 0 }

// source returns the feed that the resolvent waits on, if any.
func (r *resolvent) source() *feed {
	switch {
	case r.callee != nil:
		return &r.callee.answers
	case r.bucket != nil:
		return &r.bucket.feed
	}
	return nil
}

// resolvents yields the table's resolvents that are in, starting with the root.
func (t *table) resolvents(yield func(*resolvent) bool) {
	if !yield(&t.root) {
		return
	}
	for n := range t.nodes.all() {
		if n.in && n.resolvent != nil && !yield(n.resolvent) {
			return
		}
	}
}

// A queue holds resolvents, first in, first out.
type queue struct {
	items []*resolvent
	head  int
}

func (q *queue) empty() bool           { return q.head == len(q.items) }
func (q *queue) waiting() []*resolvent { return q.items[q.head:] }
func (q *queue) push(r *resolvent)     { q.items = append(q.items, r) }

func (q *queue) pop() {
	q.items[q.head].queued = false
	q.items[q.head] = nil
	if q.head++; q.head > len(q.items)/2 {
		rest := copy(q.items, q.waiting())
		clear(q.items[q.head:])
		q.items, q.head = q.items[:rest], 0
	}
}
