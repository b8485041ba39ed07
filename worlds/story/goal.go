package story

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file puts a goal to the states of one step, to observe it or to ask it.

// observe drops the states in which the goal is false. Where it is undefined nothing contradicts it.
func (t *teller) observe(ctx context.Context, told *Told) error {
	goal := t.stepper.Order(told.Goal.Term)
	by, err := partition(ctx, t.graph.live(told.At), goal)
	if err != nil || len(by[No]) == 0 {
		return told.locate(ctx, err)
	}
	told.Dropped, err = t.counter.through(ctx, t.graph, by[No])
	if err != nil {
		return err
	}
	if len(by[Yes])+len(by[Unknown]) == 0 {
		c, err := t.makeCase(ctx, by[No], goal, No)
		told.Cases, t.Impossible = []Case{c}, err == nil // otherwise the line is not told
		return told.locate(ctx, err)
	}
	return t.drop(ctx, by[No])
}

func (t *teller) ask(ctx context.Context, told *Told) error {
	goal := t.stepper.Order(told.Goal.Term)
	by, err := partition(ctx, t.graph.live(told.At), goal)
	for answer := Yes; answer <= Unknown && err == nil; answer++ {
		if len(by[answer]) > 0 {
			var c Case
			c, err = t.makeCase(ctx, by[answer], goal, answer)
			told.Cases = append(told.Cases, c)
		}
	}
	if err != nil {
		return told.locate(ctx, err)
	}
	told.Answer = told.Cases[0].Answer
	if len(told.Cases) > 1 || told.Answer == Unknown {
		told.Answer = Unknown
		return nil
	}
	for _, s := range t.graph[told.At] {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !s.dropped || slices.Contains(told.RuledOut, s.droppedBy) {
			continue
		}
		// The answer does not rest on this state, so neither does an error there count.
		if answer, err := evaluate(ctx, s.theory, goal); err == nil && answer != told.Answer {
			told.RuledOut = append(told.RuledOut, s.droppedBy)
		}
	}
	slices.Sort(told.RuledOut)
	return ctx.Err()
}

// partition divides some states by their answers to a goal.
func partition(ctx context.Context, states []*state, goal term.Term) (by [Unknown + 1][]*state, err error) {
	for _, s := range states {
		answer, err := evaluate(ctx, s.theory, goal)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return by, err
		}
		by[answer] = append(by[answer], s)
	}
	return by, nil
}

// evaluate returns the answer that one theory gives to a goal.
func evaluate(ctx context.Context, theory meta.Theory, goal term.Term) (Answer, error) {
	switch answers, err := theory.AskFirst(ctx, goal, 1); {
	case answers.Len() > 0:
		return Yes, nil
	case errors.Is(err, meta.ErrUndefined), err == nil && len(answers.Undefined()) > 0:
		return Unknown, nil
	default:
		return No, err
	}
}

// locate gives the line's position to an error that arose in its goal. A limit has no position.
func (l Line) locate(ctx context.Context, err error) error {
	if _, placed := errors.AsType[*syntax.Error](err); err == nil || placed || ctx.Err() != nil || errors.Is(err, meta.ErrLimit) {
		return err
	}
	return syntax.Errorf(l.Goal.Pos, "in this goal: %w", err)
}
