package protocol

import (
	"context"
	"errors"
	"fmt"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file sends events. It takes the watches and the plan through each version, whoever made it.

// eventAt advances a watch to a state, and returns the event of that, or nil if its answers are the same.
func (s *Session) eventAt(ctx context.Context, watch int, state *tracker.State) (*Event, error) {
	change, err := s.watches.Advance(ctx, watch, state)
	if err != nil || change.Empty() {
		return nil, err
	}
	answers, err := answersOf(ctx, change.Added, change.Removed)
	if err != nil {
		return nil, err
	}
	added := len(change.Added)
	return &Event{Kind: Change, Watch: watch, Version: state.Version(), Added: answers[:added:added], Removed: answers[added:]}, nil
}

// News returns a channel that receives when a shared journal has brought changes or has been lost, so that it is time
// for [Session.CatchUp]. It does so until the context ends. Without such a journal it is nil.
func (s *Session) News(ctx context.Context) <-chan struct{} {
	if !s.shared {
		return nil
	}
	news := make(chan struct{})
	go func() {
		for lost := false; ; {
			now := s.tracker.Now()
			select {
			case news <- struct{}{}:
			case <-ctx.Done():
				return
			}
			if lost {
				return
			}
			for _, err := range s.tracker.Versions(ctx, now) {
				lost = err != nil && ctx.Err() == nil && !errors.Is(err, tracker.ErrUnavailable)
				if lost {
					s.lost.Store(&err)
				}
				break
			}
		}
	}()
	return news
}

// CatchUp sends the events of the versions that others have made. If [Session.News] has found
// the journal lost, it ends the watches and the plan, which would otherwise wait for ever.
func (s *Session) CatchUp(ctx context.Context, send func(Message)) {
	lost := s.lost.Swap(nil)
	if !s.shared && s.tracker.Stale() != nil { // a file does not say by itself what became of an uncertain change
		_ = s.tracker.Refresh(ctx) // if that fails, the tracker stays stale
	}
	s.stale = s.tracker.Stale() != nil // before the state is read, since Stale vouches only for later ones
	if now := s.tracker.Now(); s.isFollowing() {
		s.advance(ctx, now.Version(), send)
	} else {
		s.present = now
	}
	if lost != nil {
		s.endAll(ctx, *lost, send)
	}
}

func (s *Session) isFollowing() bool { return s.watches.Len() > 0 || s.monitor != nil }

// advance sends the events of each version up to one. If some are out of reach, they come as one change.
func (s *Session) advance(ctx context.Context, version int64, send func(Message)) {
	if version <= s.present.Version() {
		return
	}
	limits := limiter{session: s}
	defer limits.stop()
	for state, err := range s.tracker.Versions(ctx, s.present) {
		if err != nil {
			state = s.tracker.Now()
		}
		s.notify(ctx, &limits, state, send)
		if state.Version() >= version {
			return
		}
	}
}

// notify sends the events of a version. A watch or a plan that cannot be followed ends, with an event that says why.
func (s *Session) notify(ctx context.Context, limits *limiter, state *tracker.State, send func(Message)) {
	version := state.Version()
	if version <= s.present.Version() {
		return
	}
	s.present = state
	for _, watch := range s.watches.Due(limits.start(ctx, 0), state) {
		event, err := s.eventAt(limits.start(ctx, 0), watch, state)
		if err != nil {
			s.watches.Remove(watch)
			send(s.ended(ctx, WatchEnded, watch, err))
		} else if event != nil {
			send(event)
		}
	}
	if s.monitor == nil {
		return
	}
	switch r, err := s.monitor.Check(limits.start(ctx, 0), state); {
	case err != nil:
		send(s.ended(ctx, PlanEnded, 0, err))
		s.unmonitor()
	case r.Done:
		send(&Event{Kind: PlanDone, Version: version})
		s.unmonitor()
	case r.News && r.Broken != nil:
		event := &Event{Kind: PlanBroken, Version: version, Step: r.Step, Constraint: r.Broken.Constraint, Because: textsOf(r.Broken.Because)}
		if action := r.Broken.Action; action.Term() != nil {
			event.Action = action.String()
		}
		send(event)
	}
}

func (s *Session) ended(ctx context.Context, kind EventKind, watch int, cause error) *Event {
	return &Event{Kind: kind, Watch: watch, Version: s.present.Version(), Error: s.describe(ctx, cause, 0)}
}

func (s *Session) endAll(ctx context.Context, cause error, send func(Message)) {
	warning := syntax.Errorf(syntax.Pos{}, "%w", cause)
	if journal, ok := s.tracker.Journal().(fmt.Stringer); ok {
		warning.Pos.File = journal.String()
	}
	s.options.Warn([]*syntax.Error{warning})
	for _, watch := range s.watches.Keys() {
		send(s.ended(ctx, WatchEnded, watch, cause))
	}
	if s.monitor != nil {
		send(s.ended(ctx, PlanEnded, 0, cause))
	}
	s.Close()
}

func (s *Session) unmonitor() {
	if s.monitor != nil {
		s.monitor.Stop()
		s.monitor = nil
	}
}
