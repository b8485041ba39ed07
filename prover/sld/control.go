package sld

import (
	"fmt"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/term"
)

// This file has the built-ins that call goals.

func callN(m *machine, args []term.Term) (bool, error) { return m.callGoal(args[0], args[1:]...) }

func not(m *machine, args []term.Term) (bool, error) { return m.callGoal(term.New(term.Not, args[0])) }

func once(m *machine, args []term.Term) (bool, error) {
	return m.callGoal(term.New(term.Arrow, term.New(atomCall, args[0]), term.True))
}

func forall(m *machine, args []term.Term) (bool, error) {
	counterexample := term.And(term.New(atomCall, args[0]), term.New(term.Not, args[1]))
	return m.callGoal(term.New(term.Not, counterexample))
}

// halt ends the run. A status other than 0 is the program's way to say that it went wrong.
func halt(m *machine, args []term.Term) (bool, error) {
	if m.Pure {
		return false, ErrEffect
	}
	if len(args) == 1 {
		if status, ok := args[0].(term.Int); ok && status != 0 {
			return false, fmt.Errorf("the program halted with status %d", status)
		}
	}
	return false, ErrHalt
}

// limit is limit(Count, Goal): after so many solutions, it cuts the goal.
func limit(m *machine, args []term.Term) (bool, error) {
	left, err := builtin.Integer(args[0])
	if err != nil || left <= 0 {
		return false, err
	}
	height := len(m.choices)
	count := &procedure{quick: true, run: func(m *machine, _ []term.Term) (bool, error) {
		left--
		if left == 0 {
			m.cutTo(height)
		}
		return true, nil
	}}
	m.pushContinuation(&instruction{op: opFunction, procedure: count, next: proceed, cutAhead: true})
	return m.callGoal(args[1])
}
