package solve

// The solvers in this file handle problems of special kinds without the general searches. Each
// reports whether that has settled the request. If not, those searches run.

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/advice"
	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/planner/internal/blocks/recognise"
	"github.com/cairn/cairn/planner/internal/clauses"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// asBlocks solves a problem that behaves as the blocks world by its deadlocks.
func (r *run) asBlocks(ctx context.Context) (bool, error) {
	world, err := recognise.Blocks(ctx, r.problem)
	switch {
	case err != nil:
	case world.Impossible != nil:
		r.result.Reason.Parts, r.result.Reason.Constraints = world.Impossible, world.Constraints
		return true, nil
	case world.Foreign != nil:
		err = fmt.Errorf("the goal has %s", syntax.Format(world.Foreign[0]))
	default:
		err = r.solveBlocks(ctx, world)
		if err == nil || meta.IsLimit(err) {
			return true, err
		}
	}
	if r.Mode == Blocks && ctx.Err() == nil {
		r.result.NotBlocks = err
	}
	return false, ctx.Err()
}

func (r *run) solveBlocks(ctx context.Context, world *recognise.Match) error {
	try := func(work int64) error {
		plan := r.searchBlocks(ctx, world.Problem, work)
		r.bound(float64(plan.AtLeast))
		if r.result.Plan != nil && len(r.result.Plan) <= len(plan.Moves) {
			return nil
		}
		return r.offer(ctx, world.Steps(plan.Moves))
	}
	if !r.Optimal {
		return try(blocksEffort)
	}
	quick := world.Problem.Quick()
	r.bound(float64(quick.AtLeast))
	if len(quick.Moves) > longPlan { // Have a plan in hand before the time is up.
		if err := try(blocksEffort); err != nil || r.result.Optimal {
			return err
		}
	}
	if err := try(0); err != nil || r.result.Optimal {
		return err
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("%w: there are too many deadlocks for a proof", meta.ErrLimit))
}

// searchBlocks runs the blocks solver, and reports progress meanwhile.
func (r *run) searchBlocks(ctx context.Context, p blocks.Problem, work int64) blocks.Plan {
	found := make(chan blocks.Plan)
	go func() { found <- p.Search(ctx, work) }()
	for {
		select {
		case plan := <-found:
			return plan
		case <-time.After(progressInterval):
			r.report(&search.Outcome{})
		}
	}
}

// byAdvice follows the advice. If that ends short of the goal, a greedy search goes on from there.
// Advice may have led into a dead end, so if that fails too, nothing is settled.
func (r *run) byAdvice(ctx context.Context) (bool, error) {
	stopCounting := r.countResolutions()
	path, err := advice.Follow(ctx, r.problem, func() {
		r.result.Stats.Expanded++
		r.report(nil)
	})
	stopCounting()
	r.result.Stats.Generated += path.Tried
	if err == nil && !path.Valid && path.Steps != nil {
		var rest []term.Term
		rest, err = r.searchOn(ctx, path.End)
		path.Steps, path.Valid, path.Suspect = append(path.Steps, rest...), rest != nil, true
	}
	if err == nil && path.Valid && path.Suspect {
		path.Verdict, err = r.stages.Replay(ctx, r.problem.Stepper, r.problem.Start, path.Steps)
	}
	if err != nil || !path.Valid {
		return false, err
	}
	r.keep(path.Steps, path.Verdict)
	return !r.Optimal || r.result.Optimal, nil
}

// searchOn returns some plan from another start, or nil.
func (r *run) searchOn(ctx context.Context, from meta.Theory) ([]term.Term, error) {
	var rest Result
	problem, err := r.problem.From(ctx, from)
	if err == nil {
		rest, err = Run(ctx, problem, r.stages, Request{Mode: Greedy, Memory: r.Memory, Watch: r.Watch})
	}
	r.result.Stats.Expanded += rest.Stats.Expanded
	r.result.Stats.Generated += rest.Stats.Generated
	r.result.Stats.SearchResolutions += rest.Stats.SearchResolutions
	if err == nil || meta.IsLimit(err) || step.IsCycle(err) {
		err = ctx.Err()
	}
	return rest.Plan, err
}

// byClauses runs the planner in clauses, whose plan has the fewest steps.
func (r *run) byClauses(ctx context.Context) (bool, error) {
	stopCounting := r.countResolutions()
	found, err := clauses.Plan(ctx, r.problem, r.Memory)
	stopCounting()
	r.result.Stats.Resolutions += found.Resolutions
	r.result.Stats.SearchResolutions += found.Resolutions
	if err != nil || found.Steps == nil {
		return true, err
	}
	if err := r.offer(ctx, found.Steps); err != nil {
		return true, err
	}
	r.bound(float64(len(found.Steps)) * r.problem.LeastCost())
	return !r.Optimal || r.result.Optimal, nil
}
