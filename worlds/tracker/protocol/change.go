package protocol

import (
	"cmp"
	"context"
	"slices"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file carries out changes. A change is first written, which checks it and makes it durable, and then
// announced, which brings the watches up to date. The two use different trees, so in a burst they run side by side.

// A result is what became of a change.
type result struct {
	*Request
	base      *tracker.State // the present when its batch was checked
	state     *tracker.State
	retracted []string
	err       error
}

func (s *Session) change(ctx context.Context, requests []*Request, send func(Message)) {
	size := 16 // of a batch: small, so that announcing starts soon
	if s.tracker.Journal() != nil {
		size = 1024 // large, since each batch waits for a disk or a server
	}
	if len(requests) <= size {
		s.announce(ctx, s.write(ctx, requests), send)
		return
	}
	written := make(chan []result, len(requests)/size+1)
	go func() {
		defer close(written)
		for batch := range slices.Chunk(requests, size) {
			if ctx.Err() == nil {
				written <- s.write(ctx, batch)
			}
		}
	}()
	for results := range written {
		s.announce(ctx, results, send)
	}
}

// goesAlone reports whether a change is a batch by itself, so that its own timeout can bound the wait for a server too.
func (s *Session) goesAlone(q *Request) bool { return s.shared && q.Timeout > 0 }

// write makes some changes durable together.
func (s *Session) write(ctx context.Context, requests []*Request) []result {
	if s.goesAlone(requests[0]) {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, requests[0].Timeout)
		defer cancel()
	}
	results, base := make([]result, len(requests)), s.tracker.Now()
	limits := limiter{session: s}
	defer limits.stop()
	unwritten := s.tracker.Batch(ctx, func(b *tracker.Batch) error {
		base = s.tracker.Now()
		for i, q := range requests {
			ctx := limits.start(ctx, q.Timeout)
			switch r := &results[i]; {
			case (q.Op != Update || len(q.Add) > 0) && !s.makeRoom():
				r.err = s.options.Memory.Err
			case q.Op == Do:
				r.state, r.err = b.Do(ctx, q.Action.Text, q.Action.values()...)
			case q.Op == Update:
				r.state, r.err = b.Update(ctx, q.list()...)
			default:
				var retracted []tracker.Value
				r.state, retracted, r.err = b.Observe(ctx, q.list()...)
				r.retracted = textsOf(retracted)
			}
		}
		return nil
	})
	for i, q := range requests {
		r := &results[i]
		r.Request, r.base, r.err = q, base, cmp.Or(unwritten, r.err) // a refusal may rest on a change that was not written
	}
	return results
}

// announce sends the events of what others changed before a batch, and then the events and the reply of each of its changes.
func (s *Session) announce(ctx context.Context, results []result, send func(Message)) {
	limits := limiter{session: s}
	defer limits.stop()
	s.stale = s.tracker.Stale() != nil
	if s.isFollowing() {
		s.advance(ctx, results[0].base.Version(), send)
	}
	for _, r := range results {
		reply := &Reply{Retracted: r.retracted}
		if r.err == nil {
			s.notify(ctx, &limits, r.state, send)
			reply.Version = r.state.Version()
		}
		send(s.finish(ctx, r.Request, reply, r.err))
	}
}
