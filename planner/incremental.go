package planner

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// This file has what a program needs to follow a changing world at the cost of the changes.

// Incremental returns a stepper with the same results, which keeps the answers of the reactions and the constraints
// from one call to the next. They then cost what differs from the last state, however many they are and however many
// answers they have. It suits one line of states, which are asked in one [meta.Lane].
func (s *Stepper) Incremental() *Stepper { return &Stepper{*s.steps.Incremental()} }

// FirstBroken returns the index of the first constraint that a state breaks, or -1. It is [Stepper.Broken] without the reasons.
func (s *Stepper) FirstBroken(ctx context.Context, state meta.Theory) (int, error) {
	return s.steps.FirstBroken(ctx, state)
}

// Reads returns a function that reports whether the coming or going of a clause may alter what [Stepper.Validate] says of
// the steps from an index on. It may name too many clauses, but never too few. It names every clause that is no
// ground fact, and it serves only the states that have the same such clauses as the given one.
func (s *Stepper) Reads(ctx context.Context, state meta.Theory, steps []term.Term) (func(clause term.Term, from int) bool, error) {
	reads, err := s.steps.Reads(ctx, state, steps)
	if err != nil {
		return nil, err
	}
	return reads.Touches, nil
}
