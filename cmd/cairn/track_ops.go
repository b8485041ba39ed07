package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file carries out the requests of cairn track.

// A watch is one that the client has asked for, with its number.
type watch struct {
	*tracker.Watch
	number int
}

// change makes some changes durable together, and only then sends the events and the reply of each.
func (s *tracking) change(ctx context.Context, requests []*request) {
	type result struct {
		state     *tracker.State
		retracted []tracker.Value
		err       error
	}
	results := make([]result, len(requests))
	unwritten := s.tracker.Batch(ctx, func(b *tracker.Batch) error {
		for i, q := range requests {
			ctx, cancel := s.limited(ctx, q)
			switch r := &results[i]; q.op {
			case "do":
				r.state, r.err = b.Do(ctx, q.action.text, q.action.args...)
			case "update":
				r.state, r.err = b.Update(ctx, q.edits...)
			default:
				r.state, r.retracted, r.err = b.Observe(ctx, q.edits...)
			}
			cancel()
		}
		return nil
	})
	for i, q := range requests {
		r := results[i]
		if err := cmp.Or(unwritten, r.err); err != nil { // a refusal may rest on a change that was not written
			s.refuse(q, err)
			continue
		}
		s.notify(ctx, r.state)
		m := s.reply(q, true).number("version", r.state.Version())
		if q.op == "observe" {
			m.values("retracted", r.retracted)
		}
		s.send()
	}
}

// notify sends the events of a version. A watch or a plan that cannot be followed ends, with an event that says why.
func (s *tracking) notify(ctx context.Context, state *tracker.State) {
	if len(s.watches) == 0 && s.monitor == nil {
		return
	}
	limited, cancel := context.WithTimeout(ctx, s.timeout)
	defer func() { cancel() }()
	s.watches = slices.DeleteFunc(s.watches, func(w watch) bool {
		change, err := w.Advance(limited, state)
		if err != nil {
			s.event("watch_ended").number("watch", int64(w.number)).number("version", state.Version()).text("error", s.describe(err, s.timeout))
			s.send()
			cancel()
			limited, cancel = context.WithTimeout(ctx, s.timeout) // the others are not to blame
		} else if !change.Empty() {
			s.event("change").number("watch", int64(w.number)).number("version", state.Version()).
				answers("added", change.Added).answers("removed", change.Removed)
			s.send()
		}
		return err != nil
	})
	if s.monitor != nil {
		s.notifyOfPlan(limited, state)
	}
}

func (s *tracking) notifyOfPlan(ctx context.Context, state *tracker.State) {
	switch report, err := s.monitor.Check(ctx, state); {
	case err != nil:
		s.event("plan_ended").number("version", state.Version()).text("error", s.describe(err, s.timeout))
		s.unmonitor()
	case report.Done:
		s.event("plan_done").number("version", state.Version())
		s.unmonitor()
	case report.News && report.Broken != nil:
		m := s.event("plan_broken").number("version", state.Version()).number("step", int64(report.Step))
		if action := report.Broken.Action; action.Term() != nil {
			m.text("action", action.String())
		}
		m.reasons(report.Broken)
	default:
		return
	}
	s.send()
}

func (s *tracking) unmonitor() {
	if s.monitor != nil {
		s.monitor.Stop()
		s.monitor = nil
	}
}

// answer replies to a request that is not a change.
func (s *tracking) answer(ctx context.Context, q *request) {
	ctx, cancel := s.limited(ctx, q)
	defer cancel()
	err := q.fault
	if err == nil {
		err = s.ask(ctx, q, s.reply(q, true))
	}
	if err != nil {
		s.refuse(q, err)
	} else {
		s.send()
	}
}

