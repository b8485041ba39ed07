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
	// size measures the work of looking at one state.
	size() int
	// step names a move.
	step(move int32) term.Term
}

// moment is work that takes no time to speak of.
const moment = 50_000_000

// general first closes the tree within a modest limit. A world beyond that may never close and
// yet have a short plan, so the open tree has a brief turn before closing goes all out.
func (r *run) general(ctx context.Context) error {
	const bytesPerNode = 200
	modest, most := 4_000_000, int(r.Memory/bytesPerNode)
	if r.computes() { // there may be no end of new terms
		modest, most = 20_000, min(most, 400_000)
	}
	closed, err := r.close(ctx, min(most, modest))
	if errors.Is(err, meta.ErrOpen) && most > modest {
		if err := r.searchOpen(ctx, 10*moment); !errors.Is(err, search.ErrEffort) && !errors.Is(err, meta.ErrLimit) {
			return err
		}
		closed, err = r.close(ctx, most)
	}
	if errors.Is(err, meta.ErrOpen) {
		return r.searchOpen(ctx, 0)
	}
	if err != nil || closed.refute(ctx, &r.result) {
		return err
	}
	return r.search(ctx, closed, 0)
}

func (r *run) searchOpen(ctx context.Context, work int64) error {
	open, err := r.open(ctx)
	if err != nil {
		return err
	}
	return r.search(ctx, open, work)
}

// search runs the searches that the options ask for. Each may do so much work, or any amount if that is zero.
func (r *run) search(ctx context.Context, t tree, work int64) error {
	limits := search.Limits{Memory: r.Memory, Work: work}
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
		if limits.Work = moment; t.size()*len(best.Moves) > moment/10 {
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
