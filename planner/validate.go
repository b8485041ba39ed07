package planner

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/replay"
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
	v, err := replay.Plan(meta.Transient(ctx), &s.steps, from, steps)
	r := v.Refusal
	verdict := Verdict{Valid: v.Valid, Cost: v.Cost(), End: v.End, Action: r.Step, Unknown: r.Unknown, Constraint: r.Constraint, Because: r.Because}
	if !v.Valid && err == nil {
		verdict.Step = len(v.Costs) + 1
	}
	return verdict, err
}
