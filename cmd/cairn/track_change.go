package main

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file carries out the changes of cairn track, and sends their events.
//
// A change is first written, which checks it and makes it durable, and then announced, which brings
// the watches up to date. The two use different trees, so in a burst they run side by side.

// A result is what became of a change.
type result struct {
	*request
	base      *tracker.State // in which its batch was judged
	state     *tracker.State
	retracted []tracker.Value
	err       error
}

func (s *tracking) change(ctx context.Context, requests []*request) {
	if len(requests) <= s.batch {
		s.announce(ctx, s.write(ctx, requests))
		return
	}
	written := make(chan []result, len(requests)/s.batch+1)
	go func() {
		defer close(written)
		for batch := range slices.Chunk(requests, s.batch) {
			if ctx.Err() == nil {
				written <- s.write(ctx, batch)
			}
		}
	}()
	for results := range written {
		s.announce(ctx, results)
	}
}

// goesAlone reports whether a change is a batch by itself, so that its own timeout can bound the wait for a server too.
func (s *tracking) goesAlone(q *request) bool { return s.shared && q.timeout > 0 }

// write makes some changes durable together.
func (s *tracking) write(ctx context.Context, requests []*request) []result {
	if s.goesAlone(requests[0]) {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, requests[0].timeout)
		defer cancel()
	}
	results, base := make([]result, len(requests)), s.tracker.Now()
	timer := timer{begin: s.forRequest}
	defer timer.stop()
	unwritten := s.tracker.Batch(ctx, func(b *tracker.Batch) error {
		base = s.tracker.Now()
		for i, q := range requests {
			ctx := timer.start(ctx, cmp.Or(q.timeout, s.timeout))
			switch r := &results[i]; {
			case (q.op != "update" || q.adds) && !s.makeRoom():
				r.err = s.outgrown
			case q.op == "do":
				r.state, r.err = b.Do(ctx, q.action.text, q.action.args...)
			case q.op == "update":
				r.state, r.err = b.Update(ctx, q.edits...)
			default:
				r.state, r.retracted, r.err = b.Observe(ctx, q.edits...)
			}
		}
		return nil
	})
	for i, q := range requests {
		r := &results[i]
		r.request, r.base, r.err = q, base, cmp.Or(unwritten, r.err) // a refusal may rest on a change that was not written
	}
	return results
}

// announce sends the events and the reply of each change.
func (s *tracking) announce(ctx context.Context, results []result) {
	timer := timer{begin: s.forRequest}
	defer timer.stop()
	if s.stale = s.tracker.Stale() != nil; s.isFollowing() {
		s.advance(ctx, results[0].base.Version())
	}
	for _, r := range results {
		if r.err != nil {
			s.refuse(r.request, r.err)
			continue
		}
		s.notify(ctx, &timer, r.state)
		m := s.reply(r.request, true).number("version", r.state.Version())
		if r.op == "observe" {
			m.values("retracted", r.retracted)
		}
		s.send()
	}
}

// A watch is one that the client has asked for, with its number.
type watch struct {
	*tracker.Watch
	number int
}

// notify sends the events of a version. A watch or a plan that cannot be followed ends, with an event that says why.
func (s *tracking) notify(ctx context.Context, timer *timer, state *tracker.State) {
	if state.Version() <= s.present.Version() {
		return
	}
	s.present = state
	s.watches = slices.DeleteFunc(s.watches, func(w watch) bool {
		change, err := w.Advance(timer.start(ctx, s.timeout), state)
		if err != nil {
			s.endWatch(w, err)
		} else if !change.Empty() {
			s.event("change").number("watch", int64(w.number)).number("version", state.Version()).
				answers("added", change.Added).answers("removed", change.Removed)
			s.send()
		}
		return err != nil
	})
	if s.monitor != nil {
		s.notifyOfPlan(timer.start(ctx, s.timeout), state)
	}
}

func (s *tracking) notifyOfPlan(ctx context.Context, state *tracker.State) {
	switch report, err := s.monitor.Check(ctx, state); {
	case err != nil:
		s.endPlan(err)
	case report.Done:
		s.event("plan_done").number("version", state.Version())
		s.send()
		s.unmonitor()
	case report.News && report.Broken != nil:
		m := s.event("plan_broken").number("version", state.Version()).number("step", int64(report.Step))
		if action := report.Broken.Action; action.Term() != nil {
			m.text("action", action.String())
		}
		m.reasons(report.Broken)
		s.send()
	}
}

func (s *tracking) endWatch(w watch, cause error) {
	s.event("watch_ended").number("watch", int64(w.number)).number("version", s.present.Version()).text("error", s.describe(cause, s.timeout))
	s.send()
}

func (s *tracking) endPlan(cause error) {
	s.event("plan_ended").number("version", s.present.Version()).text("error", s.describe(cause, s.timeout))
	s.send()
	s.unmonitor()
}

func (s *tracking) unmonitor() {
	if s.monitor != nil {
		s.monitor.Stop()
		s.monitor = nil
	}
}

// A timer limits one piece of work after another. A context costs as much as a small piece,
// so those that start within a thousandth of their time of each other share one.
type timer struct {
	begin   func(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc)
	ctx     context.Context
	cancel  context.CancelFunc
	limit   time.Duration
	started time.Time
}

func (t *timer) start(parent context.Context, limit time.Duration) context.Context {
	if limit != t.limit || time.Since(t.started) > limit/1000 || t.ctx.Err() != nil {
		t.stop()
		t.ctx, t.cancel = t.begin(parent, limit)
		t.limit, t.started = limit, time.Now()
	}
	return t.ctx
}

func (t *timer) stop() {
	if t.cancel != nil {
		t.cancel()
	}
}
