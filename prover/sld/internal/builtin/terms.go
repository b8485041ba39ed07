package builtin

import (
	"slices"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// This file tests, compares, builds and copies terms.

func test(holds func(term.Term) bool) Function {
	return func(_ *term.Trail, args []term.Term) (bool, error) { return holds(args[0]), nil }
}

func isNumber(t term.Term) bool { return is[term.Int](t) || is[term.Float](t) }
func isAtomic(t term.Term) bool { return !is[*term.Var](t) && !is[*term.Compound](t) }

func isGround(t term.Term) bool {
	for range term.EachVariable(t) {
		return false
	}
	return true
}

func unify(tr *term.Trail, args []term.Term) (bool, error) { return tr.Unify(args[0], args[1]), nil }

// tentatively runs a test and takes back what it bound.
func tentatively(tr *term.Trail, test func() bool) bool {
	mark := tr.Mark()
	ok := test()
	tr.Undo(mark)
	tr.Release(mark)
	return ok
}

func doNotUnify(tr *term.Trail, args []term.Term) (bool, error) {
	return !tentatively(tr, func() bool { return tr.Unify(args[0], args[1]) }), nil
}

func subsumes(tr *term.Trail, args []term.Term) (bool, error) {
	general, specific := args[0], args[1]
	variables := DistinctVariables(specific)
	return tentatively(tr, func() bool {
		return tr.Unify(general, specific) && !slices.ContainsFunc(variables, func(v term.Term) bool { return !Unbound(v) }) &&
			len(DistinctVariables(term.List(variables...))) == len(variables)
	}), nil
}

func evaluate(tr *term.Trail, args []term.Term) (bool, error) {
	value, err := arith.Evaluate(args[1], nil)
	return err == nil && tr.Unify(args[0], value.Term()), err
}

func ordered(relation arith.Relation) Function {
	return func(_ *term.Trail, args []term.Term) (bool, error) {
		return relation.Admits(term.Compare(args[0], args[1])), nil
	}
}

func variants(wanted bool) Function {
	return func(tr *term.Trail, args []term.Term) (bool, error) {
		left, err := Freeze(tr, args[0])
		if err != nil {
			return false, err
		}
		right, err := Freeze(tr, args[1])
		return err == nil && term.Equal(left, right) == wanted, err
	}
}

var orders = [3]term.Term{term.NewAtom("<"), term.NewAtom("="), term.NewAtom(">")}

func compare(tr *term.Trail, args []term.Term) (bool, error) {
	switch order := args[0]; {
	case Unbound(order) || order == orders[0] || order == orders[1] || order == orders[2]:
		return tr.Unify(order, orders[term.Compare(args[1], args[2])+1]), nil
	case is[term.Atom](order):
		return false, fault.Domain("order", order)
	default:
		return false, fault.Type("atom", order)
	}
}

func functor(tr *term.Trail, args []term.Term) (bool, error) {
	if !Unbound(args[0]) {
		name, inside := takeApart(args[0])
		return tr.Unify(args[1], name) && tr.Unify(args[2], term.Int(len(inside))), nil
	}
	arity, err := Natural(args[2])
	if err != nil {
		return false, err
	}
	if err := checkCells(tr, arity); err != nil {
		return false, err
	}
	return putTogether(tr, args[0], args[1], freshVariables(tr, arity))
}

func univ(tr *term.Trail, args []term.Term) (bool, error) {
	if err := PartialList(args[1]); err != nil {
		return false, err
	}
	if !Unbound(args[0]) {
		name, inside := takeApart(args[0])
		return tr.Unify(args[1], term.New(term.Cons, name, term.List(inside...))), nil
	}
	items, err := List(args[1])
	switch {
	case err != nil:
		return false, err
	case len(items) == 0:
		return false, fault.Domain("non_empty_list", args[1])
	case len(items) > 1 && !is[term.Atom](items[0]):
		return false, fault.Type("atom", items[0])
	}
	return putTogether(tr, args[0], items[0], items[1:])
}

func takeApart(t term.Term) (name term.Term, args []term.Term) {
	if c, ok := t.(*term.Compound); ok {
		return c.Name(), c.Args()
	}
	return t, nil
}

func putTogether(tr *term.Trail, whole, name term.Term, args []term.Term) (bool, error) {
	atom, ok := name.(term.Atom)
	switch {
	case !isAtomic(name):
		return false, fault.Type("atomic", name)
	case len(args) == 0:
		return tr.Unify(whole, name), nil
	case !ok:
		return false, fault.Type("atom", name)
	}
	return tr.Unify(whole, term.New(atom, args...)), nil
}

func freshVariables(tr *term.Trail, count int64) []term.Term {
	variables := make([]term.Term, count)
	for i := range variables {
		variables[i] = tr.NewVar()
	}
	return variables
}

func arg(tr *term.Trail, args []term.Term) (Attempt, error) {
	c, ok := args[1].(*term.Compound)
	if !ok {
		return nil, fault.Type("compound", args[1])
	}
	if err := naturals(args[0]); err != nil {
		return nil, err
	}
	first, last, err := narrow(args[0], 1, int64(len(c.Args())))
	return Count(first, last, func(i int64) bool {
		return tr.Unify(args[0], term.Int(i)) && tr.Unify(args[2], c.Args()[i-1])
	}), err
}

func copyTerm(tr *term.Trail, args []term.Term) (bool, error) {
	err := checkCopies(tr, args[0], 2) // there is a frozen copy, and a live one made from that
	return err == nil && tr.Unify(args[1], tr.Thaw(term.Freeze(args[0]))), err
}

// DistinctVariables returns the variables of a term in order of appearance.
func DistinctVariables(t term.Term) (variables []term.Term) {
	var numbering term.Numbering
	for v := range term.EachVariable(t) {
		if numbering.Slot(v) == term.Term(term.Slot(len(variables))) {
			variables = append(variables, v)
		}
	}
	return variables
}

func termVariables(tr *term.Trail, args []term.Term) (bool, error) {
	err := PartialList(args[1])
	return err == nil && tr.Unify(args[1], term.List(DistinctVariables(args[0])...)), err
}

// Numbered is the name of the terms that numbervars/3 puts in the place of variables.
var Numbered = term.NewAtom("$VAR")

func numberVariables(tr *term.Trail, args []term.Term) (bool, error) {
	next, err := Integer(args[1])
	if err != nil {
		return false, err
	}
	for _, v := range DistinctVariables(args[0]) {
		tr.Unify(v, term.New(Numbered, term.Int(next)))
		next++
	}
	return tr.Unify(args[2], term.Int(next)), nil
}
