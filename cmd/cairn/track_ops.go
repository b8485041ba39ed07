package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file answers the requests of cairn track that change nothing.

// answer replies to a request that is not a change.
func (s *tracking) answer(ctx context.Context, q *request) {
	s.catchUp(ctx)
	limited, cancel := s.forRequest(ctx, cmp.Or(q.timeout, s.timeout))
	defer cancel()
	err := q.fault
	if err == nil && q.op == "refresh" {
		err = s.tracker.Refresh(limited)
		s.catchUp(ctx) // events do not count against the request's time
	}
	if err == nil {
		err = s.ask(limited, q, s.reply(q, true))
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
		s.advance(s.life, first.Version) // which other trackers may have brought since the request came
		s.lastWatch++
		s.watches = append(s.watches, watch{w, s.lastWatch})
		s.reply(q, true).number("version", first.Version).number("watch", int64(s.lastWatch)).answers("answers", first.Added)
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
	case "stats":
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
	goal = goal.AsGoal()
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
	if state = s.present; q.at != nil {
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
			Proof *report.Proof `json:"proof"`
		}{s.task.ProofOf(proof)})
	} else if err != nil {
		return err
	}
	s.doubt(q, state)
	return reply.flag("holds", false).merge(s.task.WhyNotOf(found))
}

func (s *tracking) plan(ctx context.Context, q *request, state *tracker.State, reply *message) error {
	s.started, q.planning.Memory = time.Now(), s.memory
	plan, err := state.PlanWith(ctx, q.planning, q.goal.text, q.goal.args...)
	if err != nil {
		return err
	}
	s.doubt(q, state)
	shown := s.task.PlanOf(plan.Result, time.Since(s.started))
	if plan.Status == planner.Limit {
		shown.Reason = s.describe(plan.Stopped, q.timeout)
	}
	if s.unmonitor(); len(plan.Steps) > 0 {
		s.monitor = s.tracker.Monitor(plan)
	}
	return reply.merge(shown)
}

func (s *tracking) refuse(q *request, err error) {
	m, hint := s.reply(q, false).text("error", s.describe(err, q.timeout)), faultOf(err).Hint
	switch refusal, refused := errors.AsType[*tracker.Refusal](err); {
	case refused && refusal.Unknown:
		hint = s.task.SuggestAction(refusal.Action.Term())
	case refused:
		m.reasons(refusal)
	case errors.Is(err, tracker.ErrUncertain):
		m.text("status", "uncertain")
		hint = "once any later change is accepted, even an empty update, a query shows whether it was"
	case errors.Is(err, tracker.ErrUnavailable):
		m.text("status", "unavailable")
	case meta.IsLimit(err):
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
	case errors.Is(err, tracker.ErrUncertain), errors.Is(err, tracker.ErrUnavailable): // which say more than that time ran out
		waited := fmt.Sprint("waited ", cmp.Or(timeout, s.timeout))
		return strings.NewReplacer(context.DeadlineExceeded.Error(), waited, context.Canceled.Error(), errInterrupted.Error()).Replace(err.Error())
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("the time limit of %v was reached", cmp.Or(timeout, s.timeout))
	case errors.Is(err, context.Canceled):
		return s.whyCancelled().Error()
	}
	return err.Error()
}
