package main

import (
	"context"
	"errors"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file sends the events of other trackers' changes. The tracker takes those in at any moment, so the
// conversation has a present of its own: the last version whose events have been sent. Questions are asked of that.

// listen returns a channel that has nil when the tracker has moved on, and at last the reason why it no longer will.
func (s *tracking) listen(ctx context.Context) <-chan error {
	if !s.shared {
		return nil
	}
	news := make(chan error)
	go func() {
		for err := error(nil); ; {
			now := s.tracker.Now()
			select {
			case news <- err:
			case <-ctx.Done():
				return
			}
			if err != nil {
				return
			}
			for _, err = range s.tracker.Versions(ctx, now) {
				break
			}
			if errors.Is(err, tracker.ErrUnavailable) {
				err = nil
			}
		}
	}()
	return news
}

// catchUp brings the present up to the tracker's.
func (s *tracking) catchUp(ctx context.Context) {
	if !s.shared && s.tracker.Stale() != nil { // a file does not say by itself what became of an uncertain change
		_ = s.tracker.Refresh(ctx) // if that fails, the tracker stays stale
	}
	s.stale = s.tracker.Stale() != nil // first, since it speaks only of the states from now on
	if now := s.tracker.Now(); s.isFollowing() {
		s.advance(ctx, now.Version())
	} else {
		s.present = now
	}
}

func (s *tracking) isFollowing() bool { return len(s.watches) > 0 || s.monitor != nil }

// advance sends the events of each version up to one. If some are out of reach, they come as one change.
func (s *tracking) advance(ctx context.Context, version int64) {
	if version <= s.present.Version() {
		return
	}
	timer := timer{begin: s.forRequest}
	defer timer.stop()
	for state, err := range s.tracker.Versions(ctx, s.present) {
		if err != nil {
			state = s.tracker.Now()
		}
		if s.notify(ctx, &timer, state); state.Version() >= version {
			return
		}
	}
}

// abandon ends the watches and the plan, which would otherwise wait for ever without a word.
func (s *tracking) abandon(cause error) {
	s.warn([]*syntax.Error{syntax.Errorf(syntax.Pos{File: s.journal}, "%w", cause)})
	for _, w := range s.watches {
		s.endWatch(w, cause)
	}
	if s.watches = nil; s.monitor != nil {
		s.endPlan(cause)
	}
}
