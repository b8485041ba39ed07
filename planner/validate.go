package planner

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/prover/term"
)

// A Verdict says whether some steps are a plan.
type Verdict struct {
	Valid bool
	// Cost and End are those of the steps that could be taken.
	Cost float64
	End  meta.Theory

	// Step counts from 1 to the first that fails. It is one past the end if only the goal does.
	Step int
	// Action is that step, or nil if only the goal fails.
	Action term.Term
	// Unknown, Constraint and Because are those of the step's [Refusal]. If only the
	// goal fails, Because has those of its conditions that do not hold.
	Unknown    bool
	Constraint string
	Because    []term.Term

	rounded bool // Cost has lost much of some step's cost to rounding
}

// Validate is [Stepper.Validate] from the problem's start.
func (p *Problem) Validate(ctx context.Context, steps []term.Term) (Verdict, error) {
	if err := p.checkWhole(); err != nil {
		return Verdict{}, err
	}
	return p.Stepper().Validate(ctx, p.Start, steps)
}

// Validate takes the steps one after another, and then asks the goal, if there is one.
// An invalid plan is a verdict and not an error.
func (s *Stepper) Validate(ctx context.Context, from meta.Theory, steps []term.Term) (Verdict, error) {
	v := Verdict{End: from}
	for i, step := range steps {
		if err := ctx.Err(); err != nil {
			return v, err
		}
		next, cost, err := s.Apply(ctx, v.End, step)
		if r, refused := errors.AsType[*Refusal](err); refused {
			v.Step, v.Action, v.Unknown, v.Constraint, v.Because = i+1, step, r.Unknown, r.Constraint, r.Because
			return v, nil
		} else if err != nil {
			return v, err
		}
		v.rounded = v.rounded || search.RoundsAway(v.Cost, cost)
		v.End, v.Cost = next, v.Cost+cost
	}
	unmet, err := s.unmet(ctx, v.End)
	if err != nil {
		return v, err
	}
	if v.Valid = len(unmet) == 0; !v.Valid {
		v.Step = len(steps) + 1
	}
	for _, part := range unmet {
		v.Because = append(v.Because, failing(ctx, v.End, part)...)
	}
	return v, nil
}
