package planner

import (
	"cmp"
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/explain"
	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/improve"
	"github.com/cairn/cairn/planner/internal/replay"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/simplify"
	"github.com/cairn/cairn/planner/internal/solve"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
)

// Plan looks for steps that lead from the start to the goal. A limit, a cancelled
// context and an unsolvable problem are all results. An error is a fault in the problem.
func (p *Problem) Plan(ctx context.Context, options Options) (Result, error) {
	if err := p.checkWhole(); err != nil {
		return Result{}, err
	}
	return p.Stepper().Plan(ctx, p.Start, options)
}

// Plan is [Problem.Plan] from any state. It does not call [Problem.Check].
func (s *Stepper) Plan(ctx context.Context, from meta.Theory, options Options) (Result, error) {
	return s.plan(ctx, from, options, groundTask)
}

// plan is the pipeline:
//
//	step ─► ground ─► task ─► simplify ─► solve ─► improve ─► replay
//	                                        └────► explain
//
// Solve calls the stages on either side of it, since it may ground within several limits and find several plans.
func (s *Stepper) plan(ctx context.Context, from meta.Theory, options Options, grounder solve.Grounder) (Result, error) {
	ctx = meta.Transient(ctx)
	request, stats := options.request(from)
	var found solve.Result
	problem, err := s.steps.From(ctx, from)
	if err == nil {
		found, err = solve.Run(ctx, problem, solve.Stages{Ground: grounder, Improve: improve.Plan, Replay: replay.Plan}, request)
	}
	if err == nil && found.Plan == nil {
		err = explain.Cycle(ctx, problem, found.NoState, request.Memory)
	}
	return conclude(found, stats(found.Stats), cmp.Or(err, found.Doubt))
}

// groundTask is the part of the pipeline that leads from a problem to the task that is searched.
func groundTask(ctx context.Context, problem *step.Generator, limits ground.Limits) (*task.Task, error) {
	labels, err := ground.Close(ctx, problem, limits)
	if err != nil {
		return nil, err
	}
	flat, err := task.Compile(ctx, labels)
	if err != nil {
		return nil, err
	}
	return simplify.Relevance(flat), nil
}

// request returns the options as solve takes them, and a function that adds to its counts the work done from now on in the start's tree.
func (o Options) request(start meta.Theory) (solve.Request, func(solve.Stats) Stats) {
	before := start.Stats()
	stats := func(s solve.Stats) Stats {
		now := start.Stats()
		s.Resolutions, s.Nodes = s.Resolutions+now.Resolutions-before.Resolutions, now.Nodes-before.Nodes
		return Stats(s)
	}
	request := solve.Request{Mode: solve.Mode(o.Search), Optimal: o.Optimal, Memory: cmp.Or(max(o.Memory, 0), DefaultMemory)}
	if o.Progress != nil {
		request.Watch = func(sofar solve.Result, current *search.Outcome) {
			p := Progress{Stats: stats(sofar.Stats), LowerBound: sofar.LowerBound}
			if current != nil {
				p.Searching, p.Estimate = true, current.Estimate
			}
			o.Progress(p)
		}
	}
	return request, stats
}

// conclude gives a run its status. An error that is a limit becomes part of the result, and any other is returned.
func conclude(found solve.Result, stats Stats, err error) (Result, error) {
	result := Result{
		Plan: found.Plan, Cost: found.Cost, End: found.End, Optimal: found.Optimal, LowerBound: found.LowerBound,
		Because: found.Reason.Parts, Constraints: found.Reason.Constraints, EachImpossible: found.Reason.Each,
		NotBlocks: found.NotBlocks, Stats: stats,
	}
	switch {
	case meta.IsLimit(err):
		result.Status, result.Stopped = Limit, err
	case err != nil:
		return Result{}, err
	case found.Plan != nil:
		result.Status = Solved
	default:
		result.Status = Unsolvable
	}
	return result, nil
}
