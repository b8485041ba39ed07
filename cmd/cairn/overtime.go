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
	// lastCall is for the whole command. The rest of the second is for the system to take back its memory.
	lastCall = 750 * time.Millisecond
)

// An overtime is the time after the end of a context.
type overtime struct {
	began func() time.Time
	// overrun ends if the process goes on growing, which leaves no time at all.
	overrun context.Context
}

type overtimeKey struct{}

// withOvertime returns a context that remembers when it ended.
func withOvertime(ctx, overrun context.Context) context.Context {
	began := sync.OnceValue(time.Now)
	context.AfterFunc(ctx, func() { began() })
	return context.WithValue(ctx, overtimeKey{}, overtime{began, overrun})
}

// overtimeOf returns the overtime of a context that has ended.
func overtimeOf(ctx context.Context) overtime {
	if o, ok := ctx.Value(overtimeKey{}).(overtime); ok {
		return o
	}
	return overtime{time.Now, context.Background()}
}

// isPast reports whether a context ended so long ago.
func isPast(ctx context.Context, allowed time.Duration) bool {
	if ctx.Err() == nil {
		return false
	}
	o := overtimeOf(ctx)
	return time.Since(o.began()) >= allowed || o.overrun.Err() != nil
}

// extend returns a context that ends so long after another, for the same cause.
func extend(ctx context.Context, allowed time.Duration) (context.Context, context.CancelFunc) {
	extended, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() {
		o := overtimeOf(ctx)
		select {
		case <-time.After(allowed - time.Since(o.began())):
		case <-o.overrun.Done():
		case <-extended.Done():
		}
		cancel(context.Cause(ctx))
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
