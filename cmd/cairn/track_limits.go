package main

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file applies --timeout and --memory to cairn track, where they end a request and not the run.

// whileOpening returns the context for reading the scenario and the journal, which ends the run
// if they do not fit in memory. Calling opened lifts that limit.
func (s *tracking) whileOpening(ctx context.Context) (_ context.Context, opened func()) {
	const trees = 3 // for changes, questions and plans
	s.budget = s.memory / 2 / trees
	ctx, stop := s.withMemory(ctx)
	release := s.enforce(ctx)
	return ctx, func() {
		release()
		stop(nil)
	}
}

// checkpointLimit keeps the copies of a checkpoint that is being saved within the room that is left for garbage.
func (s *tracking) checkpointLimit() tracker.Option {
	return tracker.WithCheckpointLimit(int(min(s.memory/16, math.MaxInt32)))
}

// unopened returns the outcome of an error that came before the first request.
func (s *tracking) unopened(opening context.Context, err error) (outcome, error) {
	if opening.Err() == nil && !errors.Is(err, s.outgrown) {
		return badInput, err
	}
	s.log.Line("Stopped: %s.", whyStopped(opening, err))
	return unknown, nil
}

// forRequest returns the context of one piece of work, which ends after some time or when the memory is full.
func (s *tracking) forRequest(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if s.memory == 0 {
		return context.WithTimeout(ctx, timeout)
	}
	s.makeRoom() // if there is none, the work is stopped when it needs some
	ctx, stopClock := context.WithTimeout(ctx, timeout)
	ctx, stop := s.withMemory(ctx)
	return ctx, func() {
		stop(nil)
		stopClock()
	}
}

// makeRoom reports whether the memory has room for more facts.
func (s *tracking) makeRoom() bool { return s.guard.MakeRoom(s.task.Start.Shed) }

// whyCancelled returns the cause for which a request was stopped before its time was up.
func (s *tracking) whyCancelled() error {
	if s.memory == 0 || s.life.Err() != nil {
		return errInterrupted
	}
	return s.outgrown
}
