package fol

import (
	"fmt"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/check"
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A Literal is a stored atom or its negation.
type Literal struct {
	Atom     term.Term
	Negative bool
}

// A Proof derives a contradiction from a problem whose conjecture is denied.
type Proof struct {
	Steps []Step
	// Answer has values for [Result.Variables], of which at least one row makes the conjecture true.
	// An answer of one row is definite. It is empty if nothing was asked, or the proof does not tell.
	Answer [][]term.Term
	// Goals and Subgoals count the literals of the first clause and all those below them, if model elimination found the proof.
	Goals, Subgoals int
}

// A Step is a clause, and the reason for it.
type Step struct {
	// Literals is a disjunction, whose variables are universal. In the last step it is empty.
	Literals []Literal
	// Rule is "given" or "definition" for a clause of the problem, "equality" for an axiom
	// of equality, or else the name of an inference.
	Rule string
	// Premises are the places in [Proof.Steps] of the earlier steps from which it follows.
	Premises []int
	// Statement names the statement that a clause of the problem came from, and Goal says that it was not an axiom.
	Statement string
	Goal      bool
}

// proof checks a refutation and writes it out.
func (c clausal) proof(refutation *logic.Clause) (Proof, error) {
	derivation := refutation.Derivation()
	if err := check.Refutation(c.clauses, derivation); err != nil {
		return Proof{}, fmt.Errorf("the checker rejected a proof, which is a fault in Cairn: %w", err)
	}
	proof := Proof{Answer: answer(derivation)}
	places := map[*logic.Clause]int{}
	for i, clause := range derivation {
		places[clause] = i
		step := Step{Rule: string(clause.Rule)}
		if clause.Origin != nil {
			step.Statement, step.Goal = clause.Statement, clause.Goal
		}
		var variables term.Numbering
		for _, l := range clause.Literals {
			step.Literals = append(step.Literals, Literal{term.Substitute(l.Atom, variables.Slot), l.Negative})
		}
		for _, premise := range clause.Premises {
			if !slices.Contains(step.Premises, places[premise.Clause]) {
				step.Premises = append(step.Premises, places[premise.Clause])
			}
		}
		proof.Steps = append(proof.Steps, step)
	}
	return proof, nil
}

// An answer is given up if it has more rows than this, or a larger one.
const mostRows, largestRow = 256, 10_000

// answer finds the instances of the question that a derivation uses. Each clause
// holds unless one of its rows is an answer, and the last clause does not hold.
func answer(derivation []*logic.Clause) (values [][]term.Term) {
	rows := map[*logic.Clause][]term.Term{}
	unused := term.Slot(1 << 24) // beyond the variables of any clause
	for _, c := range derivation {
		if c.Origin != nil && c.Answer != nil {
			rows[c] = []term.Term{c.Answer}
		}
		for _, premise := range c.Premises {
			for _, row := range instances(rows[premise.Clause], premise, &unused) {
				if len(rows[c]) == mostRows || logic.Size(logic.Args(row), largestRow) > largestRow {
					return nil
				}
				if !slices.ContainsFunc(rows[c], func(other term.Term) bool { return term.Equal(row, other) }) {
					rows[c] = append(rows[c], row)
				}
			}
		}
	}
	for _, row := range condense(rows[derivation[len(derivation)-1]]) {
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
func condense(rows []term.Term) []term.Term {
	var trail term.Trail
	live, _ := term.Items(trail.Thaw(term.Freeze(term.List(rows...))))
	var kept []term.Term
	for _, row := range live {
		if !slices.ContainsFunc(kept, func(other term.Term) bool {
			mark := trail.Mark()
			if trail.Unify(row, other) {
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
