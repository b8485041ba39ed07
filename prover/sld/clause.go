package sld

import (
	"slices"

	"github.com/cairn/cairn/prover/internal/keys"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Clause is a fact or a rule, ready to run. It is immutable, and may be shared between runs.
type Clause struct {
	keys  keys.Keys
	args  []term.Term // the arguments of the head
	slots int
	body  *instruction // a fact has no body
	term  term.Term
	pos   syntax.Pos
}

// Compile prepares a live or stored term as a clause. It fails where [Check] does.
func Compile(t term.Term, pos syntax.Pos) (*Clause, error) {
	if err := Check(t); err != nil {
		return nil, err
	}
	return compileClause(term.Freeze(t), pos, reserved)
}

// compileClause prepares a frozen clause. Calls of the known procedures are bound for good.
func compileClause(t term.Term, pos syntax.Pos, known procedures) (*Clause, error) {
	head, body := term.HeadAndBody(t)
	c := &Clause{term: head, pos: pos, slots: term.Slots(t)}
	_, c.args, _ = term.Callable(head)
	c.keys = keys.Of(c.args)
	if body == term.Term(term.True) {
		return c, nil
	}
	cc := compiler{known: known, slots: c.slots, uses: make([]*branch, c.slots), branch: &branch{}}
	if pos != (syntax.Pos{}) {
		cc.site = c
	}
	cc.meet(head)
	var err error
	c.body, err = cc.compile(body)
	c.term, c.slots = t, cc.slots
	return c, err
}

// Term returns the clause as a frozen term. A clause whose body is true is just its head.
func (c *Clause) Term() term.Term { return c.term }

// Pos returns where the clause was written.
func (c *Clause) Pos() syntax.Pos { return c.pos }

// Check reports why a term is not a clause: its head is a variable, a number, [Reserved] or
// a rule in another notation, or its body has a goal that cannot be called. The error is an [*Exception].
func Check(clause term.Term) error { return asException(check(clause), term.Indicator{}) }

// notations are the operators of other kinds of clause, as in Head => Body. Such a clause would
// pass for a fact about the operator, and define nothing that was meant.
var notations = []term.Atom{term.NewAtom(":"), term.NewAtom("=>"), atomRule}

func check(clause term.Term) error {
	head, body := term.HeadAndBody(clause)
	if pred, _, _ := term.Callable(head); pred.Arity == 2 && slices.Contains(notations, pred.Name) {
		return fault.Permission("modify", "static_procedure", fault.Indicator(pred))
	}
	if _, _, err := changeable(head); err != nil || body == term.Term(term.True) {
		return err
	}
	for goal := range leaves(body, controlArgs) {
		if !isCallable(goal) && !isVariable(goal) {
			return fault.Type("callable", goal)
		}
	}
	return nil
}

// changeable takes apart a head that a program may define.
func changeable(head term.Term) (term.Indicator, []term.Term, error) {
	pred, args, ok := term.Callable(head)
	switch {
	case isVariable(head):
		return pred, nil, fault.Instantiation()
	case !ok:
		return pred, nil, fault.Type("callable", head)
	}
	return pred, args, checkUnreserved(pred)
}

func checkUnreserved(pred term.Indicator) error {
	if Reserved(pred) {
		return fault.Permission("modify", "static_procedure", fault.Indicator(pred))
	}
	return nil
}

func isCallable(t term.Term) bool {
	_, _, ok := term.Callable(t)
	return ok
}

func isVariable(t term.Term) bool {
	switch term.Deref(t).(type) {
	case term.Slot, *term.Var:
		return true
	}
	return false
}
