// Package solve decides which searches to run on a problem, and keeps the best that they find.
//
// It is the only stage with policy, all of which is in policy.go. The stages
// before and after the searches are given to it, since it may call them several times.
package solve

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/explain"
	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/replay"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Stages are the other parts of the pipeline.
type Stages struct {
	Ground  Grounder
	Improve func(ctx context.Context, space *task.Space, plan *search.Plan, work int64) *search.Plan
	Replay  func(ctx context.Context, s *step.Stepper, from meta.Theory, steps []term.Term) (replay.Verdict, error)
}

// A Grounder returns the task of a problem, or an error that wraps [meta.ErrOpen].
type Grounder func(context.Context, *step.Generator, ground.Limits) (*task.Task, error)

// A Request says how hard to look.
type Request struct {
	Mode    Mode
	Optimal bool
	Memory  int64
	// Watch, if not nil, is shown the result so far a few times a second, and the outcome of the search under way, if any.
	Watch func(Result, *search.Outcome)
}

// A Result is the best that was found. It is valid even if the run ended with an error.
type Result struct {
	// Plan has been replayed. It is nil if none was found.
	Plan             []term.Term
	End              meta.Theory
	Cost, LowerBound float64
	Optimal          bool
	// Doubt, unless it is nil, is the limit that kept the run from proving all that was asked.
	// With no plan, no doubt and no error, there is proved to be no plan, and Reason may say why.
	Doubt  error
	Reason explain.Reason
	// NoState, unless it is nil, is steps of which the last sets off a cycle of reactions.
	NoState []term.Term
	// NotBlocks says why a problem was not solved as a blocks world, if that was asked for.
	NotBlocks error
	Stats     Stats
}

// Stats has the fields of the planner's public type. The caller adds the resolutions and nodes of the start's own tree.
type Stats struct {
	Expanded, Generated            int64
	Resolutions, SearchResolutions int64
	Nodes                          int64
	States, Bytes                  int64
}

func (s *Stats) include(o *search.Outcome) {
	s.Expanded, s.Generated = s.Expanded+o.Expanded, s.Generated+o.Generated
	s.States, s.Bytes = max(s.States, int64(o.States)), max(s.Bytes, o.Bytes)
}

// A run is one call of [Run]. Whatever finds a plan calls [run.offer] with it.
type run struct {
	Request
	problem *step.Generator
	stages  Stages
	result  Result
	// unproved, unless it is nil, says why a search that ran to its end has not proved its result.
	unproved error
	// rounded is errRounded if adding up the best plan rounds a cost away, and otherwise nil.
	rounded error

	timer *time.Timer
	due   atomic.Bool // it is time to report progress
}

// Run looks for a plan.
func Run(ctx context.Context, problem *step.Generator, stages Stages, request Request) (Result, error) {
	if request.Mode >= modes {
		return Result{}, fmt.Errorf("unknown search: Search(%d)", request.Mode)
	}
	r := &run{Request: request, problem: problem, stages: stages, result: Result{Doubt: problem.Doubt}}
	if r.Watch != nil {
		r.timer = time.AfterFunc(progressInterval, func() { r.due.Store(true) })
		defer r.timer.Stop()
	}
	err := r.solve(ctx)
	switch best := &r.result; {
	case best.Plan != nil && (best.Optimal || !r.Optimal):
		best.Doubt = nil
	case best.Plan != nil:
		best.Doubt = cmp.Or(best.Doubt, r.rounded, r.unproved)
	case best.Doubt != nil:
		best.Reason = explain.Reason{}
	case best.Reason.Parts == nil:
		err = cmp.Or(err, r.unproved)
	}
	return r.result, err
}

func (r *run) solve(ctx context.Context) error {
	if reached, err := r.problem.GoalTest()(ctx, r.problem.Start); err != nil {
		return err
	} else if reached {
		return r.offer(ctx, nil)
	}
	for _, row := range policy() {
		if row.aim == specialCase && r.effort(row) != never {
			if settled, err := row.solve(r, ctx); settled || err != nil {
				return err
			}
		}
	}
	return r.searchTrees(ctx)
}

// effort returns how far a row runs for the request: never, briefly or fully.
func (r *run) effort(row row) effort {
	switch e := row.when[r.Mode]; {
	case e != never && r.Optimal:
		return fully
	case e == forProof:
		return never
	default:
		return e
	}
}

// grace is the time allowed for replaying the best plan of a search that was stopped.
const grace = 400 * time.Millisecond

// offer replays a plan, and keeps it if it is the best so far.
func (r *run) offer(ctx context.Context, steps []term.Term) error {
	lenient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	v, err := r.stages.Replay(lenient, r.problem.Stepper, r.problem.Start, steps)
	switch {
	case err != nil:
		return cmp.Or(ctx.Err(), err)
	case v.Refusal.Constraint != "":
		return fmt.Errorf("the plan that the search found breaks the constraint %q at step %d", v.Refusal.Constraint, len(v.Costs)+1)
	case !v.Valid:
		return fmt.Errorf("the plan that the search found fails at step %d, on %s; do the conditions depend on the order of their goals?",
			len(v.Costs)+1, syntax.Format(term.And(v.Refusal.Because...)))
	}
	r.keep(steps, v)
	return nil
}

var errRounded = fmt.Errorf("%w: the costs differ too much in size to be added exactly", meta.ErrLimit)

// keep makes a valid plan the result, if it is the best so far.
func (r *run) keep(steps []term.Term, v replay.Verdict) {
	best, total, rounded := &r.result, 0.0, error(nil)
	for _, cost := range v.Costs {
		if search.RoundsAway(total, cost) {
			rounded = errRounded
		}
		total += cost
	}
	if best.Plan == nil || search.Cheaper(total, best.Cost) {
		best.Plan, best.Cost, best.End = append([]term.Term{}, steps...), total, v.End
		r.rounded = rounded
	}
	r.bound(0)
}

// bound raises the lower bound, and works out whether that proves the best plan optimal.
func (r *run) bound(cost float64) {
	best := &r.result
	if best.Doubt == nil {
		best.LowerBound = max(best.LowerBound, cost)
	}
	best.Optimal = best.Plan != nil && r.rounded == nil && !search.Cheaper(best.LowerBound, best.Cost)
	if best.Optimal {
		best.LowerBound = best.Cost
	}
}

// countResolutions returns a function that adds the resolutions made since to those of the searches.
func (r *run) countResolutions() (stop func()) {
	before := r.problem.Start.Stats().Resolutions
	return func() { r.result.Stats.SearchResolutions += r.problem.Start.Stats().Resolutions - before }
}

const progressInterval = 200 * time.Millisecond

// report tells of progress, if that is due. The outcome is that of the search under way, if there is one.
func (r *run) report(o *search.Outcome) {
	if !r.due.Load() || !r.due.Swap(false) {
		return
	}
	sofar := r.result
	if o != nil {
		sofar.Stats.include(o)
	}
	if o != nil && sofar.Doubt == nil {
		sofar.LowerBound = max(sofar.LowerBound, o.LowerBound)
	}
	r.Watch(sofar, o)
	r.timer.Reset(progressInterval)
}
