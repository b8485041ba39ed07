package meta

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/term"
)

// ErrInconsistent says that giving up candidates cannot satisfy the constraints.
var ErrInconsistent = errors.New("a constraint is broken whichever of the candidates are given up")

// Revise restores consistency by dependency-directed backtracking, as in Doyle's
// reason maintenance system. While a constraint false :- Body is broken it follows the proof
// back to the candidates that it rests on, picks the earliest of them as the culprit, and
// retracts it. If that leads nowhere it tries the next, and it never tries a
// clause that had no part in the contradiction.
//
// It returns the revised theory and the culprits, none of which could be put back.
func (t Theory) Revise(ctx context.Context, candidates []term.Term) (Theory, []term.Term, error) {
	r := reviser{ctx: ctx, hopeless: map[Theory]bool{}}
	for _, clause := range candidates {
		r.candidates.add(term.Freeze(clause))
	}
	revised, culprits, err := r.backtrack(t)
	if err != nil {
		return t, nil, err
	}
	// A later culprit may have cleared an earlier one.
	for i := 0; i < len(culprits); i++ {
		restored, _ := revised.Add(culprits[i]) // it was a clause before
		proof, _, err := restored.Why(ctx, term.False)
		if err != nil {
			return t, nil, err
		}
		if proof == nil {
			revised, culprits, i = restored, slices.Delete(culprits, i, i+1), -1
		}
	}
	slices.Reverse(culprits)
	return revised, culprits, nil
}

type reviser struct {
	ctx        context.Context
	candidates termSet
	hopeless   map[Theory]bool
}

// backtrack returns a consistent theory within t, and the culprits, last first.
func (r *reviser) backtrack(t Theory) (Theory, []term.Term, error) {
	proof, _, err := t.Why(r.ctx, term.False)
	if err != nil || proof == nil {
		return t, nil, err
	}
	nogood, err := r.suspects(t, proof)
	if err != nil {
		return t, nil, err
	}
	for _, suspect := range nogood {
		culprit := r.candidates.terms[suspect]
		without, _ := t.Delete(culprit) // it is a clause of t
		if r.hopeless[without] {
			continue
		}
		revised, culprits, err := r.backtrack(without)
		if !errors.Is(err, ErrInconsistent) {
			return revised, append(culprits, culprit), err
		}
	}
	r.hopeless[t] = true
	return t, nil, ErrInconsistent
}

// suspects returns the numbers of the candidates on which a proof rests, in order.
// It rests on those it uses, and on those that keep a negated goal from holding.
func (r *reviser) suspects(t Theory, proof *Proof) ([]int, error) {
	var suspects []int
	suspect := func(clause term.Term) {
		if number, _, ok := r.candidates.find(clause); ok && t.Has(clause) {
			suspects = append(suspects, number)
		}
	}
	for _, step := range steps(proof) {
		switch {
		case step.Clause != nil:
			suspect(step.Clause)
		case step.Reason == prover.Absent || step.Reason == prover.Computed:
			read, err := t.context.Reads(r.ctx, step.Goal)
			if err != nil {
				return nil, err
			}
			for _, clause := range read {
				suspect(clause)
			}
		}
	}
	slices.Sort(suspects)
	return slices.Compact(suspects), nil
}
