package main

import (
	"context"
	"sync"
	"time"
)

// This file is the grace period: a run must exit within a second of the end of its context.
//
// Most work returns soon after its context ends. But a read from a terminal, a write to a
// full pipe and one long step of a library do not, so each is done on a goroutine that can be abandoned.

// The times by which each stage must be over, all counted from the end of the context.
const (
	// searchGrace is for a search to hand in its best result.
	searchGrace = 500 * time.Millisecond
	// renderGrace is for the parts of a result that can be left out or cut short.
	renderGrace = 600 * time.Millisecond
	// commandGrace is for the whole command.
	commandGrace = 700 * time.Millisecond
)

// noticeGrace is the time after commandGrace in which to say that the run is abandoned.
// The rest of the second is for the system to take back the memory.
const noticeGrace = 100 * time.Millisecond

type endKey struct{}

// withEndTime returns a context that remembers when it ended, so that every later wait counts its grace from that one moment.
func withEndTime(ctx context.Context) context.Context {
	ended := sync.OnceValue(time.Now)
	context.AfterFunc(ctx, func() { ended() })
	return context.WithValue(ctx, endKey{}, ended)
}

// sinceEnd returns how long ago a context ended, or zero if it does not remember.
func sinceEnd(ctx context.Context) time.Duration {
	if ended, ok := ctx.Value(endKey{}).(func() time.Time); ok {
		return time.Since(ended())
	}
	return 0
}

// isPast reports whether a context ended at least the allowed time ago.
func isPast(ctx context.Context, allowed time.Duration) bool {
	return ctx.Err() != nil && sinceEnd(ctx) >= allowed
}

// extend returns a context that ends the allowed time after another, for the same cause.
func extend(ctx context.Context, allowed time.Duration) (context.Context, context.CancelFunc) {
	extended, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() {
		time.AfterFunc(allowed-sinceEnd(ctx), func() { cancel(context.Cause(ctx)) })
	})
	return extended, func() {
		release()
		cancel(nil)
	}
}

// await does some work that may not notice the end of its context. If it is still busy the allowed time after that end, it is abandoned.
func await[T any](ctx context.Context, allowed time.Duration, work func() (T, error)) (T, error) {
	var result, none T
	if isPast(ctx, allowed) {
		return none, context.Cause(ctx)
	}
	extended, cancel := extend(ctx, allowed)
	defer cancel()
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-extended.Done():
		return none, context.Cause(ctx)
	}
}
