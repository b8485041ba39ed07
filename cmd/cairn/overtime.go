package main

import (
	"context"
	"sync"
	"time"
)

// This file shares out the second that a run has left once its context has ended.
//
// Work that heeds its context needs none of this. But a read from a terminal, a write to a
// full pipe and one long step of a library do not, so each is done on a goroutine that can be abandoned.

// The times by which each stage must be over, all counted from the end of the context.
const (
	// patience is for a search to hand in its best result.
	patience = 500 * time.Millisecond
	// rendering is for the parts of a result that can be left out or cut short.
	rendering = 600 * time.Millisecond
	// lastCall is for the whole command.
	lastCall = 700 * time.Millisecond
)

// lastWords is the time after that in which to say so. The rest of the second is for the system to take back the memory.
const lastWords = 100 * time.Millisecond

type endKey struct{}

// withOvertime returns a context that remembers when it ended, so that all who wait after that share one allowance.
func withOvertime(ctx context.Context) context.Context {
	ended := sync.OnceValue(time.Now)
	context.AfterFunc(ctx, func() { ended() })
	return context.WithValue(ctx, endKey{}, ended)
}

// overtime returns how long ago a context ended, or zero if it does not remember.
func overtime(ctx context.Context) time.Duration {
	if ended, ok := ctx.Value(endKey{}).(func() time.Time); ok {
		return time.Since(ended())
	}
	return 0
}

// isPast reports whether a context ended so long ago.
func isPast(ctx context.Context, allowed time.Duration) bool {
	return ctx.Err() != nil && overtime(ctx) >= allowed
}

// extend returns a context that ends so long after another, for the same cause.
func extend(ctx context.Context, allowed time.Duration) (context.Context, context.CancelFunc) {
	extended, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() {
		time.AfterFunc(allowed-overtime(ctx), func() { cancel(context.Cause(ctx)) })
	})
	return extended, func() {
		release()
		cancel(nil)
	}
}

// await does some work that may not notice the end of its context. If it is still busy so long after that end, it is abandoned.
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
