package tracker

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Plan is what a search found. A limit and an unsolvable goal are results too: see its Status.
type Plan struct {
	planner.Result
	// Steps are those of the result, ready for a placeholder: Do(ctx, "?", step).
	Steps []Value

	from    *State
	goal    syntax.Sentence
	options planner.Options
	ownGoal term.Term        // the goal, for the objects of the state from which the plan starts
	stepper *planner.Stepper // a stepper for the problem with that goal
}

// stepperFor returns a stepper for the problem of reaching a goal from this state.
func (s *State) stepperFor(goal syntax.Sentence) *planner.Stepper {
	problem := s.world.Problem
	problem.Start, problem.Goal = s.theory, goal
	return problem.Stepper()
}

// Plan looks for steps from this state to a goal. An empty text means the scenario's own.
// The tracker goes on meanwhile.
func (s *State) Plan(ctx context.Context, goal string, args ...any) (*Plan, error) {
	return s.PlanWith(ctx, planner.Options{}, goal, args...)
}

// PlanWith is [State.Plan] with a choice of search.
func (s *State) PlanWith(ctx context.Context, options planner.Options, goal string, args ...any) (*Plan, error) {
	if goal == "" {
		return s.plan(ctx, options, s.world.Goal)
	}
	sentence, err := s.world.parse(ctx, "goal", goal, args)
	if err != nil {
		return nil, err
	}
	return s.plan(ctx, options, sentence)
}

func (s *State) plan(ctx context.Context, options planner.Options, goal syntax.Sentence) (*Plan, error) {
	own, err := s.ownGoal(ctx, goal)
	p := &Plan{from: s, goal: goal, options: options, ownGoal: own.Term, stepper: s.stepperFor(own)}
	if meta.IsLimit(err) {
		p.Status, p.Stopped = planner.Limit, err
		return p, nil
	}
	if err != nil {
		return nil, err
	}
	p.Result, err = p.stepper.Plan(s.world.planning.Enter(ctx), s.theory, options)
	if err != nil {
		return nil, err
	}
	p.Steps = values(p.Plan, s.world.operators)
	return p, nil
}

// Replan looks for steps to the same goal, in the same way, from another state.
func (p *Plan) Replan(ctx context.Context, from *State) (*Plan, error) {
	return from.plan(ctx, p.options, p.goal)
}
