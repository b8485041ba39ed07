package fol

import (
	"fmt"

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
	// of equality, "distinct" for one that says that two constants differ, or else the name of an inference.
	Rule string
	// Premises are the places in [Proof.Steps] of the earlier steps from which it follows.
	Premises []int
	// Statement names the statement that a clause of the problem came from, and Goal says that it was not an axiom.
	Statement string
	Goal      bool
	// Sources has that statement with its file. If the clause denies several conjectures together, it has them all.
	Sources []Source
}

// A Source is a statement of a problem, by its [Statement.File] and its name.
type Source struct{ File, Statement string }

// proof checks a refutation and writes it out. The result means nothing if the meter has stopped.
func (c clausal) proof(refutation *logic.Clause, meter *logic.Meter) (Proof, error) {
	derivation := refutation.Derivation()
	if err := check.Refutation(c.Problem, derivation, meter); err != nil {
		return Proof{}, fmt.Errorf("the checker rejected a proof, which is a fault in Cairn: %w", err)
	}
	proof := Proof{Answer: answer(derivation, meter)}
	places := map[*logic.Clause]int{}
	for i, clause := range derivation {
		if !meter.Spend(1 + len(clause.Literals) + len(clause.Premises)) {
			break
		}
		places[clause] = i
		step := Step{Rule: string(clause.Rule)}
		if clause.Origin != nil {
			step.Statement, step.Goal = clause.Sources[0].Statement, clause.Goal
			for _, source := range clause.Sources {
				step.Sources = append(step.Sources, Source(source))
			}
			meter.Spend(len(step.Sources))
		}
		var variables term.Numbering
		for _, l := range clause.Literals {
			step.Literals = append(step.Literals, Literal{term.Substitute(l.Atom, variables.Slot), l.Negative})
		}
		cited := map[*logic.Clause]bool{}
		for _, premise := range clause.Premises {
			if !cited[premise.Clause] {
				cited[premise.Clause] = true
				step.Premises = append(step.Premises, places[premise.Clause])
			}
		}
		proof.Steps = append(proof.Steps, step)
	}
	return proof, nil
}
