package term

import (
	"cmp"
	"strings"
)

// Equal reports whether two terms are identical, as Prolog's == does.
func Equal(a, b Term) bool {
	if x, ok := a.(Atom); ok { // the commonest case
		if y, ok := b.(Atom); ok {
			return x == y
		}
	}
	return a == b || equalInside(a, b)
}

func equalInside(a, b Term) bool {
	return allPairs(a, b, func(a, b Term) verdict {
		x, ok := a.(*Compound)
		y, alike := b.(*Compound)
		if !ok || !alike || x.slots != live && y.slots != live && x.hash != y.hash {
			return differ
		}
		return sameFunctor(x, y)
	})
}

// Compare orders terms in the standard order: variables, numbers, atoms, strings,
// handles, and then compounds by arity, name and arguments from the left.
func Compare(a, b Term) int {
	if x, ok := a.(Atom); ok { // the commonest case
		if y, ok := b.(Atom); ok {
			return compareAtoms(x, y)
		}
	}
	if order, ok := compareFlat(a, b); ok {
		return order
	}
	order := 0
	allPairs(a, b, func(a, b Term) verdict {
		order = compareTops(a, b)
		if order != 0 {
			return differ
		}
		if _, ok := a.(*Compound); ok {
			return descend
		}
		return agree
	})
	return order
}

// compareFlat is a short cut for two compounds of one functor, as far as their arguments are atoms. Most facts are such.
func compareFlat(a, b Term) (order int, decided bool) {
	x, ok := a.(*Compound)
	y, alike := b.(*Compound)
	if !ok || !alike || x.name != y.name || len(x.args) != len(y.args) {
		return 0, false
	}
	for i := 0; order == 0 && i < len(x.args); i++ {
		left, ok := x.args[i].(Atom)
		right, alike := y.args[i].(Atom)
		if !ok || !alike {
			return 0, false
		}
		order = compareAtoms(left, right)
	}
	return order, true
}

// compareTops compares two terms without looking at their arguments.
func compareTops(a, b Term) int {
	if order := cmp.Compare(rank(a), rank(b)); order != 0 {
		return order
	}
	switch a := a.(type) {
	case Slot:
		return cmp.Compare(a, b.(Slot))
	case *Var:
		return cmp.Compare(a.Age(), b.(*Var).Age())
	case Int, Float:
		return compareNumbers(a, b)
	case Atom:
		return compareAtoms(a, b.(Atom))
	case String:
		return cmp.Compare(a, b.(String))
	case Handle:
		return cmp.Compare(a.Fingerprint(), b.(Handle).Fingerprint())
	}
	x, y := a.(*Compound), b.(*Compound)
	if len(x.args) != len(y.args) || x.name == y.name {
		return cmp.Compare(len(x.args), len(y.args))
	}
	return compareAtoms(x.name, y.name)
}

func compareAtoms(a, b Atom) int {
	if a == b {
		return 0
	}
	return strings.Compare(a.String(), b.String())
}

// compareNumbers orders by value, and puts a float before the integer that it equals.
func compareNumbers(a, b Term) int {
	i, aIsInt := a.(Int)
	j, bIsInt := b.(Int)
	switch {
	case aIsInt && bIsInt:
		return cmp.Compare(i, j)
	case aIsInt:
		return cmp.Or(cmp.Compare(Float(i), b.(Float)), +1)
	case bIsInt:
		return cmp.Or(cmp.Compare(a.(Float), Float(j)), -1)
	}
	return cmp.Compare(a.(Float), b.(Float))
}

func rank(t Term) int {
	switch t.(type) {
	case Slot:
		return 0
	case *Var:
		return 1
	case Int, Float:
		return 2
	case Atom:
		return 3
	case String:
		return 4
	case *Compound:
		return 6
	}
	return 5
}
