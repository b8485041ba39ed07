package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/cairn/cairn/cmd/cairn/internal/memory"
)

// This file ends a run that has been told to stop and has not, whatever it is busy with.

// enforce has the run abandoned if it is still going when the grace period of a context is over,
// or at once if it overruns its memory. It returns a function that calls this off.
func (r *run) enforce(ctx context.Context) (release func()) {
	extended, cancel := extend(ctx, commandGrace)
	inTime := r.abandonAfter(extended, func() error { return context.Cause(ctx) })
	inRoom := r.abandonAfter(r.guard.Overrun.Next(), func() error { return r.errMemory })
	return func() {
		inTime()
		inRoom()
		cancel()
	}
}

func (r *run) abandonAfter(ctx context.Context, cause func() error) (stop func() bool) {
	return context.AfterFunc(ctx, func() {
		select {
		case r.overdue <- cause():
		default:
		}
	})
}

// abandon says why the run has ended, unless a stream is blocked.
func (r *run) abandon(args []string, cause error) {
	said := make(chan struct{})
	go func() {
		r.takeOver(args, cause)
		close(said)
	}()
	select {
	case <-said:
	case <-time.After(noticeGrace):
	}
}

// takeOver silences the run, and writes why it has ended. If it had written no result, the command is run again with a
// context that has ended already. That does no work, and writes the result of a limit in the command's own format.
func (r *run) takeOver(args []string, cause error) {
	stderr := r.log.Detach()
	if !r.out.Written() { // a stream that has been written to may be blocked, and Detach would wait for it
		again := newRun(strings.NewReader(""), r.out.Detach(), stderr)
		again.started, again.guard = r.started, new(memory.Guard)
		if !r.out.Written() { // the run may have written something just before it was detached
			ended, end := context.WithCancelCause(context.Background())
			end(cause)
			again.execute(ended, args)
			return
		}
	}
	fmt.Fprintf(stderr, "cairn: the output is incomplete: %v\n", cause)
	r.out.Detach()
}
