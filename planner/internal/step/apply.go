package step

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Apply returns the state after a step and its reactions, and the step's cost. A step that cannot be taken is a [*Refusal].
func (s *Stepper) Apply(ctx context.Context, state meta.Theory, step term.Term) (meta.Theory, float64, error) {
	a, b, err := s.lookUp(step)
	if err != nil {
		return state, 0, err
	}
	cost, err := a.checkCondition(ctx, state, step, b)
	if err != nil {
		return state, 0, err
	}
	next, err := s.successor(ctx, state, a, b, MaxRounds)
	if err == nil {
		err = s.checkConstraints(ctx, next, step)
	}
	if err != nil {
		return state, 0, err
	}
	return next, cost, nil
}

// Successor returns the state after a step that is known to be possible, and after at most
// so many rounds of reactions. That state may break a constraint.
func (s *Stepper) Successor(ctx context.Context, state meta.Theory, step term.Term, rounds int) (meta.Theory, error) {
	a, b, err := s.lookUp(step)
	if err != nil {
		return state, err
	}
	return s.successor(ctx, state, a, b, rounds)
}

// lookUp returns the action of a step, and the values that the step gives to its variables.
func (s *Stepper) lookUp(step term.Term) (*schema, binding, error) {
	if !term.IsGround(step) {
		return nil, nil, fmt.Errorf("the step %s has a variable in it", syntax.Format(step))
	}
	i := s.named.find(s.Problem.Actions, step)
	if i < 0 {
		return nil, nil, &Refusal{Step: step, Unknown: true}
	}
	b, _ := match(s.actions[i].Name, step)
	return &s.actions[i], b, nil
}

// checkConstraints refuses a step if the state that it leads to breaks a constraint.
func (s *Stepper) checkConstraints(ctx context.Context, next meta.Theory, step term.Term) error {
	breach, err := s.Broken(ctx, next)
	if breach != nil {
		return &Refusal{Step: step, Constraint: breach.Constraint, Because: breach.Because}
	}
	return err
}

// checkCondition returns the cost of a step, or the error that says why it is not possible.
func (a *schema) checkCondition(ctx context.Context, state meta.Theory, step term.Term, b binding) (float64, error) {
	for i, part := range a.parts {
		if ok, err := Holds(ctx, state, b.fill(part)); err != nil {
			return 0, a.locate(err)
		} else if !ok {
			return 0, a.refuse(ctx, state, b, a.parts[i:])
		}
	}
	if a.costGoal == nil {
		return a.costOf(step, a.cost)
	}
	withCost, least := a.parts[len(a.parts)-1], math.Inf(1)
	err := each(ctx, state, withCost, b, func(b binding) error {
		cost, err := a.costOf(step, b.fill(a.cost))
		least = min(least, cost)
		return err
	})
	return least, a.locate(err)
}

// costOf checks the value of a step's cost.
func (a *schema) costOf(step, value term.Term) (float64, error) {
	cost, ok := number(value)
	if !ok || cost < 0 || cost > maxCost {
		return 0, a.errorf(costHint, "the cost of %s is %s", a.Show(step), a.Show(value))
	}
	return cost, nil
}

// locate gives the action's position to an error that arose in its conditions.
func (a *Action) locate(err error) error {
	if _, placed := errors.AsType[*syntax.Error](err); err == nil || placed || meta.IsLimit(err) {
		return err
	}
	if a.Name == nil {
		return a.errorf("", "in this reaction: %w", err)
	}
	return a.errorf("", "in the action %s: %w", a.Show(a.Name), err)
}

func (s *Stepper) successor(ctx context.Context, state meta.Theory, a *schema, b binding, rounds int) (meta.Theory, error) {
	var c Change
	if err := a.gather(ctx, state, b, &c); err != nil {
		return state, err
	}
	next, err := state.Replace(c.Delete, c.Add)
	if err != nil {
		return state, a.locate(err)
	}
	return s.React(ctx, next, rounds)
}

// gather adds to a change the effects whose conditions hold.
func (a *schema) gather(ctx context.Context, state meta.Theory, b binding, c *Change) error {
	for i, when := range a.whens {
		include := func(b binding) error { return c.include(a.Action, &a.Effects[i], b) }
		if err := each(ctx, state, when, b, include); err != nil {
			return a.locate(err)
		}
	}
	return nil
}
