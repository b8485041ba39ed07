package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"syscall"
	"time"

	"github.com/cairn/cairn/meta"
)

// This file ends a run early. Ctrl-C, --timeout and --memory all cancel one
// context, whose cause says which it was, and the command then shows what it has.

var errInterrupted = errors.New("interrupted")

// isLimit reports whether an error leaves the question open, rather than being the input's fault.
func isLimit(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || errors.Is(err, meta.ErrLimit) || errors.Is(err, meta.ErrUndefined))
}

// whyStopped words a limit. The context knows best why it was cancelled.
func whyStopped(ctx context.Context, err error) string {
	if cause := context.Cause(ctx); cause != nil {
		return cause.Error()
	}
	return strings.TrimPrefix(err.Error(), meta.ErrLimit.Error()+": ")
}

// interruptible returns a context that ends at the first Ctrl-C, so that the run
// can show what it has. A second Ctrl-C does not wait for that.
func interruptible() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel(errInterrupted)
		<-signals
		os.Exit(int(unknown))
	}()
	return ctx
}

// await does some work that may not notice the end of its context, such as reading
// from a terminal. If it is still busy a while after that end, it is abandoned.
func await[T any](ctx context.Context, patience time.Duration, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(patience):
		return none, context.Cause(ctx)
	}
}

// patience is how long a search that was told to stop has to hand in its best result.
const patience = 2 * time.Second

const (
	// headroom is the least garbage that is worth a collection. Most runs never make that much.
	headroom = 32 << 20
	// ampleRoom is the most garbage to put up with, until that is only a quarter of what is in use.
	ampleRoom = 384 << 20
)

// manageMemory paces the garbage collector for a short-lived command and, if
// limit is positive, calls stop when more than that many bytes are in use.
func manageMemory(limit int64, stop func()) {
	if limit > 0 {
		debug.SetMemoryLimit(max(limit, headroom)) // so that garbage does not double what was asked for
	}
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var review func(live int64)
	review = func(live int64) {
		if limit > 0 && live > limit {
			stop()
		}
		if os.Getenv("GOGC") == "" {
			const smallestHeap = 4 << 20 // the collector takes any heap to be at least this
			garbage := min(max(live, headroom), max(live/4, ampleRoom))
			debug.SetGCPercent(int(100 * garbage / max(live, smallestHeap)))
		}
		// The next collection finds this object unreachable, and so calls for the next review.
		runtime.AddCleanup(new(*byte), func(struct{}) {
			metrics.Read(sample)
			review(int64(sample[0].Value.Uint64()))
		}, struct{}{})
	}
	review(0)
}
