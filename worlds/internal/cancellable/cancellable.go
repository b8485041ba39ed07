// Package cancellable lets a context end the wait for work that takes no context of its own.
package cancellable

import (
	"context"
	"io"
	"time"
)

// Call returns the result of some work, or else the context's error once that has ended
// and a grace period has passed. The work is then left to finish in its own goroutine.
//
// The command has a wait of its own, since it cannot import this package, and shares one grace period among several calls.
func Call[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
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
	case <-time.After(grace):
		return none, ctx.Err()
	}
}

// Reader returns a reader that fails once the context has ended.
func Reader(ctx context.Context, r io.Reader) io.Reader { return reader{ctx, r} }

type reader struct {
	ctx context.Context
	r   io.Reader
}

func (c reader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
