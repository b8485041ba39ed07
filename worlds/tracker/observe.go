package tracker

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
)

// This file decides what an observation may retract. Package meta finds the fewest.
//
// The constraints are judged after the reactions, but a fact that is about to be retracted
// should set none off. So the reactions are fired afresh after each round of retractions.

// Observe is [Tracker.Observe] within the batch.
func (b *Batch) Observe(ctx context.Context, edits ...Edit) (*State, []Value, error) {
	w, ctx := b.state.world, writing(ctx)
	seen, stated, denied, err := w.edit(ctx, b.state.theory, edits)
	if err != nil {
		return nil, nil, err
	}
	var retracted []term.Term
	for {
		settled, err := w.stepper.React(ctx, seen)
		if err == nil {
			err = w.checkConstraints(ctx, settled)
		}
		if err == nil {
			state, err := b.accept(settled, nil, stated)
			return state, values(slices.DeleteFunc(retracted, settled.Has), w.operators), err
		}
		culprits, err := w.culprits(ctx, b.revision(seen, stated, denied), seen, settled, err)
		if err != nil {
			return nil, nil, err
		}
		seen, _ = seen.Delete(culprits...) // it fails only for a term that is no clause
		retracted = append(retracted, culprits...)
	}
}

// revision says which of the facts that are left may be given up for an observation.
func (b *Batch) revision(left meta.Theory, stated, denied []term.Term) meta.Revision {
	w, named := b.state.world, map[term.Indicator]bool{}
	for _, clause := range slices.Concat(stated, denied) {
		named[term.PredicateOf(clause)] = true
	}
	trusted, _ := left.Empty().Add(stated...) // it cannot fail, since they were added once already
	return meta.Revision{Constraints: w.forbidden, FirstBroken: w.stepper.FirstBroken, Rank: func(clause term.Term) (int64, bool) {
		pred, _, _ := term.Callable(clause)
		open := (w.fluents[pred] || named[pred]) && !w.objects[pred] && !term.IsRule(clause) && term.IsGround(clause)
		return b.tracker.ages.of(clause), open && left.Has(clause) && !trusted.Has(clause)
	}}
}

// culprits returns some facts to retract for a fault in settled, which is the theory after the reactions. If that
// fault rests on no fact that may go, it may be the effect of a breach in seen, which is the theory before them.
func (w *world) culprits(ctx context.Context, revision meta.Revision, seen, settled meta.Theory, fault error) ([]term.Term, error) {
	for _, theory := range slices.Compact([]meta.Theory{settled, seen}) {
		_, culprits, err := theory.ReviseBy(ctx, revision)
		switch end, stuck := errors.AsType[*meta.DeadEnd](err); {
		case stuck && theory == settled:
			fault = cmp.Or(w.explain(ctx, end), fault)
		case !stuck && (err != nil || len(culprits) > 0):
			return culprits, err
		}
	}
	return nil, fault
}

// explain returns the refusal for a breach that no retraction mends. Its constraint need not be the first that is broken.
func (w *world) explain(ctx context.Context, end *meta.DeadEnd) error {
	only := planner.Problem{Start: end.Theory, Constraints: []planner.Constraint{w.Constraints[end.Constraint]}}
	only.Constraints[0].Goal.Term = end.Breach
	return w.checkWith(ctx, only.Stepper(), end.Theory)
}
