package sld

import (
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file has the built-ins that read terms, and those that read and change the operators.

// parse is atom_to_term(Text, Term, Bindings).
func parse(m *machine, args []term.Term) (bool, error) {
	text, err := builtin.Text(args[0])
	if err != nil {
		return false, err
	}
	s, err := syntax.Parse(text, syntax.Pos{}, m.Operators)
	if err != nil {
		return false, fault.Syntax(strings.TrimSpace(err.Error()))
	}
	frame := make(term.Frame, len(s.Variables))
	parsed := m.trail.Build(s.Term, frame)
	var bindings []term.Term
	for slot, name := range s.Variables {
		if name != "_" {
			bindings = append(bindings, term.New(atomUnify, term.NewAtom(name), frame[slot]))
		}
	}
	return m.trail.Unify(args[1], parsed) && m.trail.Unify(args[2], term.List(bindings...)), nil
}

// declareOperator is op/3 for one name, once the library has checked the priority and the kind. It lasts for the run.
func declareOperator(m *machine, args []term.Term) (bool, error) {
	priority, _ := args[0].(term.Int)
	kind, _ := args[1].(term.Atom)
	name, ok := args[2].(term.Atom)
	if !ok {
		return false, fault.Type("atom", args[2])
	}
	ops, err := m.Operators.With(int(priority), kind.String(), name)
	switch {
	case err != nil && name == term.Comma:
		return false, fault.Permission("modify", "operator", name)
	case err != nil:
		return false, fault.Permission("create", "operator", name)
	}
	err = m.effect()
	if err == nil {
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
