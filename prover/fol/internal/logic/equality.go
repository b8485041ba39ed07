package logic

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// EqualityAxioms returns, if the clauses have an equation, the axioms that make = an
// equivalence and let equals be put for equals in each argument of each symbol.
// Some are missing if the meter stops.
func EqualityAxioms(clauses []*Clause, meter *Meter) (axioms []*Clause) {
	if !HasEquality(clauses) {
		return nil
	}
	x, y, z := term.Slot(0), term.Slot(1), term.Slot(2)
	equal := func(a, b term.Term) term.Term { return term.New(Equals, a, b) }
	axiom := func(conclusion term.Term, conditions ...term.Term) {
		c := &Clause{Rule: Equality}
		for _, condition := range conditions {
			c.Literals = append(c.Literals, Literal{Atom: condition, Negative: true})
		}
		c.Literals, axioms = append(c.Literals, Literal{Atom: conclusion}), append(axioms, c)
	}
	axiom(equal(x, x))
	axiom(equal(y, x), equal(x, y))
	axiom(equal(x, z), equal(x, y), equal(y, z))

	for _, s := range symbols(clauses, meter) {
		args := make([]term.Term, s.Arity)
		for i := range args {
			args[i] = z + term.Slot(i)
		}
		for i := range args {
			if !meter.Spend(s.Arity) {
				return axioms
			}
			with := func(v term.Term) term.Term { return term.New(s.Name, slices.Replace(slices.Clone(args), i, i+1, v)...) }
			if s.isPredicate {
				axiom(with(y), equal(x, y), with(x))
			} else {
				axiom(equal(with(x), with(y)), equal(x, y))
			}
		}
	}
	return axioms
}

type symbol struct {
	term.Indicator
	isPredicate bool
}

// symbols lists the functions and predicates of some clauses, but for = itself.
func symbols(clauses []*Clause, meter *Meter) (all []symbol) {
	seen := map[symbol]bool{{term.Indicator{Name: Equals, Arity: 2}, true}: true}
	for _, c := range clauses {
		for _, l := range c.Literals {
			Walk(l.Atom, meter, func(t term.Term) {
				indicator, _, ok := term.Callable(t)
				if s := (symbol{indicator, t == l.Atom}); ok && !seen[s] {
					seen[s], all = true, append(all, s)
				}
			})
		}
	}
	return all
}
