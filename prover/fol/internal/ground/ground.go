// Package ground decides problems that have no function symbols, such as puzzles.
// Their clauses have finitely many ground instances, so it writes those out and
// searches them as propositions, learning a lemma from each conflict.
package ground

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// mostLiterals bounds the size of the instances, and then that of the lemmas with their derivations.
const mostLiterals = 4_000_000

// Refute returns the empty clause, if it derives it. If not, it reports whether it found
// a model. It gives up at once on a problem with too many instances.
func Refute(clauses []*logic.Clause, meter *logic.Meter) (refutation *logic.Clause, satisfiable bool) {
	clauses = slices.Concat(clauses, logic.EqualityAxioms(clauses))
	universe, finite := constants(clauses)
	size := 0
	for _, c := range clauses {
		literals := len(c.Literals)
		for range logic.Slots(c.Literals) {
			literals = min(literals*len(universe), mostLiterals+1)
			if !finite {
				return nil, false
			}
		}
		if size += literals; size > mostLiterals {
			return nil, false
		}
	}
	s := &solver{meter: meter, numbers: map[uint64][]int{}, bump: 1}
	for _, c := range clauses {
		s.instantiate(c, make(term.Frame, 0, logic.Slots(c.Literals)), universe)
	}
	return s.solve()
}

// constants returns the constants of some clauses, or one if they have none, and whether there is no other term.
func constants(clauses []*logic.Clause) (universe []term.Term, finite bool) {
	seen := map[term.Term]bool{}
	for _, c := range clauses {
		for _, l := range c.Literals {
			for _, arg := range logic.Args(l.Atom) {
				if logic.Args(arg) != nil {
					return nil, false
				}
				if term.IsGround(arg) && !seen[arg] {
					seen[arg], universe = true, append(universe, arg)
				}
			}
		}
	}
	if len(universe) == 0 {
		universe = append(universe, term.NewAtom("anything"))
	}
	return universe, true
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
	hash := term.Hash(atom)
	i := slices.IndexFunc(s.numbers[hash], func(n int) bool { return term.Equal(s.atoms[n].term, atom) })
	if i < 0 {
		i, s.numbers[hash] = len(s.numbers[hash]), append(s.numbers[hash], len(s.atoms))
		s.atoms = append(s.atoms, proposition{term: atom, guess: literal(2*len(s.atoms) + 1)})
		s.holds, s.watchers = append(s.holds, false, false), append(s.watchers, nil, nil)
	}
	if negative {
		return literal(2*s.numbers[hash][i] + 1)
	}
	return literal(2 * s.numbers[hash][i])
}
