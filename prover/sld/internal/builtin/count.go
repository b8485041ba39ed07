package builtin

import (
	"math"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// This file has the predicates that count: integers in a range, and the cells of a list.

var sum, dash = term.NewAtom("+"), term.NewAtom("-")

// narrow shrinks a range to the one value of t, if t is bound.
func narrow(t term.Term, first, last int64) (from, to int64, err error) {
	if Unbound(t) {
		return first, last, nil
	}
	i, err := Integer(t)
	return max(first, i), min(last, i), err
}

func between(tr *term.Trail, args []term.Term) (Attempt, error) {
	first, err := Integer(args[0])
	if err != nil {
		return nil, err
	}
	last := int64(math.MaxInt64)
	if name, ok := args[1].(term.Atom); !ok || name.String() != "inf" && name.String() != "infinite" {
		last, err = Integer(args[1])
		if err != nil {
			return nil, err
		}
	}
	first, last, err = narrow(args[2], first, last)
	return Count(first, last, func(i int64) bool { return tr.Unify(args[2], term.Int(i)) }), err
}

// naturals reports the first argument that is bound, but not to a natural number.
func naturals(args ...term.Term) error {
	for _, arg := range args {
		if Unbound(arg) {
			continue
		}
		if _, err := Natural(arg); err != nil {
			return err
		}
	}
	return nil
}

func succ(tr *term.Trail, args []term.Term) (bool, error) {
	if err := naturals(args...); err != nil {
		return false, err
	}
	if args[1] == term.Term(term.Int(0)) {
		return false, nil
	}
	return plus(tr, []term.Term{args[0], term.Int(1), args[1]})
}

func plus(tr *term.Trail, args []term.Term) (bool, error) {
	for _, arg := range args {
		if !Unbound(arg) && !isNumber(arg) {
			return false, fault.Type("number", arg)
		}
	}
	switch x, y, z := args[0], args[1], args[2]; {
	case Unbound(x):
		return evaluate(tr, []term.Term{x, term.New(dash, z, y)})
	case Unbound(y):
		return evaluate(tr, []term.Term{y, term.New(dash, z, x)})
	default:
		return evaluate(tr, []term.Term{z, term.New(sum, x, y)})
	}
}

// skipList counts the cells of a list, and returns what follows them.
func skipList(list term.Term) (count int64, tail term.Term) {
	for ; ; count++ {
		cell, ok := term.ArgsOf(list, term.Cons, 2)
		if !ok {
			return count, term.Deref(list)
		}
		list = cell[1]
	}
}

func isList(t term.Term) bool {
	_, tail := skipList(t)
	return tail == term.Term(term.Nil)
}

func length(tr *term.Trail, args []term.Term) (Attempt, error) {
	known, tail := skipList(args[0])
	first, last, err := narrow(args[1], known, fault.MaxCells)
	switch {
	case err != nil:
		return nil, err
	case last < 0:
		return nil, fault.Domain("not_less_than_zero", args[1])
	case tail == term.Term(term.Nil):
		return only(tr.Unify(args[1], term.Int(known))), nil
	case !Unbound(tail):
		return nil, fault.Type("list", args[0])
	case tail == args[1]:
		return nil, nil // no list is its own length
	}
	if err := checkCells(tr, first); err != nil {
		return nil, err
	}
	return Count(first, last, func(n int64) bool {
		items := freshVariables(tr, n-known)
		return tr.Unify(tail, term.List(items...)) && tr.Unify(args[1], term.Int(n))
	}), nil
}
