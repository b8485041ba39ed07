package tracker

// This file is what a tracker does differently in a world that was read from PDDL.

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// fold spells the names in a sentence as the world does. PDDL ignores case, so its names are folded to one spelling.
func (w *world) fold(s syntax.Sentence) syntax.Sentence {
	if w.dialect != nil && s.Term != nil {
		s.Term = w.dialect.Fold(s.Term, func(object term.Term) bool {
			_, found := w.unfolded.Load(object)
			return found
		})
	}
	return s
}

// noteSpellings finds the objects that are not folded in some clauses from a journal, as release 1 wrote them.
func (w *world) noteSpellings(clauses []term.Term) {
	if w.dialect == nil {
		return
	}
	for _, clause := range clauses {
		w.dialect.Fold(clause, func(object term.Term) bool {
			w.unfolded.Store(object, true)
			return true
		})
	}
}

// foldText is [world.fold] for a goal that is to stay a text with placeholders. One that cannot be read stays as it is.
func (w *world) foldText(goal string, args []term.Term) (string, []term.Term) {
	if w.dialect == nil {
		return goal, args
	}
	s, err := syntax.Fill(goal, syntax.Pos{}, w.operators, args...)
	if err != nil {
		return goal, args
	}
	folded := w.fold(s)
	if folded.Term == s.Term {
		return goal, args
	}
	return syntax.Writer{Operators: w.operators, Variables: s.Variables, MaxBytes: maxText}.Format(folded.Term), nil
}

// apply takes a step, as the first action of its name that is possible. It returns the step by that action's name.
func (w *world) apply(ctx context.Context, stepper *planner.Stepper, theory meta.Theory, step term.Term) (next meta.Theory, taken term.Term, err error) {
	next, _, err = stepper.Apply(ctx, theory, step)
	if _, refused := errors.AsType[*planner.Refusal](err); !refused || w.dialect == nil {
		return next, step, err
	}
	for _, other := range w.dialect.Definitions(step)[1:] {
		next, _, err := stepper.Apply(ctx, theory, other)
		if _, refused := errors.AsType[*planner.Refusal](err); !refused {
			return next, other, err
		}
	}
	return theory, step, err
}

// ownGoal returns a goal as it stands for the objects of a state.
func (s *State) ownGoal(ctx context.Context, goal syntax.Sentence) (syntax.Sentence, error) {
	if s.world.dialect == nil {
		return goal, nil
	}
	return s.world.dialect.Goal(ctx, s.theory, goal)
}
