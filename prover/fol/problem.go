package fol

import (
	"fmt"

	"github.com/cairn/cairn/prover/fol/internal/cnf"
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A Role says what a statement is there for.
type Role int

// The roles.
const (
	// Axiom is taken to be true.
	Axiom Role = iota
	// Conjecture is to be proved. If there are several, all of them are.
	Conjecture
	// NegatedConjecture is taken to be true, in order to reach a contradiction.
	NegatedConjecture
)

// A Statement is a formula of a problem. Its free variables are universal.
type Statement struct {
	Name    string
	Role    Role
	Formula Formula
	// Variables has the name of each slot. Those that start with _ are left out of answers.
	Variables []string
	// File names the file that it was read from, if any.
	File string
}

// A Problem asks whether its conjectures follow from its other statements or, if it has none, whether those are contradictory.
type Problem struct {
	Statements []Statement
	// Partial says that more is true than is stated. A proof is still a proof, but a model shows nothing.
	Partial bool
	// Distinct has lists of constants that name different things by their nature, as numbers do.
	// No two of one list are equal. To state that of other constants, use the function [Distinct].
	Distinct [][]term.Term
}

// A clausal is a problem in clause form, with its conjectures denied.
type clausal struct {
	logic.Problem
	conjecture bool
	names      []string // the names of the variables whose values make an answer
}

var atomAnswer = term.NewAtom("answer")

// clausal converts the problem. The result means nothing if the meter has stopped.
func (p Problem) clausal(meter *logic.Meter) (clausal, error) {
	var formulas []*logic.Formula
	goals := 0
	for _, s := range p.Statements {
		if err := checkFormula(s.Formula.tree, meter); err != nil {
			return clausal{}, fmt.Errorf("statement %q: %w", s.Name, err)
		}
		formulas = append(formulas, s.Formula.tree)
		if s.Role != Axiom {
			goals++
		}
	}
	var result clausal
	var denials []Formula
	var denial logic.Origin // all the conjectures are denied together, and share this origin
	converter := cnf.New(formulas, meter)
	for _, constants := range p.Distinct {
		if err := converter.AddGroup(constants, nil); err != nil {
			return clausal{}, fmt.Errorf("a list of distinct constants: %w", err)
		}
	}
	for _, s := range p.Statements {
		if !meter.Spend(1) {
			return clausal{}, nil
		}
		f, free := s.Formula, converter.Free(s.Formula.tree)
		origin := logic.Origin{Sources: []logic.Source{{File: s.File, Statement: s.Name}}, Goal: s.Role != Axiom}
		if s.Role != Conjecture {
			if origin.Goal && goals == 1 {
				origin.Answer = result.ask(free, s.Variables)
			}
			converter.Add(f.tree, origin)
			continue
		}
		if len(free) > 0 {
			f = ForAll(free, f)
		}
		// To deny that there is an X is to deny the rest for a free X, whose value is then an answer.
		var asked []term.Slot
		for ; goals == 1 && f.tree.Connective == logic.Exists; f.tree = f.tree.Parts[0] {
			asked = append(asked, f.tree.Bound...)
		}
		origin.Answer = result.ask(asked, s.Variables)
		origin.Sources = append(denial.Sources, origin.Sources...)
		denials, denial = append(denials, Not(f)), origin
	}
	result.conjecture = len(denials) > 0
	if result.conjecture {
		converter.Add(Or(denials...).tree, denial)
	}
	result.Clauses = converter.Clauses
	if logic.HasEquality(result.Clauses) { // without equality, any model can be made to keep all constants apart
		result.Distinct = converter.Distinct
	}
	return result, converter.Err
}

// ask notes the variables whose values are wanted, and returns the form of an answer, or nil if there are none.
func (c *clausal) ask(variables []term.Slot, names []string) term.Term {
	var values []term.Term
	for _, slot := range variables {
		if int(slot) < len(names) && names[slot] != "" && names[slot][0] != '_' {
			values, c.names = append(values, slot), append(c.names, names[slot])
		}
	}
	if len(values) == 0 {
		return nil
	}
	return term.New(atomAnswer, values...)
}
