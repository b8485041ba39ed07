// Package replay takes the steps of a plan one after another, through Demo and Replace, and gives a verdict.
// No plan leaves the planner without it, so a fault in a faster stage cannot give a wrong plan.
package replay

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/term"
)

// A Verdict says whether some steps are a plan.
type Verdict struct {
	Valid bool
	// Costs has the cost of each step that could be taken, and End is the state after those.
	Costs []float64
	End   meta.Theory
	// Refusal says why the next step could not be taken. If all could, it has only the conditions of the goal that fail.
	Refusal step.Refusal
}

// Cost returns the sum of the costs.
func (v Verdict) Cost() (sum float64) {
	for _, cost := range v.Costs {
		sum += cost
	}
	return sum
}

// Plan takes the steps from a state, and then asks the goal. An invalid plan is a verdict and not an error.
func Plan(ctx context.Context, s *step.Stepper, from meta.Theory, steps []term.Term) (Verdict, error) {
	v, s := Verdict{End: from}, s.Incremental()
	for _, name := range steps {
		if err := ctx.Err(); err != nil {
			return v, err
		}
		next, cost, err := s.Apply(ctx, v.End, name)
		if refusal, refused := errors.AsType[*step.Refusal](err); refused {
			v.Refusal = *refusal
			return v, nil
		} else if err != nil {
			return v, err
		}
		v.End, v.Costs = next, append(v.Costs, cost)
	}
	unmet, err := s.Unmet(ctx, v.End)
	for _, part := range unmet {
		v.Refusal.Because = append(v.Refusal.Because, step.Failing(ctx, v.End, part)...)
	}
	v.Valid = err == nil && len(unmet) == 0
	return v, err
}
