package eliminate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file treats the axioms a != b of distinct constants as unit clauses, without listing them.

// extendDistinct tries the axioms that unify with a goal s != t.
func (s *search) extendDistinct(g *goal) backjump {
	known, other := term.Deref(g.args[0]), term.Deref(g.args[1])
	swapped := logic.IsVariable(known)
	if swapped {
		known, other = other, known
	}
	if known == other {
		return backtrack
	}
	for _, a := range s.distinct.Unifying(known) {
		partners := slices.Values([]term.Term{other})
		if logic.IsVariable(other) {
			partners = s.distinct.Others(a)
		}
		for b := range partners {
			axiom := s.distinct.Axiom(a, b)
			if swapped {
				axiom = s.distinct.Axiom(b, a)
			}
			if !s.meter.Spend(4) {
				return stop
			}
			if axiom == nil {
				continue
			}
			if r := s.extend(g, s.contrapositive(axiom, 0, s.Strategy)); r != backtrack {
				return r
			}
		}
	}
	return backtrack
}

// distinctStart returns the tautology X != Y | X = Y, which stands for all the axioms as a clause to start
// from. Its first goal finds two terms that are equal, and its second an axiom that says they are not.
func distinctStart() *logic.Clause {
	unequal := logic.Unequal(term.Slot(0), term.Slot(1))
	return &logic.Clause{Literals: []logic.Literal{unequal, {Atom: unequal.Atom}}, Rule: logic.Equality}
}
