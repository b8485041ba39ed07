package prover

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn/cairn/prover/sld"
)

// This file bounds the tree's memory.
//
// Each time the tree has doubled, or a large one has grown by half, a sweep keeps what the asked goals reach in the focus, and
// in the held theories that the focus has visited (retention.go). It drops the rest. If that is still over the budget, it
// forgets the oldest visits, and then evicts the goals that were asked least recently. Of the goals that were asked only
// once, and in no visit that is remembered, it keeps just the latest.
//
// None of this changes an answer: what was dropped is grown again if it is needed.

// These are the bytes that each part costs, with its share of the tables and logs that hold it.
const (
	nodeSize      = 100
	resolventSize = 100 // this is in addition to its node
	tableSize     = 400 // this is in addition to its root's node
	askedSize     = 400 // this is in addition to its table
	edgeSize      = 20
	bucketSize    = 150
	stepSize      = 250
	predicateSize = 800 // this includes what direct proofs keep for it
	valueSize     = 120
)

// sweepFloor is the size below which the tree keeps everything, for other theories to reuse.
// It is about that of a processor's cache, beyond which finding a node costs as much as growing it.
const sweepFloor = 2 << 20

// maxAskedOnce is how many goals that were asked only once a sweep keeps.
const maxAskedOnce = 1024

var errMemory = fmt.Errorf("%w: the search tree has outgrown its memory", sld.ErrLimit)

// A sizeEstimate is what the tree knows of its own size.
type sizeEstimate struct {
	grown       int64 // the bytes of all but the nodes and values, which are counted where they are kept
	switchedOff int64 // how many edges and clauses have gone off since the last sweep
	nextSweep   int64
}

// size estimates the tree's bytes.
func (g *graph) size() int64 {
	return g.grown + int64(g.last)*nodeSize + int64(g.values.Len())*valueSize
}

func (tr *tree) sweepIfDue() {
	size := tr.size()
	if size <= tr.nextSweep || size <= tr.Budget && (size <= sweepFloor || tr.switchedOff*nodeSize < size/8) {
		return
	}
	vs := &tr.visits
	if len(vs.list) > 0 {
		vs.review(tr.moves)
		vs.dropRepeats()
	}
	tr.sweep()
	for halvings := 1; tr.size() > tr.Budget && len(vs.list) > 0; halvings *= 3 {
		vs.list = slices.Delete(vs.list, 0, len(vs.list)-len(vs.list)>>halvings)
		tr.sweep()
	}
}

// sweep keeps the goals that are worth it. While visits remain to be forgotten, it evicts none for the budget's sake.
func (tr *tree) sweep() {
	s := tr.newSweep()
	for i, t := range s.worthKeeping() {
		if i > 0 && len(tr.visits.list) == 0 && tr.grown+s.nodes*nodeSize >= tr.Budget {
			break
		}
		s.keep(t)
		s.wanted[t] = true
	}
	s.finish()
}

// evictAll empties the tree, and has it forget its direct proofs too.
func (tr *tree) evictAll() {
	tr.unrecorded.evicted.Store(true)
	tr.recorder, tr.visits = newRecorder(tr.policy, tr.lruClock), visits{}
	s := tr.newSweep()
	s.evicted = true
	s.finish()
}

// worthKeeping returns the tables of the goals that may be asked again, the latest first.
func (s *sweep) worthKeeping() []*table {
	type use struct {
		table *table
		at    uint64 // the time is copied, since readers may ask the goal again during the sort
	}
	uses := make([]use, 0, s.goals.Len())
	for t := range s.goals.All() {
		uses = append(uses, use{t, t.asked.used.Load()})
	}
	slices.SortFunc(uses, func(a, b use) int {
		return cmp.Or(cmp.Compare(b.at, a.at), cmp.Compare(b.table.asked.first, a.table.asked.first))
	})
	var goals []*table
	once := 0
	for _, u := range uses {
		if u.at == u.table.asked.first && !s.visited.covers(u.at) {
			once++
			if once > maxAskedOnce {
				continue
			}
		}
		goals = append(goals, u.table)
	}
	return goals
}

// A sweep marks what is to be kept, and then drops the rest.
type sweep struct {
	*tree
	// places is not zero for the nodes that are kept, and in the end has their new places.
	places      []nodeID
	nodes       int64
	needed      []bool // whether each value is kept, by its number
	marked      []*rule
	visited     heldVisits
	firstClocks []int64
	pending     []*resolvent    // they are marked, and their edges are not yet
	evicted     bool            // some views are to go
	wanted      map[*table]bool // the goals that are not evicted
}

func (tr *tree) newSweep() *sweep {
	tr.sizeEstimate, tr.nodePool.spare = sizeEstimate{grown: int64(len(tr.visits.list)) * visitSize}, nil
	visited := tr.visits.held(tr.moves)
	return &sweep{
		tree: tr, places: make([]nodeID, tr.last+1), needed: make([]bool, len(tr.terms)), wanted: map[*table]bool{},
		visited: visited, firstClocks: visited.firstClocks(),
	}
}

// keep marks a table and all that it calls, and rids them of the edges that are of no more use.
func (s *sweep) keep(goal *table) {
	for s.keepTable(goal); len(s.pending) > 0; {
		r := pop(&s.pending)
		s.keepEdges(r)
		if r.callee != nil {
			s.keepTable(r.callee)
		} else if r.bucket != nil {
			r.bucket.kept, r.bucket.predicate.kept = true, true
		}
	}
}

