package sld

import (
	"slices"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/term"
)

// A procedure is a built-in predicate. One with no definition at all is a standard predicate that the machine lacks.
type procedure struct {
	pred     term.Indicator
	function builtin.Function
	run      action
	clauses  []*Clause

	op           opcode // the instruction by which a body calls it
	relation     arith.Relation
	quick        bool // it makes nothing large, so the machine need not poll after it
	bindsNothing bool
}

// An action is a built-in that needs the machine. Its arguments are dereferenced, and
// are the machine's own. It may leave choice points, and put goals in front of the continuation.
type action func(m *machine, args []term.Term) (bool, error)

// Reserved reports whether a predicate is one of the few built-ins that a program may not define.
func Reserved(pred term.Indicator) bool { return reserved[pred] != nil }

// Builtin reports whether the machine knows a predicate: it is reserved, in the library, or standard but lacking.
func Builtin(pred term.Indicator) bool { return Reserved(pred) || library()[pred] != nil }

// A Primitive is a built-in with at most one solution and no effect, whose arguments are live terms.
// After a failure some bindings may remain. An error is an [*Exception], or wraps [ErrLimit].
type Primitive func(*term.Trail, []term.Term) (bool, error)

// LookupPrimitive returns a [Reserved] built-in that can run without a machine, such as =/2, is/2 or var/1.
func LookupPrimitive(pred term.Indicator) (Primitive, bool) {
	p := reserved[pred]
	if p == nil || p.function == nil {
		return nil, false
	}
	return p.primitive, true
}

func (p *procedure) primitive(tr *term.Trail, args []term.Term) (bool, error) {
	if slices.ContainsFunc(args, func(arg term.Term) bool { v, ok := arg.(*term.Var); return ok && !builtin.Unbound(v) }) {
		args = slices.Clone(args)
		for i, arg := range args {
			args[i] = term.Deref(arg)
		}
	}
	ok, err := p.function(tr, args)
	return ok, asException(err, p.pred)
}
