package prover

import "slices"

// This file is the second half of a sweep. It slides the marked nodes together,
// which keeps their order, and renumbers all that refers to them.

func (s *sweep) compact() {
	last := noNode
	for id, place := range s.places {
		if place != noNode {
			last++
			s.places[id] = last
		}
	}
	s.renumberVisits()
	s.renumberIndexes()
	tuples := s.tuples[:0]
	for id := noNode + 1; id <= s.last; id++ {
		n := *s.node(id)
		*s.node(id) = node{}
		n.id = s.places[id]
		if n.id == noNode {
			s.drop(&n)
			continue
		}
		if n.width == long {
			tuples = n.keepLong(tuples, s.tupleOf(&n))
		}
		*s.node(n.id) = n
		if n.resolvent != nil {
			s.reattach(s.node(n.id))
		}
	}
	s.last, s.tuples = last, tuples

	// Keep the room that the tree will grow into before the next sweep, and no more.
	if room := 2*int(last) + sweepFloor/nodeSize; len(s.pages)*pageSize > 2*room {
		s.pages, s.tuples, s.nodePool.spare = slices.Clone(s.pages[:room/pageSize]), slices.Clone(tuples), nil
	}
}

func (s *sweep) place(id nodeID) nodeID { return s.places[id] }

// renumberVisits gives each visit the newest node that is kept of those that it had.
func (s *sweep) renumberVisits() {
	id, newest := noNode, noNode
	for i := range s.visits.list {
		v := &s.visits.list[i]
		for ; id <= v.last; id++ {
			newest = max(newest, s.places[id])
		}
		v.last = newest
	}
}

func (s *sweep) renumberIndexes() {
	s.premises.Rewrite(s.place)
	s.tables.Retain(func(t *table) bool {
		if !t.kept {
			*t = table{} // a replayed path may still lead through one of its answers
			return false
		}
		t.kept = false
		t.nodes.Rewrite(s.place)
		s.renumberLog(&t.answers)
		return true
	})
	for _, p := range s.predicates {
		if p.rules != nil {
			s.renumberLog(&p.rules.deltaLog)
		}
		for _, pattern := range p.patterns {
			for b := range pattern.buckets.All() {
				s.renumberLog(&b.deltaLog)
			}
		}
	}
}

// renumberLog renumbers a log's entries, and cancels its subscriptions. Reattach renews those that are still wanted.
func (s *sweep) renumberLog(log *deltaLog) {
	for i, id := range log.entries {
		log.entries[i] = s.places[id]
	}
	log.waiting = nil
}

func (s *sweep) drop(n *node) {
	switch {
	case n.resolvent != nil:
		s.recycle(n.resolvent)
	case n.clause != nil && !n.clause.GroundFact:
		delete(s.rules, n.clause)
	}
}

// reattach tells a resolvent of its node's new place, and of its neighbours'.
func (s *sweep) reattach(n *node) {
	r := n.resolvent
	if r.origin != nil {
		r.origin.condition = s.places[r.origin.condition]
	}
	r.node = n
	for i, e := range r.edges {
		r.edges[i].condition, r.edges[i].to = s.places[e.condition], s.places[e.to]
	}
	if r.subscribed {
		r.subscribed = false
		r.source().subscribe(r)
	}
}