func (s *sweep) keepTable(t *table) {
	if t.kept {
		return
	}
	t.kept, t.predicate.kept = true, true
	s.trim(&t.answers)
	s.sortAgenda(t)
	s.keepValues(t.args)
	s.keepRule(t.rule)
	s.keepNode(t.root.id)
	s.grown += tableSize - resolventSize
}

func (s *sweep) keepNode(id nodeID) {
	if s.places[id] == id {
		return
	}
	s.places[id] = id
	s.nodes++
	if r := s.node(id).resolvent; r != nil {
		s.pending = append(s.pending, r)
	}
}

// keepEdges marks both ends of a resolvent's edges that are on, or were at a visit, and drops the others.
func (s *sweep) keepEdges(r *resolvent) {
	r.mergeTail()
	r.edges = slices.DeleteFunc(r.edges, func(e edge) bool {
		newest := max(r.id, e.condition, e.to)
		if r.step.kind == fork { // its two edges must stay or go together, so that neither takes the other's place
			newest = r.id
		}
		return !e.on() && (int(newest) >= len(s.firstClocks) || -e.since < s.firstClocks[newest])
	})
	if cap(r.edges) > 4*(len(r.edges)+4) {
		r.edges = slices.Clone(r.edges)
	}
	for _, e := range r.edges {
		s.keepNode(e.condition)
		s.keepNode(e.to)
		if !e.on() {
			s.switchedOff++
		}
	}
	s.grown += resolventSize + int64(len(r.edges))*edgeSize
}

func (s *sweep) keepValues(tuple []value) {
	for _, v := range tuple {
		s.needed[v.number()] = true
	}
}

func (s *sweep) keepRule(r *rule) {
	if r != nil && !r.kept {
		r.kept, s.marked = true, append(s.marked, r)
	}
}

// finish drops all that is not marked, and the views of the evicted goals.
func (s *sweep) finish() {
	s.evict()
	for _, p := range s.predicates {
		p.patterns = slices.DeleteFunc(p.patterns, s.sweepPattern)
		if p.rules != nil {
			s.keepClauses(p.rules)
		}
	}
	s.markRest()
	s.compact()
	for name, p := range s.predicates {
		if !p.kept && p.clauses == 0 {
			delete(s.predicates, name)
		}
		p.kept = false
	}
	s.templates.Retain(func(p *predicate) bool {
		kept := p.kept
		p.kept = false
		return kept
	})
	s.forgetUnmarked(s.needed)
	s.grown += int64(len(s.predicates)+s.templates.Len()) * predicateSize
	s.nextSweep = max(min(s.Budget, sweepFloor), s.size()+min(s.size(), max(s.size()/2, 64<<20), s.Budget/2))
	s.clearScratch()
}

// sweepPattern drops the buckets that nothing reads, and reports whether the binding pattern can go.
func (s *sweep) sweepPattern(pattern *bindingPattern) bool {
	pattern.buckets.Retain(func(b *bucket) bool {
		if !b.kept {
			return false
		}
		b.kept = false
		s.keepClauses(b)
		if pattern.exact {
			s.keepValues([]value{value(b.key), value(b.key >> 32)})
		}
		return true
	})
	s.grown += int64(pattern.buckets.Len()) * bucketSize
	return pattern.buckets.Len() == 0
}

func (s *sweep) keepClauses(b *bucket) {
	s.trim(&b.deltaLog)
	for _, id := range b.entries {
		s.places[id] = id
	}
}

// markRest marks the paths that Replay will follow, and the rules and values that any kept node needs.
func (s *sweep) markRest() {
	for id := s.last; id > noNode; id-- { // a path leads only to older nodes
		n := s.node(id)
		if s.places[id] == noNode {
			continue
		}
		s.keepValues(s.tupleOf(n))
		if r := n.resolvent; r != nil {
			s.keepRule(r.step.rule)
			if r.origin != nil {
				s.keepPath(r.origin)
			}
		} else if n.clause != nil && !n.clause.GroundFact {
			s.keepRule(s.rules[n.clause])
		}
	}
	for i := 0; i < len(s.marked); i++ { //nolint:intrange // the list grows meanwhile
		r := s.marked[i]
		s.keepValues(r.head)
		s.grown += int64(len(r.steps)) * stepSize
		for _, step := range r.steps {
			s.keepValues(step.args)
			if step.predicate != nil {
				step.predicate.kept = true
				s.keepRule(step.predicate.rule)
			}
		}
	}
	for _, r := range s.marked {
		r.kept = false
	}
}

// keepPath marks an edge that Replay will follow. A resolvent that is kept for no other reason loses all else.
func (s *sweep) keepPath(l *link) {
	if r := l.from; s.places[r.id] == noNode {
		*r = resolvent{node: r.node, step: r.step, origin: r.origin}
	}
	s.places[l.from.id], s.places[l.condition] = l.from.id, l.condition
}

// evict forgets the goals that are not wanted, and their views.
func (s *sweep) evict() {
	s.grown += int64(len(s.wanted)) * askedSize
	s.goals.Retain(func(t *table) bool {
		if !s.wanted[t] {
			t.asked.evicted.Store(true)
			t.asked.notify()
			t.asked, s.evicted = nil, true
		}
		return t.asked != nil
	})
	if !s.evicted {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for c := range s.held {
		c.views.dropEvicted()
	}
}
