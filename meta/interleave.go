package meta

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file lets the depth-first machine help with a query that wants only some answers.
//
// A program that tries ever longer lists gives the tree infinitely many subgoals, all of
// which it grows in fairness, where Prolog goes straight to an answer. So while the
// tree has too few answers the two take turns, each longer than the last. Whatever
// the machine proves without an effect is an answer of the tree's too.

const (
	firstBytes = 1 << 21 // the tree may grow by so many bytes in its first turn
	firstSteps = 1 << 20 // the machine may take so many steps in its first turn
	// bytesPerStep is about how much the tree grows in the time of one step of the machine.
	bytesPerStep = 16
)

// errTreeOnly ends the machine's turns for good.
var errTreeOnly = errors.New("the goal needs the tree")

// takeTurns returns limit answers if the machine is the first to find so many. Otherwise
// it returns the tree's answers so far, which may be too few if the machine has given up.
// If the machine comes to an effect, the error is [sld.ErrEffect].
func (t Theory) takeTurns(ctx context.Context, goal syntax.Sentence, limit int) ([]Answer, Answers, error) {
	for bytes, steps := int64(firstBytes), int64(firstSteps); ; bytes, steps = 4*bytes, max(2*steps, 4*bytes/bytesPerStep) {
		view, err := t.context.AskWithin(ctx, goal.Term, limit, bytes)
		if err != nil || view.Complete() || view.Len() >= limit || bytes == firstBytes && !slices.ContainsFunc(t.Rules(), buildsTerms) {
			return nil, view, err
		}
		answers, err := t.firstAnswers(ctx, goal, limit, steps)
		if errors.Is(err, sld.ErrEffect) {
			return nil, view, err
		}
		if !errors.Is(err, sld.ErrSteps) {
			return answers, view, nil // any fault in the goal is for the tree to report
		}
	}
}

// buildsTerms reports whether a rule has a variable within an argument of its head.
func buildsTerms(rule term.Term) bool {
	head, _ := term.HeadAndBody(rule)
	_, args, _ := term.Callable(head)
	return slices.ContainsFunc(args, func(arg term.Term) bool {
		_, compound := arg.(*term.Compound)
		return compound && !term.IsGround(arg)
	})
}

// trial returns the settings for a run of the machine that ends at an effect, at an endless loop, or after some steps.
func (t Theory) trial(steps int64) sld.Config {
	config := t.context.Machine()
	config.Pure, config.Steps, config.Memory = true, steps, config.Memory/4
	config.Looping = func(loop sld.Loop) error {
		if loop.Endless {
			return errTreeOnly
		}
		return nil
	}
	return config
}

// firstAnswers returns limit distinct answers from the machine, in the standard order, or else none.
func (t Theory) firstAnswers(ctx context.Context, goal syntax.Sentence, limit int, steps int64) ([]Answer, error) {
	config := t.trial(steps)
	config.Program = t.database()
	config.Tabled = func(pred term.Indicator) sld.Foreign {
		if !t.program.needsTree(pred) {
			return nil
		}
		return func(context.Context, term.Term) solutions { return failWith(errTreeOnly) }
	}
	var answers []Answer
	p := newProjection(goal)
	for solution, err := range sld.Solve(ctx, config, goal.Term) {
		if err != nil {
			return nil, err
		}
		if answer, fresh := p.project(solution); fresh {
			answers = append(answers, answer)
		}
		if len(answers) == limit {
			slices.SortFunc(answers, compareAnswers)
			return answers, nil
		}
	}
	return nil, nil
}

// needsTree reports whether the machine alone would give a predicate other answers, or could not count its steps.
func (p *program) needsTree(pred term.Indicator) bool {
	switch pred.String() {
	case "aggregate_all/3", "demo/2", "demo/3", "revise/4", "entails/3":
		return !p.defined[pred]
	}
	return p.config.Tabled[pred]
}
