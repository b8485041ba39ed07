package planner

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/term"
)

// A Stepper is a problem with its goals prepared, for taking many steps. The cost of
// a step then follows what it changes, and not the size of the state. A Stepper is
// safe for concurrent use, and serves any theory. It takes no note of later changes to its problem.
type Stepper struct{ steps step.Stepper }

// Stepper prepares the problem, which should have passed [Problem.Check].
func (p *Problem) Stepper() *Stepper { return &Stepper{*step.NewStepper(p.input())} }

// Apply returns the state after a step and its reactions, and the step's cost.
// If the step cannot be taken the error is a [*Refusal]. With any error it returns the state that it was given.
func (s *Stepper) Apply(ctx context.Context, state meta.Theory, step term.Term) (meta.Theory, float64, error) {
	next, cost, err := s.steps.Apply(ctx, state, step)
	return next, cost, public(err)
}

// Together returns the state after some steps that are taken at once. Every
// condition is judged in the state before, and all deletes apply before any add.
// The fact doing(Step) holds for each step until the reactions have ended and the
// constraints have been checked. The errors are those of [Stepper.Apply].
func (s *Stepper) Together(ctx context.Context, state meta.Theory, steps ...term.Term) (meta.Theory, error) {
	next, err := s.steps.Together(ctx, state, steps...)
	return next, public(err)
}

// React fires the reactions in rounds, all that apply together, until nothing changes.
// It is an error if they go round in a cycle. It does not look at the constraints.
func (s *Stepper) React(ctx context.Context, state meta.Theory) (meta.Theory, error) {
	return s.steps.React(ctx, state, step.MaxRounds)
}

// Broken returns the first constraint that a state breaks, or nil if it is legal.
func (s *Stepper) Broken(ctx context.Context, state meta.Theory) (*Breach, error) {
	breach, err := s.steps.Broken(ctx, state)
	return (*Breach)(breach), err
}

// GoalTest returns a function that reports whether the goal holds in a state. It
// remembers a part of the goal that failed and looks there first, so along a plan most
// calls take one look, however long the goal is. It is not safe for concurrent use.
func (s *Stepper) GoalTest() func(context.Context, meta.Theory) (bool, error) {
	return s.steps.GoalTest()
}

// Order returns a goal with its conjuncts in the order that a condition would
// have, in which a negation or a test waits for the goals that bind its variables.
func (s *Stepper) Order(goal term.Term) term.Term { return s.steps.Order(goal) }

// A Breach is a constraint that a state breaks.
type Breach struct {
	Constraint string
	// Because has the facts, and the negations, from which the constraint's goal follows.
	Because []term.Term
}

// A Refusal is the error of a step that cannot be taken.
type Refusal struct {
	Step term.Term
	// Unknown is set if no action has the step's name.
	Unknown bool
	// Constraint, unless it is empty, names the one that the step would break.
	Constraint string
	// Because has the facts behind that breach, or else the action's conditions that fail.
	Because []term.Term
}

func (r *Refusal) Error() string { return (*step.Refusal)(r).Error() }

// public gives a refusal the type that callers know.
func public(err error) error {
	if refusal, refused := errors.AsType[*step.Refusal](err); refused {
		return (*Refusal)(refusal)
	}
	return err
}
