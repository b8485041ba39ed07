package saturate

import (
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file treats the axioms a != b of distinct constants as active clauses, without listing them.
// They simplify as any unit does, and the only inference that they take part in is superposition
// into their greater side. That is rare, because these constants are the least terms of the order.

// distinctSides returns the axiom that the sides of an equation differ, or nil.
func (s *state) distinctSides(sides []term.Term) *logic.Clause {
	if sides == nil {
		return nil
	}
	return s.distinct.Axiom(sides[0], sides[1])
}

// superposeDistinct goes from a = t | C and an axiom a != b to t != b | C.
func (s *state) superposeDistinct(e entry) {
	const spare = 5000 // X = Y meets every axiom, so the conclusions are limited to linearly many
	room := 2*len(s.distinct.Members()) + spare
	members := s.distinct.Unifying(e.term)
	if len(members) == 0 {
		return
	}
	listed := alternatives(e)
	for _, a := range members {
		if !s.meter.Spend(1) || !s.running() {
			return
		}
		if listed[a] {
			continue // the instance has a = a
		}
		if axiom := s.distinct.Axiom(a, e.other); axiom != nil {
			s.superposeAxiom(e, axiom) // this leaves C, which subsumes the other conclusions
			continue
		}
		if s.greater(e.other, a) {
			continue
		}
		for b := range s.distinct.Others(a) {
			if !s.meter.Spend(1) || !s.running() || room == 0 {
				s.incomplete = true
				return
			}
			if s.greater(a, b) {
				room--
				s.superposeAxiom(e, s.distinct.Axiom(a, b))
			}
		}
	}
}

// alternatives returns the terms that a clause equates with one side of an equation: a and b, for X in X = a | X = b.
func alternatives(e entry) map[term.Term]bool {
	others := map[term.Term]bool{}
	for _, l := range e.Literals {
		for i, side := range l.Sides() {
			if !l.Negative && side == e.term {
				others[l.Sides()[1-i]] = true
			}
		}
	}
	return others
}

// superposeAxiom superposes an equation into the left side of an axiom.
func (s *state) superposeAxiom(e entry, axiom *logic.Clause) {
	p, sides := e.asParent(e.literal), axiom.Literals[0].Sides()
	s.unifying(p, e.term, sides[0], func() {
		s.conclude("superposition", []parent{p}, func(c *logic.Clause) bool {
			c.Literals = append(c.Literals, logic.Unequal(c.Premises[0].Apply(e.other), sides[1]))
			c.Premises = append(c.Premises, logic.Premise{Clause: axiom})
			return true
		})
	})
}
