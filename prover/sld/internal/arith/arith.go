// Package arith evaluates arithmetic on 64-bit integers and finite floats.
// A result that neither can hold is an error, never a wrapped or infinite value.
package arith

import (
	"cmp"
	"math"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// A Number is an integer or a float that is not yet a term, and so costs no allocation.
type Number struct {
	bits    int64 // the integer, or the float's representation
	isFloat bool
}

func integer(i int64) Number { return Number{bits: i} }

// finite makes a float, if it is one that a term may hold.
func finite(f float64) (Number, error) {
	switch {
	case math.IsNaN(f):
		return Number{}, fault.Evaluation("undefined")
	case math.IsInf(f, 0):
		return Number{}, fault.Evaluation("float_overflow")
	}
	return Number{int64(math.Float64bits(f)), true}, nil
}

// Float returns the nearest float.
func (n Number) Float() float64 {
	if n.isFloat {
		return math.Float64frombits(uint64(n.bits))
	}
	return float64(n.bits)
}

// Term returns the number as a term.
func (n Number) Term() term.Term {
	if n.isFloat {
		return term.Float(n.Float())
	}
	return term.Int(n.bits)
}

func compare(x, y Number) int {
	if x.isFloat || y.isFloat {
		return cmp.Compare(x.Float(), y.Float())
	}
	return cmp.Compare(x.bits, y.bits)
}

// A Relation is a comparison, as the set of orders for which it holds.
type Relation uint8

// The three orders, which | combines.
const (
	Less Relation = 1 << iota
	Equal
	Greater
)

// Relations names the arithmetic comparisons.
var Relations = map[string]Relation{
	"<": Less, "=<": Less | Equal, "=:=": Equal, `=\=`: Less | Greater, ">=": Greater | Equal, ">": Greater,
}

// Admits reports whether the relation holds for an order of -1, 0 or +1.
func (r Relation) Admits(order int) bool { return r&(1<<(order+1)) != 0 }

// Holds evaluates two expressions and compares their values.
func (r Relation) Holds(left, right term.Term, frame term.Frame) (bool, error) {
	x, err := Evaluate(left, frame)
	if err != nil {
		return false, err
	}
	y, err := Evaluate(right, frame)
	return err == nil && r.Admits(compare(x, y)), err
}

var plus, minus = term.NewAtom("+"), term.NewAtom("-")

// Evaluate returns the value of an expression, whose slots it reads through a frame.
func Evaluate(expr term.Term, frame term.Frame) (Number, error) {
	// Most expressions are an integer, or the sum or difference of two.
	expr = resolve(expr, frame)
	if i, ok := expr.(term.Int); ok {
		return integer(int64(i)), nil
	}
	if c, ok := expr.(*term.Compound); ok && len(c.Args()) == 2 {
		i, leftIsInt := resolve(c.Args()[0], frame).(term.Int)
		j, rightIsInt := resolve(c.Args()[1], frame).(term.Int)
		switch {
		case leftIsInt && rightIsInt && c.Name() == plus:
			return add(int64(i), int64(j))
		case leftIsInt && rightIsInt && c.Name() == minus:
			return subtract(int64(i), int64(j))
		}
	}
	return walk(expr, frame)
}

func resolve(t term.Term, frame term.Frame) term.Term {
	if slot, ok := t.(term.Slot); ok && int(slot) < len(frame) {
		t = frame[slot]
	}
	return term.Deref(t)
}

// An application is a function that waits for the values of its arguments.
type application struct {
	apply function
	args  []term.Term
	first Number
	known bool // whether first has been evaluated
}

// walk evaluates from the left with a stack of its own, so depth costs only heap.
func walk(expr term.Term, frame term.Frame) (Number, error) {
	var room [4]application
	stack := room[:0]
	for parts := 0; ; parts++ {
		if parts > 2*fault.MaxCells { // an expression that shares its parts may be far larger than it looks
			return Number{}, fault.ErrLargeTerm
		}
		expr = resolve(expr, frame)
		if c, ok := expr.(*term.Compound); ok {
			apply, args, err := functionOf(c)
			if err != nil {
				return Number{}, err
			}
			stack, expr = append(stack, application{apply: apply, args: args}), args[0]
			continue
		}
		value, err := leaf(expr)
		for ; err == nil && len(stack) > 0; stack = stack[:len(stack)-1] {
			top := &stack[len(stack)-1]
			if !top.known {
				top.first, top.known = value, true
				if len(top.args) == 2 {
					expr = top.args[1]
					break
				}
			}
			value, err = top.apply(top.first, value)
		}
		if err != nil || len(stack) == 0 {
			return value, err
		}
	}
}

func functionOf(c *term.Compound) (function, []term.Term, error) {
	args := c.Args()
	var apply function
	switch {
	case len(args) == 1:
		apply = unary[c.Name()]
	case len(args) == 2 && c.Name() == term.Cons && term.Deref(args[1]) == term.Term(term.Nil):
		apply, args = unary[plus], args[:1] // [X] is X
	case len(args) == 2:
		apply = binary[c.Name()]
	}
	if apply == nil {
		return nil, nil, notEvaluable(c.Name(), len(args))
	}
	return apply, args, nil
}

func leaf(t term.Term) (Number, error) {
	switch t := t.(type) {
	case term.Int:
		return integer(int64(t)), nil
	case term.Float:
		return finite(float64(t))
	case nil, term.Slot, *term.Var:
		return Number{}, fault.Instantiation()
	case term.Atom:
		if value, ok := constants[t.String()]; ok {
			return leaf(value)
		}
		return Number{}, notEvaluable(t, 0)
	case term.String:
		if chars := []rune(string(t)); len(chars) == 1 {
			return integer(int64(chars[0])), nil
		}
	}
	return Number{}, fault.Type("evaluable", t)
}

func notEvaluable(name term.Atom, arity int) error {
	return fault.Type("evaluable", fault.Indicator(term.Indicator{Name: name, Arity: arity}))
}
