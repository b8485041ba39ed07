package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/internal/store"
)

// This file has the parts of which the tree is made, and the pool that holds them.
//
// A change makes and drops dozens of nodes, so they are not left to the garbage
// collector. They lie in pages in the order of their making, edges name them by
// number, and a sweep slides the survivors together.

// A node is an answer, a resolvent, or a premise: a clause as the condition of an edge.
// It fills one cache line. A pointer to one is good until the next sweep.
type node struct {
	table     *table
	resolvent *resolvent
	clause    *store.Clause

	since int64 // when it last came in
	id    nodeID
	// few holds the node's tuple: the values of its goal's variables, for an answer; the stored bindings, for a resolvent; and the
	// arguments of the head, for a premise. A long tuple lies in the pool, and then few has its start and its end.
	few [3]value

	// supports counts the edges to the node that are on, and wellFounded those of them that cannot
	// depend on the node itself. The node is in while it has a well-founded edge.
	supports, wellFounded int32
	entry                 int32 // an answer's place in its table's history

	width     uint8 // the length of the tuple, or the constant long
	in        bool
	undefined bool
}

// long is the least length of a tuple that does not fit in its node.
const long = 4

// A nodeID is a node's place in the pool. An older node has a smaller one.
type nodeID int32

const noNode nodeID = 0

// A resolvent is a node with goals still to prove.
type resolvent struct {
	*node
	step *step
	// It waits for the answers of a callee, or for the clauses in a bucket.
	callee *table
	bucket *bucket
	cursor cursor
	// edges are its clause and answer dependencies.
	edges []edge
	// origin is the edge that made it, which Replay follows back to the root.
	origin *link

	nextQueued, nextWaiting     *resolvent
	tail                        int32 // how many of the edges are in the second run, as edge.go explains
	queued, subscribed, reading bool
	inlined                     bool // it is a tail call that follows its clauses itself, as tailcall.go explains
}

// source returns the delta log that the resolvent waits on, if any.
func (r *resolvent) source() *deltaLog {
	switch {
	case r.callee != nil:
		return &r.callee.answers
	case r.bucket != nil:
		return &r.bucket.deltaLog
	}
	return nil
}

const (
	pageSize = 1 << 9
	// Each batch is about half a megabyte.
	pageBatch, resolventBatch = 16, 4096
)

type nodePool struct {
	pages  []*[pageSize]node
	last   nodeID
	tuples []value    // the tuples that do not fit in their nodes
	seen   []uint64   // a bit for each node that the trim under way has seen
	spare  *resolvent // the resolvents that a sweep has dropped, linked by nextQueued

	newPages      preallocator[[pageSize]node]
	newResolvents preallocator[resolvent]
}

func (s *nodePool) node(id nodeID) *node { return &s.pages[uint32(id)/pageSize][uint32(id)%pageSize] }

func (s *nodePool) tupleOf(n *node) []value {
	if n.width == long {
		return s.tuples[n.few[0]:n.few[1]]
	}
	return n.few[:n.width]
}

// keepLong gives a node a long tuple, at the end of the list that it returns.
func (n *node) keepLong(list, tuple []value) []value {
	n.width, n.few = long, [3]value{value(len(list)), value(len(list) + len(tuple))}
	return append(roomFor(list, len(tuple)), tuple...)
}

func (s *nodePool) newNode(t *table, tuple []value) *node {
	s.last++
	if int(s.last) >= len(s.pages)*pageSize {
		s.pages = append(s.pages, s.newPages.take(pageBatch))
	}
	n := s.node(s.last)
	n.table, n.id = t, s.last
	if len(tuple) >= long {
		s.tuples = n.keepLong(s.tuples, tuple)
	} else {
		n.width = uint8(copy(n.few[:], tuple))
	}
	return n
}

// newResolvent makes a new node a resolvent.
func (s *nodePool) newResolvent(n *node, step *step) *resolvent {
	r := s.spare
	if r == nil {
		r = s.newResolvents.take(resolventBatch)
	}
	s.spare, r.nextQueued = r.nextQueued, nil
	r.node, r.step, n.resolvent = n, step, r
	return r
}

// recycle keeps a dropped resolvent, and the room for its edges unless that is large.
func (s *nodePool) recycle(r *resolvent) {
	edges := r.edges[:0]
	if cap(edges) > 16 {
		edges = nil
	}
	*r = resolvent{edges: edges, nextQueued: s.spare}
	s.spare = r
}

// roomFor is [slices.Grow], but doubles however large the slice is, which copies less in all.
func roomFor[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return slices.Grow(s, max(more, len(s)))
}

// pop takes the top off a stack, and leaves no reference to it behind.
func pop[T any](stack *[]T) (top T) {
	last := len(*stack) - 1
	top, (*stack)[last] = (*stack)[last], top
	*stack = (*stack)[:last]
	return top
}
