package planner

// The general searches know nothing of any one world. They run on the closed tree
// where that can be had, and on the open tree otherwise.

import (
	"context"
	"errors"
	"fmt"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/prover/syntax"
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

// general first closes the tree within a modest limit. A world beyond that may never close and
// yet have a short plan, so the open tree has a brief turn before closing goes all out.
func (r *run) general(ctx context.Context) error {
	modest, most := 4_000_000, int(r.Memory/200) // in nodes
	if r.computes() {                            // there may be no end of new terms, and each takes a round of its own
		modest, most = 20_000, min(int(r.Memory/2000), 400_000)
	}
	closed, err := r.close(ctx, min(most, modest))
	if errors.Is(err, meta.ErrOpen) && most > modest {
		if err := r.searchOpen(ctx, 10*search.Moment); !errors.Is(err, search.ErrEffort) && !errors.Is(err, meta.ErrLimit) {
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
	limits := search.Limits{Memory: r.Memory - r.Memory/8, Work: work} // the rest is for the collector and the replay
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
		if r.impasse == nil {
			r.impasse = stepsOf(t, outcome.Impasse)
		}
		switch {
		case outcome.Unknown != nil:
			r.unproved = fmt.Errorf("%w, after %s", errEndless, syntax.Writer{MaxBytes: 200}.Format(term.And(stepsOf(t, outcome.Unknown.Moves)...)))
		case outcome.Rounded && outcome.Plan != nil:
			r.unproved = errRounded
		}
		if outcome.Plan != nil && outcome.Plan != best {
			best = outcome.Plan
			if err := r.offer(ctx, stepsOf(t, best.Moves)); err != nil {
				return err
			}
		}
		if r.bound(outcome.LowerBound); errors.Is(err, search.ErrMemory) {
			return fmt.Errorf("%w: the search is out of memory", meta.ErrLimit)
		}
		return err
	}

	if r.Search != AStar && r.Search != Breadth {
		err := attempt(func() (search.Outcome, error) { return t.satisfice(ctx, limits) })
		if err != nil || best == nil || r.result.Optimal || (r.Search == Greedy || r.Search == Advice) && !r.Optimal {
			return err
		}
	}
	optional := (r.Search == Auto || r.Search == Blocks) && !r.Optimal
	if optional {
		if limits.Work = search.Moment; t.size()*len(best.Moves) > search.Moment/10 {
			return nil
		}
	}
	err := attempt(func() (search.Outcome, error) { return t.optimise(ctx, r.Search == Breadth, best, limits) })
	if optional && (meta.IsLimit(err) || errors.Is(err, search.ErrEffort)) {
		return nil
	}
	return err
}

func stepsOf(t tree, moves []int32) (steps []term.Term) {
	for _, move := range moves {
		steps = append(steps, t.step(move))
	}
	return steps
}
