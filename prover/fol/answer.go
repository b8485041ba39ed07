package fol

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file reads the answer off a finished proof, so no strategy needs answer literals.

// An answer is given up if it has more than maxRows rows, or a row of more than maxRowSize symbols.
const maxRows, maxRowSize = 256, 10_000

// answer finds the instances of the question that a derivation uses. A row is a tuple of values for the
// question's variables. Each clause gets the rows of its premises, and is true unless one of those is an
// answer. The last clause is false, so one of its rows is an answer.
func answer(derivation []*logic.Clause, meter *logic.Meter) (values [][]term.Term) {
	rows := map[*logic.Clause][]term.Term{}
	unused := term.Slot(1 << 24) // this slot is beyond the variables of any clause
	for _, c := range derivation {
		if c.Origin != nil && c.Answer != nil {
			rows[c] = []term.Term{c.Answer}
		}
		for _, premise := range c.Premises {
			for _, row := range instances(rows[premise.Clause], premise, &unused) {
				size := logic.Size(logic.Args(row), maxRowSize)
				if !meter.Spend(size) || len(rows[c]) == maxRows || size > maxRowSize {
					return nil
				}
				if !slices.ContainsFunc(rows[c], func(other term.Term) bool { return term.Equal(row, other) }) {
					rows[c] = append(rows[c], row)
				}
			}
		}
	}
	for _, row := range condense(rows[derivation[len(derivation)-1]], meter) {
		values = append(values, logic.Args(row))
	}
	return values
}

// instances applies a premise's bindings to its rows. A variable that only the rows have is given an unused slot.
func instances(rows []term.Term, premise logic.Premise, unused *term.Slot) (results []term.Term) {
	renamed := map[term.Term]term.Term{}
	for _, row := range rows {
		results = append(results, term.Substitute(row, func(v term.Term) term.Term {
			if slot := int(v.(term.Slot)); premise.Bindings == nil || slot < len(premise.Bindings) && premise.Bindings[slot] != nil {
				return premise.Apply(v)
			}
			if renamed[v] == nil {
				renamed[v], *unused = *unused, *unused+1
			}
			return renamed[v]
		}))
	}
	return results
}

// condense sorts the rows of an answer, after merging those that unify: any instance of an answer is one too.
func condense(rows []term.Term, meter *logic.Meter) []term.Term {
	var trail term.Trail
	live, _ := term.Items(trail.Thaw(term.Freeze(term.List(rows...))))
	var kept []term.Term
	for _, row := range live {
		if !slices.ContainsFunc(kept, func(other term.Term) bool {
			mark := trail.Mark()
			if !meter.Spend(1) || trail.Unify(row, other) {
				return true
			}
			trail.Undo(mark)
			return false
		}) {
			kept = append(kept, row)
		}
	}
	slices.SortFunc(kept, term.Compare)
	rows, _ = term.Items(term.Freeze(term.List(kept...)))
	return rows
}

// implies reports whether an earlier answer says all that a later one does.
func implies(earlier, later [][]term.Term) bool {
	var trail term.Trail
	for _, row := range earlier {
		// The rows of an indefinite answer may share variables, so only a definite one is instantiated.
		if !slices.ContainsFunc(later, func(other []term.Term) bool {
			if len(earlier) > 1 {
				return slices.EqualFunc(row, other, term.Equal)
			}
			return trail.MatchAll(row, make(term.Frame, term.Slots(term.List(row...))), other)
		}) {
			return false
		}
	}
	return true
}
