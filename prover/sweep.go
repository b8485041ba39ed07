package prover

import (
	"cmp"
	"fmt"
	"runtime/metrics"
	"slices"

	"github.com/cairn/cairn/prover/sld"
)

// This file bounds the tree's memory.
//
// Each time the tree has doubled, a sweep keeps the nodes that are in and that an asked
// goal can reach, and drops the rest. If those alone are over the budget, it evicts
// the goals that were asked least recently. Neither changes an answer: what was
// dropped is grown again if it is needed. The trigger is a count, not a clock,
// so the same work always takes the same number of steps.

// What each part costs in bytes, with its term and its share of the tables that hold it.
const (
	tableSize     = 600
	resolventSize = 280
	answerSize    = 200
	edgeSize      = 24
	premiseSize   = 140
	bucketSize    = 170
)

// sweepFloor is the size below which the tree keeps everything, for other theories to reuse.
const sweepFloor = 16 << 20

var errMemory = fmt.Errorf("%w: the search tree has outgrown its memory", sld.ErrLimit)

func (tr *tree) sweepIfDue() {
	if tr.size <= tr.nextSweep {
		return
	}
	goals := tr.askedGoals()
	tr.size = 0
	kept := 0
	for ; kept < len(goals) && (kept == 0 || tr.size < tr.Budget); kept++ {
		tr.keep(goals[kept])
	}
	tr.sweep(goals[kept:])
}

func (tr *tree) evictAll() {
	tr.size = 0
	tr.sweep(tr.askedGoals())
}

// askedGoals returns the tables that were asked from outside, the latest first.
func (tr *tree) askedGoals() []*table {
	var goals []*table
	used := map[*table]uint64{} // readers may renew a lease while we sort
	for t := range tr.tables.all() {
		if t.asked != nil {
			goals, used[t] = append(goals, t), t.asked.used.Load()
		}
	}
	slices.SortStableFunc(goals, func(a, b *table) int { return cmp.Compare(used[b], used[a]) })
	return goals
}

// keep marks a table and all that it calls as kept, and rids them of what is out.
func (tr *tree) keep(goal *table) {
	for pending := []*table{goal}; len(pending) > 0; {
		t := pop(&pending)
		if t.kept {
			continue
		}
		t.kept = true
		t.answers.trim()
		t.agenda = queue{items: slices.DeleteFunc(t.agenda.waiting(), func(r *resolvent) bool { return !r.in })}
		t.nodes.retain(func(n *node) bool {
			if r := n.resolvent; r != nil && !n.in {
				r.callee, r.bucket, r.edges = nil, nil, nil // a replayed path may still lead through it
			}
			return n.in || n.supports > 0 // settle leaves edges on to the answers that it refutes
		})
		tr.size += tableSize + int64(t.nodes.count)*answerSize
		for r := range t.resolvents {
			r.forgetUnused()
			tr.size += resolventSize - answerSize + int64(len(r.edges))*edgeSize
			if r.callee != nil {
				pending = append(pending, r.callee)
			} else if r.bucket != nil {
				r.bucket.kept = true
			}
		}
	}
}

// forgetUnused drops the edges that are off.
// A fork's two edges are on or off together, so neither takes the other's place.
func (r *resolvent) forgetUnused() {
	r.edges = slices.DeleteFunc(r.edges, func(e edge) bool { return !e.on() })
	if 2*len(r.edges) < cap(r.edges) {
		r.edges = slices.Clone(r.edges)
	}
}

// sweep drops all that is not marked as kept, and the views of the evicted goals.
func (tr *tree) sweep(evicted []*table) {
	tr.dropViews(evicted)
	for t := range tr.tables.all() {
		t.answers.dropLostSubscribers()
	}
	for name, p := range tr.predicates {
		if p.shapes = slices.DeleteFunc(p.shapes, tr.sweepShape); p.all.count == 0 && len(p.shapes) == 1 && !p.all.watched {
			delete(tr.predicates, name)
		}
	}
	tr.tables.retain(func(t *table) bool {
		kept := t.kept
		if t.kept = false; !kept {
			*t = table{} // an old edge may still lead to one of its answers
		}
		return kept
	})
	tr.premises.retain(func(premise *node) bool { return premise.in })
	tr.size += int64(tr.premises.count) * premiseSize
	tr.nextSweep = max(min(tr.Budget, sweepFloor), tr.size+min(tr.size, tr.Budget/2))
	tr.scratch = scratch{}
}

func (f *feed) dropLostSubscribers() {
	f.waiting = slices.DeleteFunc(f.waiting, func(r *resolvent) bool { return !r.in || !r.table.kept })
}

// sweepShape drops the buckets that have neither clauses nor readers, and reports whether the shape can go.
func (tr *tree) sweepShape(s *shape) bool {
	s.loose.trim()
	s.watched = slices.DeleteFunc(s.watched, func(b *bucket) bool {
		if !b.kept {
			b.watched, b.ordered, b.cuts = false, nil, 0
			b.retain(func(premise *node) bool {
				_, own := s.key(premise)
				if own && isProcedural(premise) {
					b.cuts++
				}
				return own
			})
		}
		return !b.kept
	})
	if s.mask != 0 && len(s.watched) == 0 {
		return true
	}
	s.buckets.retain(func(b *bucket) bool {
		b.kept = false
		b.trim()
		b.dropLostSubscribers()
		return b.count > 0 || b.watched || s.mask == 0
	})
	tr.size += int64(s.buckets.count) * bucketSize
	return false
}

func (tr *tree) dropViews(evicted []*table) {
	if len(evicted) == 0 {
		return
	}
	leases := map[*lease]bool{}
	for _, t := range evicted {
		leases[t.asked.lease], t.asked = true, nil
	}
	tr.mu.Lock()
	defer tr.mu.Unlock()
	for c := range tr.held() {
		c.views.drop(leases)
	}
}

// A heapWatch catches what the estimate of the tree's size misses: a runaway that
// grows few nodes, but ever larger terms. It sees the whole process, so it is lenient.
type heapWatch struct {
	checks int
	base   int64
}

const minHeapGrowth = 256 << 20

func (h *heapWatch) grewBy(limit int64) bool {
	if h.checks++; h.checks < 4 {
		return false
	}
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := int64(sample[0].Value.Uint64())
	if h.checks == 4 || live < h.base {
		h.base = live
	}
	return live-h.base > limit+limit/2
}
