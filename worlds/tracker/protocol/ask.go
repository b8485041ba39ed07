package protocol

import (
	"context"
	"fmt"
	"time"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file answers the requests that make no version.

func (s *Session) ask(ctx context.Context, q *Request, send func(Message)) (*Reply, error) {
	s.CatchUp(ctx, send)
	if err := q.check(); err != nil {
		return nil, err
	}
	limits := limiter{session: s}
	defer limits.stop()
	limited := limits.start(ctx, q.Timeout) // the work for events does not come under it
	state, err := s.subject(limited, q)
	if err != nil {
		return nil, err
	}
	reply, goal, args := &Reply{Version: state.Version()}, q.Goal.Text, q.Goal.values()
	switch q.Op {
	case Query:
		result, err := state.Query(limited, q.Limit, goal, args...)
		if err != nil {
			return nil, err
		}
		reply.Complete = result.Complete
		reply.Answers, err = answersOf(limited, result.Answers)
		if err == nil && len(result.Undefined) > 0 {
			reply.Undefined, err = answersOf(limited, result.Undefined)
		}
		if err != nil || len(result.Answers) > 0 {
			return reply, err
		}
	case Why:
		proof, obstacles, err := state.Why(limited, goal, args...)
		if proof != nil {
			reply.Why = &Explanation{Holds: true}
			reply.Why.Proof, err = s.writer.ProofOf(limited, proof)
			return reply, err
		} else if err != nil {
			return nil, err
		}
		reply.Why = &Explanation{WhyNot: s.writer.WhyNotOf(obstacles)}
	case Watch:
		w, first, err := s.tracker.Watch(limited, goal, args...)
		if err == nil {
			reply.Answers, err = answersOf(limited, first.Added)
		}
		if err != nil {
			return nil, err
		}
		s.advance(ctx, first.Version, send) // others may have made versions since the request came
		s.lastWatch++
		s.watches.Add(s.lastWatch, w)
		reply.Version, reply.Watch = first.Version, s.lastWatch
	case Unwatch:
		if !s.watches.Remove(q.Watch) {
			return nil, fmt.Errorf("there is no watch %d", q.Watch)
		}
	case Plan:
		reply.Plan, err = s.plan(ctx, limited, q)
	case Refresh:
		err = s.tracker.Refresh(limited)
		s.CatchUp(ctx, send)
		reply.Version = s.present.Version()
	default: // it is Stats
		stats := state.Theory().Stats()
		reply.Stats = &Totals{stats.Resolutions, stats.Nodes}
	}
	if err == nil && goal != "" {
		s.warnOfSlips(goal, state)
	}
	return reply, err
}

// subject returns the state that a request asks about: a version, then what it supposes, and then its actions.
func (s *Session) subject(ctx context.Context, q *Request) (state *tracker.State, err error) {
	state = s.present
	if q.At != nil {
		state, err = s.tracker.At(ctx, *q.At)
	}
	if err == nil && !q.Suppose.empty() {
		state, err = state.Suppose(ctx, q.Suppose.list()...)
	}
	for i := 0; err == nil && i < len(q.After); i++ {
		state, err = state.After(ctx, q.After[i].Text, q.After[i].values()...)
	}
	return state, err
}

// plan searches from the present within the limited context, and monitors what it finds in place of the plan before.
func (s *Session) plan(ctx, limited context.Context, q *Request) (*report.Plan, error) {
	started, options := time.Now(), planner.Options{Search: q.Search, Optimal: q.Optimal}
	if s.options.Memory != nil {
		options.Memory = s.options.Memory.Bytes
	}
	plan, err := s.present.PlanWith(limited, options, q.Goal.Text, q.Goal.values()...)
	if err != nil {
		return nil, err
	}
	shown := s.writer.PlanOf(plan.Result, time.Since(started))
	if plan.Status == planner.Limit {
		shown.Reason = s.describe(ctx, plan.Stopped, q.Timeout)
	}
	s.unmonitor()
	if len(plan.Steps) > 0 {
		s.monitor = s.tracker.Monitor(plan)
	}
	return &shown, nil
}

// warnOfSlips warns of the likely slips in a goal, such as a misspelt predicate.
// That takes a look at every added clause, so it is done once for each predicate.
func (s *Session) warnOfSlips(text string, state *tracker.State) {
	goal, err := syntax.Parse(text, syntax.Pos{}, s.writer.Operators)
	if err != nil {
		return
	}
	goal = goal.AsGoal()
	known := len(s.checked)
	for _, part := range term.Conjuncts(goal.Term) {
		pred, _, _ := term.Callable(part)
		s.checked[pred] = true
	}
	if len(s.checked) > known {
		s.options.Warn(state.Theory().Warnings(goal))
	}
}
