package sld

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/term"
)

// foreignCalls is what a run keeps for its calls of foreign predicates.
type foreignCalls struct {
	inner     context.Context // the context that the calls are given
	suspended int64           // how many calls may give more solutions
}

// A nested context counts the runs that it is within. It can be polled without going through them all.
type nested struct {
	context.Context
	level int
	done  <-chan struct{}
}

type levelKey struct{}

func (n *nested) Done() <-chan struct{} { return n.done }

func (n *nested) Err() error {
	select {
	case <-n.done:
		return n.Context.Err()
	default:
		return nil
	}
}

func (n *nested) Value(key any) any {
	if key == (levelKey{}) {
		return n.level
	}
	return n.Context.Value(key)
}

const (
	// maxLevels bounds runs that start runs, each of which has a memory limit of its own.
	maxLevels = 10_000
	// suspendedSize is about what a suspended call's coroutine takes.
	suspendedSize = 8 << 10
)

func (m *machine) callForeign(f Foreign, pred term.Indicator) (bool, error) {
	if m.inner == nil {
		level, _ := m.ctx.Value(levelKey{}).(int)
		if level >= maxLevels {
			return false, fmt.Errorf("%w: %s is nested more than %d deep", ErrLimit, pred, maxLevels)
		}
		m.inner = &nested{m.ctx, level + 1, m.ctx.Done()}
	}
	if m.suspended*suspendedSize > m.memory() {
		return false, m.errMemory()
	}
	goal := term.New(pred.Name, m.args...)
	frozen, err := builtin.Freeze(&m.trail, goal)
	if err != nil {
		return false, err
	}
	pull, stop := iter.Pull2(f(m.inner, frozen))
	m.suspended++
	return m.pushSource(&source{
		next: func() (ok, more bool, err error) {
			solution, err, more := pull()
			m.pollIfSlow()
			if errors.Is(err, io.EOF) {
				more, err = false, nil
			}
			ok = err == nil && solution != nil && m.trail.Unify(goal, m.trail.Thaw(solution))
			return ok, more && err == nil, err
		},
		stop: func() {
			m.suspended--
			stop()
		},
	})
}
