package sld

import (
	"fmt"
	"math"

	"github.com/cairn/cairn/prover/term"
)

// This file is iterative deepening: the search runs again and again, each time with
// a greater limit on the depth of the proof, until a round cuts nothing off.
//
// A branch that is cut off has not failed: its outcome is unknown. Had it succeeded, a
// cut, a condition or a findall further on would have changed what comes after it, so
// those alternatives wait for a later round too. One kind of condition can do better.
// If all that matters is whether it has a proof, as with a negation, its search goes
// on, and only its failure is in doubt.
//
// An effect cannot be taken back, so the round that has one is the last, and has no limit.

type deepening struct {
	limit      int32
	incomplete bool       // whether this round has cut something off
	given      term.Index // the solutions so far
}

var errRestart = fmt.Errorf("%w: deepening has left branches unexplored, and cannot start again after the goal has written or asserted", ErrLimit)

func (m *machine) deepen(goal term.Term, found func(term.Term) bool) error {
	wanted := true
	// Deep searches take longer strides, so that one long chain costs linear time.
	for m.limit = 1; ; m.limit += max(1, m.limit/16) {
		m.incomplete = false
		err := m.search(goal, func(solution term.Term) bool {
			if m.given.Add(solution) {
				wanted = found(solution)
			}
			return wanted
		})
		switch {
		case err != nil || !wanted || !m.incomplete:
			return err
		case m.limit == math.MaxInt32:
			return errRestart
		case m.limit > math.MaxInt32/2:
			return fmt.Errorf("%w: the search is more than %d calls deep", ErrLimit, m.limit)
		}
	}
}

// cutOff abandons the branch, and drops every choice point that its success might have dropped.
func (m *machine) cutOff() {
	height := len(m.choices)
	for pc, env := m.pc, m.env; env != nil; pc, env = env.next, env.parent {
		for cond := pc.within; cond != nil; cond = cond.outer {
			c := &m.choices[env.height(cond)]
			c.undecided = true
			switch {
			case c.existential: // the round is incomplete only if the condition goes on to fail
				m.cutTo(height)
				return
			case !cond.soft || cond.hasCut:
				height = env.height(cond)
			}
		}
		if pc.cutAhead {
			height = min(height, int(env.cut))
		}
	}
	m.incomplete = true
	m.cutTo(height)
}

// isExistential reports whether any proof of the condition is as good as the first.
func (cond *condition) isExistential(frame term.Frame) bool {
	switch {
	case cond.hasCut:
		return false
	case cond.negated:
		return true
	case cond.hasFresh || cond.soft:
		return false
	}
	for v := range term.Variables(cond.goal) {
		if slot, ok := v.(term.Slot); ok {
			v = frame[slot]
		}
		for range term.Variables(v) {
			return false
		}
	}
	return true
}

// effect is called before anything that backtracking does not undo. It ends a pure run, and makes a round of deepening the last.
func (m *machine) effect() error {
	if m.Pure {
		return ErrEffect
	}
	m.limit = math.MaxInt32
	return nil
}
