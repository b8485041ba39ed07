package planner

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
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
	if options.Memory <= 0 {
		options.Memory = DefaultMemory
	}
	r := &run{Stepper: s, Options: options, start: from, before: from.Stats()}
	if options.Progress != nil {
		r.timer = time.AfterFunc(progressInterval, func() { r.due.Store(true) })
		defer r.timer.Stop()
	}
	err := r.plan(ctx)
	if err == nil {
		err = r.conclude(ctx)
	}
	r.result.Stats = r.stats()
	switch {
	case meta.IsLimit(err):
		r.result.Status, r.result.Stopped = Limit, err
	case err != nil:
		return Result{}, err
	case r.result.Plan != nil:
		r.result.Status = Solved
	default:
		r.result.Status = Unsolvable
	}
	return r.result, nil
}

// A run is one call of Plan. A search is a method of it that calls [run.offer] with each
// better plan. One that ends with no plan and no error has found that there is none.
type run struct {
	*Stepper
	Options
	start  meta.Theory
	before meta.Stats
	result Result

	lister *condition.Lister
	// doubt, unless it is nil, says why the searches may miss steps or misjudge costs. They then prove nothing.
	doubt error
	// unproved, unless it is nil, says why a search that ran to its end has not proved its result.
	unproved error
	// impasse, unless it is nil, is steps of which the last sets off a cycle of reactions.
	impasse []term.Term

	timer *time.Timer
	due   atomic.Bool // it is time to report progress
}

func (r *run) plan(ctx context.Context) error {
	if err := r.check(ctx); err != nil {
		return err
	}
	if reached, err := r.GoalTest()(ctx, r.start); err != nil {
		return err
	} else if reached {
		return r.offer(ctx, nil)
	}
	switch r.Search {
	case Auto, Blocks:
		return r.asBlocks(ctx)
	case Greedy, AStar, Breadth:
		return r.general(ctx)
	case Advice:
		return r.byAdvice(ctx)
	case Meta:
		err := r.byClauses(ctx)
		if err == nil && r.Optimal && r.result.Plan != nil && !r.result.Optimal {
			err = r.general(ctx)
		}
		return err
	}
	return fmt.Errorf("unknown search: %v", r.Search)
}

// conclude returns what stands against the word of a search that has run to its end.
func (r *run) conclude(ctx context.Context) error {
	if r.result.Plan != nil {
		if r.Optimal && !r.result.Optimal {
			return cmp.Or(r.doubt, r.unproved)
		}
		return nil
	}
	if r.doubt != nil {
		r.result.Because, r.result.Constraints, r.result.EachImpossible = nil, nil, false
	}
	if r.unproved != nil && r.result.Because == nil {
		return r.unproved
	}
	return cmp.Or(r.blameCycle(ctx), r.doubt)
}

// check refuses what can be stepped through but not searched.
func (r *run) check(ctx context.Context) error {
	if r.problem.Goal.Term == nil {
		return &syntax.Error{Message: "there is no goal to plan for", Hint: `add a "goal"`}
	}
	if err := r.prepareLister(); err != nil {
		return err
	}
	breach, err := r.Broken(ctx, r.start)
	if breach != nil {
		return fmt.Errorf("the start breaks the constraint %q: %s", breach.Constraint, syntax.Format(term.And(breach.Because...)))
	}
	return err
}

// grace is the time allowed for replaying the best plan of a search that was stopped.
const grace = 400 * time.Millisecond

// offer replays a plan through Replace and Demo, and keeps it if it is the best so far.
func (r *run) offer(ctx context.Context, steps []term.Term) error {
	lenient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	verdict, err := r.Validate(lenient, r.start, steps)
	switch {
	case err != nil:
		return cmp.Or(ctx.Err(), err)
	case verdict.Constraint != "":
		return fmt.Errorf("the plan that the search found breaks the constraint %q at step %d", verdict.Constraint, verdict.Step)
	case !verdict.Valid:
		return fmt.Errorf("the plan that the search found fails at step %d, on %s; do the conditions depend on the order of their goals?",
			verdict.Step, syntax.Format(term.And(verdict.Because...)))
	}
	r.keep(steps, verdict)
	return nil
}

var errRounded = fmt.Errorf("%w: the costs differ too much in size to be added exactly", meta.ErrLimit)

// keep makes a valid plan the result, if it is the best so far.
func (r *run) keep(steps []term.Term, verdict Verdict) {
	if r.result.Plan == nil || search.Cheaper(verdict.Cost, r.result.Cost) {
		r.result.Plan, r.result.Cost, r.result.End = append([]term.Term{}, steps...), verdict.Cost, verdict.End
	}
	if verdict.rounded {
		r.doubt = cmp.Or(r.doubt, errRounded)
		r.result.LowerBound = 0
	}
	r.bound(0)
}

// bound takes note of a cost that no plan is below.
func (r *run) bound(cost float64) {
	best := &r.result
	if r.doubt == nil {
		best.LowerBound = max(best.LowerBound, cost)
	}
	if best.Optimal = best.Plan != nil && !search.Cheaper(best.LowerBound, best.Cost); best.Optimal {
		best.LowerBound = best.Cost
	}
}

func (r *run) stats() Stats {
	stats, now := r.result.Stats, r.start.Stats()
	stats.Resolutions += now.Resolutions - r.before.Resolutions
	stats.Nodes += now.Nodes - r.before.Nodes
	return stats
}

const progressInterval = 200 * time.Millisecond

// report tells of progress, if that is due. The outcome is that of the search under way, if there is one.
func (r *run) report(o *search.Outcome) {
	if !r.due.Load() || !r.due.Swap(false) {
		return
	}
	p := Progress{Stats: r.stats(), LowerBound: r.result.LowerBound}
	if o != nil {
		p.include(o)
		if p.Searching, p.Estimate = true, o.Estimate; r.doubt == nil {
			p.LowerBound = max(p.LowerBound, o.LowerBound)
		}
	}
	r.Progress(p)
	r.timer.Reset(progressInterval)
}

func (s *Stats) include(o *search.Outcome) {
	s.Expanded, s.Generated = s.Expanded+o.Expanded, s.Generated+o.Generated
	s.States, s.Bytes = max(s.States, int64(o.States)), max(s.Bytes, o.Bytes)
}
