package planner

// The general searches know nothing of any one world. They run on the closed tree
// where that can be had, and on the open tree otherwise.

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/prover/term"
)

// A tree is the states of a problem, as the general searches see them.
type tree interface {
	// satisfice finds some plan.
	satisfice(ctx context.Context, limits search.Limits) (search.Outcome, error)
	// optimise finds a cheapest plan, if that is cheaper than the one to beat.
	optimise(ctx context.Context, blind bool, toBeat *search.Plan, limits search.Limits) (search.Outcome, error)
	// affordable returns the number of states that an optimal search can enter in no time to speak of.
	affordable() int
	// step names a move.
	step(move int32) term.Term
}

func (r *run) general(ctx context.Context) error {
	closed, err := r.close(ctx)
	if errors.Is(err, meta.ErrOpen) {
		open, err := r.open(ctx)
		if err != nil {
			return err
		}
		return r.search(ctx, open)
	}
	if err != nil || closed.refute(ctx, &r.result) {
		return err
	}
	return r.search(ctx, closed)
}

func (r *run) search(ctx context.Context, t tree) error {
	limits := search.Limits{Memory: r.Memory}
	if r.Progress != nil {
		limits.Watch = r.report
	}
	var best *search.Plan
	// attempt runs one search, and takes note of all that it learns.
	attempt := func(find func() (search.Outcome, error)) error {
		before := r.start.Stats().Resolutions
		outcome, err := find()
		r.result.Stats.SearchResolutions += r.start.Stats().Resolutions - before
		r.result.Stats.include(&outcome)
		if outcome.Plan != nil && outcome.Plan != best {
			best = outcome.Plan
			if err := r.offerMoves(ctx, t, best); err != nil {
				return err
			}
		}
		r.bound(outcome.LowerBound)
		return asLimit(err)
	}

	if r.Search != AStar && r.Search != Breadth {
		err := attempt(func() (search.Outcome, error) { return t.satisfice(ctx, limits) })
		if err != nil || best == nil || r.result.Optimal || r.Search == Greedy && !r.Optimal {
			return err
		}
	}
	optional := (r.Search == Auto || r.Search == Blocks) && !r.Optimal
	if optional {
		if limits.States = t.affordable(); limits.States == 0 {
			return nil
		}
	}
	err := attempt(func() (search.Outcome, error) { return t.optimise(ctx, r.Search == Breadth, best, limits) })
	if optional && (isLimit(err) || errors.Is(err, search.ErrEffort)) {
		return nil
	}
	return err
}

func (r *run) offerMoves(ctx context.Context, t tree, plan *search.Plan) error {
	steps := make([]term.Term, len(plan.Moves))
	for i, move := range plan.Moves {
		steps[i] = t.step(move)
	}
	return r.offer(ctx, steps)
}
