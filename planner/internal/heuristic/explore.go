package heuristic

// An exploration is Dijkstra's algorithm generalised to AND/OR graphs. Nodes are
// settled cheapest first. Each action counts down the needs that are not settled,
// and on reaching zero offers its cost to the nodes that it gives. That cost builds
// on the sum of its needs' costs (h-add) or on their maximum (h-max).

import (
	"math"

	"github.com/cairn/cairn/planner/internal/search"
)

const (
	unreached int32 = math.MaxInt32
	// ceiling bounds costs, so that the sum of two cannot overflow.
	ceiling int32 = 1 << 29
)

type exploration struct {
	*Graph
	cost  []int32 // by node
	queue costQueue
}

func newExploration(g *Graph) exploration { return exploration{Graph: g, cost: make([]int32, g.nodes)} }

// begin forgets the last exploration, and queues what holds in a state.
func (e *exploration) begin(s search.State) {
	for n := range e.cost {
		e.cost[n] = unreached
	}
	e.queue.reset()
	e.lower(always, 0)
	for _, f := range e.facts {
		if f.literal.In(s) {
			e.lower(f.node, 0)
		}
	}
}

// lower gives a node a cost that is less than it had.
func (e *exploration) lower(n node, cost int32) {
	e.cost[n] = cost
	e.queue.push(n, cost)
}

// settle returns the cheapest node that is queued, if there is one.
func (e *exploration) settle() (node, bool) {
	for {
		n, ok := e.queue.pop()
		if !ok || e.cost[n] == e.queue.level {
			return n, ok
		}
	}
}

// A costQueue has a bucket for each small cost, and a binary heap for the rest. It is not the searches'
// queue, because an estimate spends most of its time here and can afford neither a map nor an allocation.
type costQueue struct {
	level   int32 // the cost of the node last popped; nothing cheaper may be pushed
	taken   int   // from the bucket of that level
	highest int32 // the buckets above it are empty
	buckets [512][]node
	heap    []queued
}

type queued struct {
	cost int32
	node node
}

func (q *costQueue) reset() {
	for ; q.level <= q.highest; q.level++ {
		q.buckets[q.level] = q.buckets[q.level][:0]
	}
	q.level, q.taken, q.highest, q.heap = 0, 0, 0, q.heap[:0]
}

func (q *costQueue) push(n node, cost int32) {
	if int(cost) < len(q.buckets) {
		q.buckets[cost], q.highest = append(q.buckets[cost], n), max(q.highest, cost)
		return
	}
	at := len(q.heap)
	q.heap = append(q.heap, queued{})
	for ; at > 0 && q.heap[(at-1)/2].cost > cost; at = (at - 1) / 2 {
		q.heap[at] = q.heap[(at-1)/2]
	}
	q.heap[at] = queued{cost, n}
}

func (q *costQueue) pop() (node, bool) {
	for ; q.level <= q.highest; q.level++ {
		bucket := q.buckets[q.level]
		if q.taken < len(bucket) {
			q.taken++
			return bucket[q.taken-1], true
		}
		q.buckets[q.level], q.taken = bucket[:0], 0
	}
	size := len(q.heap) - 1
	if size < 0 {
		return 0, false
	}
	top, last, at := q.heap[0], q.heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && q.heap[child+1].cost < q.heap[child].cost {
			child++
		}
		if q.heap[child].cost >= last.cost {
			break
		}
		q.heap[at], at = q.heap[child], child
	}
	q.heap[at] = last
	q.heap, q.level = q.heap[:size], top.cost
	return top.node, true
}
