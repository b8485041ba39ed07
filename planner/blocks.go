package planner

// A problem that behaves as the blocks world is solved by its deadlocks, with no
// search through states. Any other goes to the general search.

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/planner/internal/blocks/recognise"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

const (
	// blocksEffort is the steps spent on a plan that need not be optimal. They take about a second.
	blocksEffort = 1e9
	// longPlan is the number of moves that may take more than the grace period to replay.
	longPlan = 4000
)

func (r *run) asBlocks(ctx context.Context) error {
	world, err := r.recognise(ctx)
	switch {
	case err != nil:
	case world.Impossible != nil:
		r.result.Because, r.result.Constraints = world.Impossible, world.Constraints
		return nil
	case world.Foreign != nil:
		err = fmt.Errorf("the goal has %s", syntax.Format(world.Foreign[0]))
	default:
		if err = r.solveBlocks(ctx, world); err == nil || meta.IsLimit(err) {
			return err
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if r.Search == Blocks {
		r.result.NotBlocks = err
	}
	return r.general(ctx)
}

func (r *run) solveBlocks(ctx context.Context, world *recognise.Match) error {
	offer := func(plan blocks.Plan) error {
		r.bound(float64(plan.AtLeast))
		if r.result.Plan != nil && len(r.result.Plan) <= len(plan.Moves) {
			return nil
		}
		return r.offer(ctx, world.Steps(plan.Moves))
	}
	if !r.Optimal {
		return offer(r.searchBlocks(ctx, world.Problem, blocksEffort))
	}
	quick := world.Problem.Quick()
	r.bound(float64(quick.AtLeast))
	if len(quick.Moves) > longPlan { // Have a plan in hand before the time is up.
		if err := offer(r.searchBlocks(ctx, world.Problem, blocksEffort)); err != nil || r.result.Optimal {
			return err
		}
	}
	if err := offer(r.searchBlocks(ctx, world.Problem, 0)); err != nil || r.result.Optimal {
		return err
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("%w: there are too many deadlocks for a proof", meta.ErrLimit)
}

// searchBlocks reports progress while the search runs.
func (r *run) searchBlocks(ctx context.Context, p blocks.Problem, steps int64) blocks.Plan {
	if r.Progress == nil {
		return p.Search(ctx, steps)
	}
	found := make(chan blocks.Plan)
	go func() { found <- p.Search(ctx, steps) }()
	for {
		select {
		case plan := <-found:
			return plan
		case <-time.After(progressInterval):
			r.report(&search.Outcome{})
		}
	}
}

func (r *run) recognise(ctx context.Context) (*recognise.Match, error) {
	if r.doubt != nil {
		return nil, errors.New("the steps cannot all be listed")
	}
	if len(r.reactions) > 0 {
		return nil, errors.New("there are reactions")
	}
	w := recognise.World{
		Start: r.start, Fluents: r.problem.Fluents(), Constraints: r.constraints,
		Goal: term.Conjuncts(r.problem.Goal.Term), Engine: engine{r},
	}
	for _, a := range r.actions {
		if cost, fixed := a.fixedCost(); !fixed || cost != 1 {
			return nil, fmt.Errorf("%s does not cost 1", a.show(a.Name))
		}
		action := recognise.Action{Name: a.Name, If: a.If}
		for _, e := range a.Effects {
			for _, clause := range e.clauses() {
				action.Changes = append(action.Changes, recognise.Change{Clause: clause, When: e.When})
			}
		}
		w.Actions = append(w.Actions, action)
	}
	return recognise.Blocks(ctx, w)
}

// An engine lets the recogniser try a problem out.
type engine struct{ run *run }

func (e engine) Rules() []term.Term { return e.run.canRules(nil) }

func (e engine) Steps(ctx context.Context, state meta.Theory) (steps []recognise.Step, err error) {
	for i := range e.run.actions {
		possible, err := e.run.possibilities(ctx, state, i)
		if err != nil {
			return nil, err
		}
		for _, p := range possible {
			b, _ := match(e.run.actions[i].Name, p.step)
			next, err := e.run.successor(ctx, state, &e.run.actions[i], b, 0)
			if err != nil {
				return nil, err
			}
			steps = append(steps, recognise.Step{Action: i, Name: p.step, Next: next})
		}
	}
	return steps, nil
}

func (e engine) Broken(ctx context.Context, state meta.Theory) (string, bool, error) {
	breach, err := e.run.Broken(ctx, state)
	if breach == nil {
		return "", false, err
	}
	return breach.Constraint, true, err
}

func (engine) Holds(ctx context.Context, state meta.Theory, goal term.Term) (bool, error) {
	return holds(ctx, state, goal)
}
