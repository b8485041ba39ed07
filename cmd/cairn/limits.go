package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/memory"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/worlds/tracker/protocol"
)

// This file ends a run early. Ctrl-C, --timeout and --memory all cancel one
// context, whose cause says which it was, and the command then shows what it has.

var errInterrupted = errors.New("interrupted")

// A memoryError is the cause of a context that --memory has ended. It has the value of the flag.
type memoryError string

func (e memoryError) Error() string {
	return fmt.Sprintf("the memory limit was reached (--memory %s)", string(e))
}

func (memoryError) Unwrap() error { return meta.ErrLimit }

// limits are what --timeout and --memory allow. Each is zero if it was not given.
type limits struct {
	timeout time.Duration
	// memory is the share of --memory that is left for data.
	memory int64
	// budget, unless it is zero, is how much of that share each tree may keep between goals.
	budget int64
	// errMemory is the error of work that --memory stops.
	errMemory memoryError
	guard     *memory.Guard
}

// read sets the limits, and starts to guard the memory of the process unless there is a guard already.
func (l *limits) read(c *cli.Context) (err error) {
	if c.IsSet("timeout") || c.String("timeout") != "" { // it may have a default
		var ok bool
		l.timeout, ok = protocol.ParseTimeout(c.String("timeout"))
		if !ok {
			return usageError("give a time above zero, such as 500ms, 30s or 5m", "--timeout cannot be %q", c.String("timeout"))
		}
	}
	var size int64
	if c.IsSet("memory") {
		size, err = parseSize(c.String("memory"))
		if err != nil {
			return err
		}
		l.errMemory = memoryError(c.String("memory"))
		if size < memory.Least {
			size = memory.Least
			l.errMemory += memoryError(fmt.Sprintf(", raised to the least, %dMiB", size>>20))
		}
	}
	l.memory = memory.Usable(size)
	if l.guard == nil {
		l.guard = memory.Manage(size)
	}
	return nil
}

// withLimits returns a context that ends at either limit, with the time counted from now.
func (l *limits) withLimits(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	stopClock := func() {}
	if l.timeout > 0 {
		ctx, stopClock = context.WithTimeoutCause(ctx, l.timeout, fmt.Errorf("the time limit was reached (--timeout %v)", l.timeout))
	}
	ctx, stop := l.withMemory(ctx)
	return withEndTime(ctx), func(cause error) {
		stop(cause)
		stopClock()
	}
}

// withMemory returns a context that ends when the memory is full.
func (l *limits) withMemory(parent context.Context) (context.Context, context.CancelCauseFunc) {
	ctx, stop := context.WithCancelCause(parent)
	if l.memory == 0 {
		return ctx, stop
	}
	release := context.AfterFunc(l.guard.Full.Next(), func() { stop(l.errMemory) })
	return ctx, func(cause error) {
		release()
		stop(cause)
	}
}

// isLimit reports whether an error leaves the question open, rather than being the input's fault.
func isLimit(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || meta.IsLimit(err))
}

// whyStopped words a limit: the cause of the context if that has ended, or else the error.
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
