package sld

import (
	"io"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/sld/internal/format"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file has the built-ins that write, and those that depend on the operators.
// All output goes through format/3: write/1 and its kin are clauses in the library.

func outputActions() map[string]action {
	return map[string]action{"format/3": formatTo, "$parse/2": parse, "$op/3": declareOperator, "current_op/3": currentOperator}
}

var streams = []term.Term{term.NewAtom("user_output"), term.NewAtom("user_error"), term.NewAtom("user")}

// formatTo is format(Sink, Format, Arguments). A sink such as atom(A) is no effect.
func formatTo(m *machine, args []term.Term) (bool, error) {
	sink, into, ok := term.Callable(args[0])
	if !ok {
		return false, fault.Type("stream", args[0])
	}
	if form, ok := builtin.Forms[sink.Name.String()]; ok && sink.Arity == 1 {
		text, err := format.Text(args[1], args[2], m.Operators, 0)
		if err != nil {
			return false, err
		}
		return form.Unify(&m.trail, into[0], text)
	}
	if !slices.Contains(streams, args[0]) {
		return false, fault.Existence("stream", args[0])
	}
	if err := m.effect(); err != nil {
		return false, err
	}
	text, err := format.Text(args[1], args[2], m.Operators, m.column)
	if err == nil && m.Output != nil {
		_, err = io.WriteString(m.Output, text)
	}
	m.column = format.Column(m.column, text)
	return err == nil, err
}

// parse is '$parse'(Text, Term).
func parse(m *machine, args []term.Term) (bool, error) {
	text, err := builtin.Text(args[0])
	if err != nil {
		return false, err
	}
	s, err := syntax.Parse(text, syntax.Pos{}, m.Operators)
	if err != nil {
		return false, fault.Syntax(strings.TrimSpace(err.Error()))
	}
	return m.trail.Unify(args[1], m.trail.Thaw(s.Term)), nil
}

// declareOperator is op/3 for one name. It lasts for the run.
func declareOperator(m *machine, args []term.Term) (bool, error) {
	priority, err := builtin.Integer(args[0])
	if err != nil {
		return false, err
	}
	for _, arg := range args[1:] {
		if _, ok := arg.(term.Atom); !ok {
			return false, fault.Type("atom", arg)
		}
	}
	ops, err := m.Operators.With(int(priority), args[1].(term.Atom).String(), args[2].(term.Atom))
	if err != nil {
		return false, fault.Domain("operator_definition", term.List(args...))
	}
	if err = m.effect(); err == nil {
		m.Operators = ops
	}
	return err == nil, err
}

func currentOperator(m *machine, args []term.Term) (bool, error) {
	wanted, all := term.List(args...), slices.Collect(m.Operators.All())
	return m.attempt(builtin.Count(0, int64(len(all))-1, func(i int64) bool {
		op := all[i]
		return m.trail.Unify(wanted, term.List(term.Int(op.Priority), term.NewAtom(op.Kind), op.Name))
	}))
}
