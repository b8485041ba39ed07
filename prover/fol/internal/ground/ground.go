// Package ground decides problems that have no function symbols, such as puzzles.
// Their clauses have finitely many ground instances, so it writes those out and
// searches them as propositions, learning a lemma from each conflict.
package ground

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// maxLiterals bounds the size of the instances, and then that of the lemmas with their derivations.
const maxLiterals = 4_000_000

// Refute returns the empty clause, if it derives it. If not, it reports whether it found
// a model. It gives up at once on a problem with too many instances.
func Refute(problem logic.Problem, meter *logic.Meter) (refutation *logic.Clause, satisfiable bool) {
	clauses := slices.Concat(problem.Clauses, logic.EqualityAxioms(problem.Clauses, meter))
	universe, finite := constants(clauses, problem.Distinct.Members(), meter)
	size := 0
	for _, c := range clauses {
		literals := len(c.Literals)
		for range logic.Slots(c.Literals) {
			if !finite {
				return nil, false
			}
			literals = min(literals*len(universe), maxLiterals+1)
		}
		size += literals
		if size > maxLiterals {
			return nil, false
		}
	}
	s := &solver{meter: meter, bump: 1}
	for _, c := range clauses {
		s.instantiate(c, make(term.Frame, 0, logic.Slots(c.Literals)), universe)
	}
	// These pairs are far fewer than the instances of transitivity, for which there was room.
	members := problem.Distinct.Members()
	for i := 0; i < len(members) && !meter.Stopped(); i++ {
		for _, other := range members[:i] {
			if axiom := problem.Distinct.Axiom(other, members[i]); axiom != nil {
				s.instantiate(axiom, nil, universe)
			}
		}
	}
	return s.solve()
}

// constants returns the constants of some clauses and some more, or one if there are none, and whether there is no other term.
func constants(clauses []*logic.Clause, more []term.Term, meter *logic.Meter) (universe []term.Term, finite bool) {
	var found term.Index
	for _, c := range clauses {
		for _, l := range c.Literals {
			for _, arg := range logic.Args(l.Atom) {
				if logic.Args(arg) != nil || !meter.Spend(1) {
					return nil, false
				}
				if term.IsGround(arg) {
					found.Add(arg)
				}
			}
		}
	}
	for _, constant := range more {
		found.Add(constant)
	}
	if found.Len() == 0 {
		found.Add(term.NewAtom("anything"))
	}
	return found.Terms(), true
}

// instantiate adds the instances of a clause whose first slots are bound already.
func (s *solver) instantiate(c *logic.Clause, bindings term.Frame, universe []term.Term) {
	if !s.meter.Spend(1 + len(c.Literals)) {
		return
	}
	if len(bindings) < cap(bindings) {
		for _, constant := range universe {
			s.instantiate(c, append(bindings, constant), universe)
		}
		return
	}
	instance := &clause{reason: logic.Premise{Clause: c, Bindings: slices.Clone(bindings)}}
	for _, l := range c.Literals {
		instance.literals = append(instance.literals, s.literal(instance.reason.Apply(l.Atom), l.Negative))
	}
	slices.Sort(instance.literals)
	instance.literals = slices.Compact(instance.literals)
	s.add(instance)
}

func (s *solver) literal(atom term.Term, negative bool) literal {
	l := literal(2 * s.numbers.Intern(atom))
	if len(s.atoms) < s.numbers.Len() {
		s.atoms = append(s.atoms, proposition{term: atom, phase: l.not()})
		s.holds, s.watchers = append(s.holds, false, false), append(s.watchers, nil, nil)
	}
	if negative {
		return l.not()
	}
	return l
}
