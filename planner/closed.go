package planner

import (
	"context"
	"sync"

	"github.com/cairn/cairn/planner/internal/heuristic"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/term"
)

// A closedTree covers every reachable state, so a search on it resolves nothing.
type closedTree struct {
	*Stepper
	task  *task.Task
	graph *heuristic.Graph
	space *task.Space
	steps []term.Term // by ground action
}

// prepare lays the labels out for search. The space is made on another core while the graph is.
func (t *closedTree) prepare(ctx context.Context, p *task.Labelled) (err error) {
	if t.task, err = task.Compile(ctx, p); err != nil {
		return err
	}
	var both sync.WaitGroup
	both.Go(func() { t.space = task.NewSpace(ctx, t.task) })
	t.graph = heuristic.NewGraph(t.task)
	both.Wait()
	return ctx.Err()
}

// refute looks for a quick proof that there is no plan, and gives its reasons to the result.
func (t *closedTree) refute(ctx context.Context, result *Result) bool {
	parts := heuristic.NewFF(t.graph).OutOfReach(t.task.Start)
	result.EachImpossible = parts != nil
	if parts == nil {
		conflict := t.task.Conflict(ctx)
		if conflict == nil {
			return false
		}
		parts = conflict.Goal
		for _, i := range conflict.Constraints {
			result.Constraints = append(result.Constraints, t.problem.Constraints[i].Name)
		}
	}
	for _, i := range parts {
		result.Because = append(result.Because, t.goal[i])
	}
	return true
}

// satisfice races three searches that are good at different things, and improves the plan of the winner.
func (t *closedTree) satisfice(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	space := t.space
	landmarks := sync.OnceValue(func() *heuristic.Landmarks { return heuristic.FindLandmarks(t.graph, t.task.Start) })
	greedy := func(guide func(*task.Space) search.Heuristic) search.Entrant {
		return func(ctx context.Context, limits search.Limits) (search.Outcome, error) {
			own := space.Clone()
			return search.Greedy(ctx, own, []search.Heuristic{guide(own), heuristic.NewCount(t.graph, landmarks())}, limits)
		}
	}
	outcome, err := search.Race(ctx, limits,
		greedy(func(*task.Space) search.Heuristic { return heuristic.NewFF(t.graph) }),
		greedy(func(own *task.Space) search.Heuristic { return heuristic.NewScout(t.graph, t.task, own) }),
		func(ctx context.Context, limits search.Limits) (search.Outcome, error) {
			return search.Width(ctx, space.Clone(), heuristic.NewCompass(t.graph, len(t.task.Start)), limits)
		})
	if outcome.Plan != nil {
		plan := space.Shorten(ctx, outcome.Plan)
		if outcome.Plan = search.Polish(ctx, space, plan, min(3*search.Moment+outcome.Work/2, limits.Memory)); outcome.Plan != plan {
			outcome.Plan = space.Shorten(ctx, outcome.Plan)
		}
	}
	return outcome, err
}

func (t *closedTree) optimise(ctx context.Context, blind bool, toBeat *search.Plan, limits search.Limits) (search.Outcome, error) {
	var h search.Bound
	if !blind {
		h = heuristic.NewLMCut(t.graph)
	}
	return search.Cheapest(ctx, t.space, h, toBeat, limits)
}

func (t *closedTree) size() int                 { return t.graph.Size() }
func (t *closedTree) step(move int32) term.Term { return t.steps[t.task.Operators[move].Action] }
