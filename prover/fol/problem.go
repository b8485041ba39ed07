package fol

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/cnf"
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A Formula is a formula of first-order logic. Its terms are stored terms, so its variables are slots.
// The zero Formula is not valid.
type Formula struct{ tree *logic.Formula }

// Atom returns the formula of an atom or a compound. The predicate =/2 is equality.
func Atom(t term.Term) Formula { return Formula{&logic.Formula{Atom: t}} }

// Equal returns the formula that two terms are equal.
func Equal(a, b term.Term) Formula { return Atom(term.New(logic.Equals, a, b)) }

// Not returns the negation of a formula.
func Not(f Formula) Formula { return connect(logic.Not, nil, f) }

// And returns a conjunction, which is true if it has no parts.
func And(parts ...Formula) Formula { return connect(logic.And, nil, parts...) }

// Or returns a disjunction, which is false if it has no parts.
func Or(parts ...Formula) Formula { return connect(logic.Or, nil, parts...) }

// Implies returns an implication.
func Implies(condition, conclusion Formula) Formula { return Or(Not(condition), conclusion) }

// Iff returns an equivalence.
func Iff(a, b Formula) Formula { return connect(logic.Iff, nil, a, b) }

// ForAll quantifies some variables universally.
func ForAll(variables []term.Slot, f Formula) Formula { return connect(logic.ForAll, variables, f) }

// Exists quantifies some variables existentially.
func Exists(variables []term.Slot, f Formula) Formula { return connect(logic.Exists, variables, f) }

func connect(connective logic.Connective, bound []term.Slot, parts ...Formula) Formula {
	f := &logic.Formula{Connective: connective, Bound: slices.Clone(bound)}
	for _, part := range parts {
		f.Parts = append(f.Parts, part.tree)
	}
	return Formula{f}
}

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
}

// A Problem asks whether its conjectures follow from its other statements or, if it has none, whether those are contradictory.
type Problem struct {
	Statements []Statement
	// Partial says that more is true than is stated. A proof is still a proof, but a model shows nothing.
	Partial bool
}

// A clausal problem is ready to be refuted.
type clausal struct {
	clauses    []*logic.Clause
	conjecture bool
	names      []string // of the variables whose values make an answer
}

var atomAnswer = term.NewAtom("answer")

func (p Problem) clausal() clausal {
	var formulas []*logic.Formula
	goals := 0
	for _, s := range p.Statements {
		if formulas = append(formulas, s.Formula.tree); s.Role != Axiom {
			goals++
		}
	}
	converter := cnf.New(formulas)
	var result clausal
	var denials []Formula
	var denial logic.Origin
	for _, s := range p.Statements {
		origin, f := logic.Origin{Statement: s.Name, Goal: s.Role != Axiom}, s.Formula
		free := converter.Free(f.tree)
		switch {
		case s.Role == Conjecture && len(free) > 0:
			f = Not(ForAll(free, f))
		case s.Role == Conjecture && goals == 1:
			var asked []term.Slot
			for ; f.tree.Connective == logic.Exists; f.tree = f.tree.Parts[0] {
				asked = append(asked, f.tree.Bound...)
			}
			f, origin.Answer = Not(f), result.ask(asked, s.Variables)
		case s.Role == Conjecture:
			f = Not(f)
		case s.Role == NegatedConjecture && goals == 1:
			origin.Answer = result.ask(free, s.Variables)
		}
		if s.Role != Conjecture {
			converter.Add(f.tree, origin)
		} else if denials = append(denials, f); len(denials) == 1 {
			denial = origin
		}
	}
	if result.conjecture = len(denials) > 0; result.conjecture {
		converter.Add(Or(denials...).tree, denial)
	}
	result.clauses = converter.Clauses
	return result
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
