package step

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// GoalTest returns a function that reports whether the goal holds in a state. It starts at the part
// of the goal that failed last time, so along a plan most calls ask about one part.
func (s *Stepper) GoalTest() func(context.Context, meta.Theory) (bool, error) {
	first := 0
	return func(ctx context.Context, state meta.Theory) (bool, error) {
		for range s.Goal {
			if ok, err := s.meets(ctx, state, s.Goal[first]); !ok {
				return false, err
			}
			first = (first + 1) % len(s.Goal)
		}
		return true, nil
	}
}

// Unmet returns the parts of the goal that do not hold.
func (s *Stepper) Unmet(ctx context.Context, state meta.Theory) ([]term.Term, error) {
	var unmet []term.Term
	for _, part := range s.Goal {
		if ok, err := s.meets(ctx, state, part); err != nil {
			return nil, err
		} else if !ok {
			unmet = append(unmet, part)
		}
	}
	return unmet, nil
}

// meets reports whether a part of the goal holds.
func (s *Stepper) meets(ctx context.Context, state meta.Theory, part term.Term) (bool, error) {
	ok, err := Holds(ctx, state, part)
	if err != nil && !meta.IsLimit(err) {
		err = syntax.Errorf(s.Problem.Goal.Pos, "in the goal: %w", err)
	}
	return ok, err
}
