package sld

import (
	"time"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// This file has the built-ins that read and set the state of one run: global variables, counters and the clock.

func setGlobal(m *machine, args []term.Term) (bool, error) {
	if _, ok := args[0].(term.Atom); !ok {
		return false, fault.Type("atom", args[0])
	}
	value, err := builtin.Freeze(&m.trail, args[1])
	if err == nil {
		err = m.effect()
	}
	if err != nil {
		return false, err
	}
	if m.globals == nil {
		m.globals = map[term.Term]term.Term{}
	}
	m.globals[args[0]] = value
	return true, nil
}

// getGlobal counts as an effect too: a pure run must not depend on what another has set.
func getGlobal(m *machine, args []term.Term) (bool, error) {
	if err := m.effect(); err != nil {
		return false, err
	}
	_, named := args[0].(term.Atom)
	value, ok := m.globals[args[0]]
	switch {
	case !named:
		return false, fault.Type("atom", args[0])
	case !ok:
		return false, fault.Existence("variable", args[0])
	}
	return m.trail.Unify(args[1], m.trail.Thaw(value)), nil
}

// nextNumber is '$next'(Prefix, N), for gensym/2. Each prefix counts from 1.
func nextNumber(m *machine, args []term.Term) (bool, error) {
	if err := m.effect(); err != nil {
		return false, err
	}
	if m.counters == nil {
		m.counters = map[term.Term]term.Int{}
	}
	m.counters[args[0]]++
	return m.trail.Unify(args[1], m.counters[args[0]]), nil
}

// clock is '$clock'(Seconds, Resolutions), for statistics/2: how long the run has taken,
// and what it has done. Reading them is an effect, since no two runs agree.
func clock(m *machine, args []term.Term) (bool, error) {
	if err := m.effect(); err != nil {
		return false, err
	}
	m.report()
	return m.trail.Unify(args[0], term.Float(time.Since(m.started).Seconds())) && m.trail.Unify(args[1], term.Int(m.reported)), nil
}