func (s *tracking) ask(ctx context.Context, q *request, reply *message) error {
	state, err := s.subject(ctx, q)
	if err != nil {
		return err
	}
	reply.number("version", state.Version())
	switch q.op {
	case "query":
		result, err := state.Query(ctx, q.limit, q.goal.text, q.goal.args...)
		if err != nil {
			return err
		}
		if len(result.Answers) == 0 {
			s.doubt(q, state)
		}
		if reply.answers("answers", result.Answers).flag("complete", result.Complete); len(result.Undefined) > 0 {
			reply.answers("undefined", result.Undefined)
		}
	case "watch":
		w, first, err := s.tracker.Watch(ctx, q.goal.text, q.goal.args...)
		if err != nil {
			return err
		}
		s.doubt(q, state)
		s.lastWatch++
		s.watches = append(s.watches, watch{w, s.lastWatch})
		reply.number("watch", int64(s.lastWatch)).answers("answers", first.Added)
	case "unwatch":
		i := slices.IndexFunc(s.watches, func(w watch) bool { return w.number == q.watch })
		if i < 0 {
			return fmt.Errorf("there is no watch %d", q.watch)
		}
		s.watches = slices.Delete(s.watches, i, i+1)
	case "why":
		return s.why(ctx, q, state, reply)
	case "plan":
		return s.plan(ctx, q, state, reply)
	default:
		stats := state.Theory().Stats()
		reply.number("resolutions", stats.Resolutions).number("nodes", stats.Nodes)
	}
	return nil
}

// doubt warns of the likely slips in a request's goal, such as a misspelt predicate.
// That takes a look at every added clause, so it is done once for each predicate.
func (s *tracking) doubt(q *request, state *tracker.State) {
	goal, err := syntax.Parse(q.goal.text, syntax.Pos{}, s.task.Operators)
	if err != nil {
		return // a plan may have no goal of its own
	}
	known := len(s.doubted)
	for _, part := range term.Conjuncts(goal.Term) {
		pred, _, _ := term.Callable(part)
		s.doubted[pred] = true
	}
	if len(s.doubted) > known {
		s.warn(slices.DeleteFunc(state.Theory().Warnings(goal), s.warned.of))
	}
}

// subject returns the state that a request asks about: a version, then what it supposes, and then its actions.
func (s *tracking) subject(ctx context.Context, q *request) (state *tracker.State, err error) {
	if state = s.tracker.Now(); q.at != nil {
		state, err = s.tracker.At(ctx, *q.at)
	}
	if err == nil && len(q.edits) > 0 {
		state, err = state.Suppose(ctx, q.edits...)
	}
	for i := 0; err == nil && i < len(q.after); i++ {
		state, err = state.After(ctx, q.after[i].text, q.after[i].args...)
	}
	return state, err
}

func (s *tracking) why(ctx context.Context, q *request, state *tracker.State, reply *message) error {
	proof, found, err := state.Why(ctx, q.goal.text, q.goal.args...)
	if proof != nil {
		return reply.flag("holds", true).merge(struct {
			Proof *step `json:"proof"`
		}{s.task.unfold(proof)})
	} else if err != nil {
		return err
	}
	s.doubt(q, state)
	obstacles := s.task.obstacles(found)
	return reply.flag("holds", false).merge(struct {
		Because   []string   `json:"because"`
		Obstacles []obstacle `json:"obstacles"`
	}{each(obstacles, func(o obstacle) string { return o.Goal }), obstacles})
}

func (s *tracking) plan(ctx context.Context, q *request, state *tracker.State, reply *message) error {
	s.started, q.planning.Memory = time.Now(), s.memory
	plan, err := state.PlanWith(ctx, q.planning, q.goal.text, q.goal.args...)
	if err != nil {
		return err
	}
	s.doubt(q, state)
	a := attempt{Result: plan.Result, task: s.task, work: s.searchWorkOf(plan.Stats)}
	if plan.Status == planner.Limit {
		a.stopped = s.describe(plan.Stopped, q.timeout)
	}
	if s.unmonitor(); len(plan.Steps) > 0 {
		s.monitor = s.tracker.Monitor(plan)
	}
	return reply.merge(a.encode())
}

func (s *tracking) refuse(q *request, err error) {
	m, hint := s.reply(q, false).text("error", s.describe(err, q.timeout)), faultOf(err).Hint
	if refusal, ok := errors.AsType[*tracker.Refusal](err); ok && refusal.Unknown {
		hint = s.task.suggestAction(refusal.Action.Term())
	} else if ok {
		m.reasons(refusal)
	} else if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) || isLimit(context.Background(), err) {
		m.text("status", "limit")
	}
	if hint != "" {
		m.text("hint", hint)
	}
	s.send()
}

// describe words the error of a request, which may have had a timeout of its own.
func (s *tracking) describe(err error, timeout time.Duration) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("the time limit of %v was reached", cmp.Or(timeout, s.timeout))
	case errors.Is(err, context.Canceled):
		return errInterrupted.Error()
	}
	return err.Error()
}
