package jetstream

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/internal/cancellable"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file makes requests of the server, and sorts their failures into transient ones, which are tried again, and final ones.
// The NATS client holds its lock while it dials and writes, so any call to it may outlast a deadline, and goes through [cancellable.Call].

const (
	replyTimeout = 2 * time.Second       // a cluster without a leader sends no reply at all
	retryDelay   = 50 * time.Millisecond // the wait between two tries
	// damageDelay is how long damage must be reported before it is believed. A server that is
	// stopping denies having its streams, and a new leader may answer before it has caught up.
	damageDelay = 3 * time.Second
)

// A transient is a failure that may go away by itself, as when a server restarts.
type transient struct{ reason string }

func (a transient) Error() string { return a.reason }

var (
	errDisconnected = transient{"there is no connection to the server"}
	errSilent       = transient{"the server does not answer"}
	errNoStream     = transient{"no server answers for the stream"}
	errTimeout      = errors.New("the journal's timeout has passed")
)

func isTransient(err error) bool {
	_, ok := errors.AsType[transient](err)
	return ok
}

// requestWithRetries makes a request until it is answered, within the journal's timeout.
func requestWithRetries[T any](ctx context.Context, j *Journal, try func(context.Context) (T, error)) (answer T, err error) {
	err = j.retry(ctx, func(ctx context.Context) (err error) {
		answer, err = request(ctx, j, try)
		return err
	})
	return answer, err
}

// retry is retryUntilDone within the journal's timeout.
func (j *Journal) retry(ctx context.Context, try func(context.Context) error) error {
	ctx, cancel := j.withTimeout(ctx)
	defer cancel()
	return j.retryUntilDone(ctx, func() error { return try(ctx) })
}

// withTimeout returns a context that also ends after the journal's timeout, and with its lifetime.
func (j *Journal) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeoutCause(ctx, j.timeout, errTimeout)
	stop := context.AfterFunc(j.lifetime, cancel)
	return ctx, func() { stop(); cancel() }
}

// retryUntilDone tries something until it succeeds, fails for good, or the context ends.
func (j *Journal) retryUntilDone(ctx context.Context, try func() error) error {
	var reason error = errSilent
	for lastTransient := time.Now(); ctx.Err() == nil; sleep(ctx, retryDelay) {
		switch err := try(); {
		case err != nil && ctx.Err() != nil: // it was cut short, and the reason before says more
		case isTransient(err):
			reason, lastTransient = err, time.Now()
		case errors.Is(err, tracker.ErrDamaged) && time.Since(lastTransient) < damageDelay:
			reason = err
		default:
			return err
		}
	}
	return j.giveUp(ctx, tracker.ErrUnavailable, reason)
}

// giveUp returns the error of work whose context has ended. kind is ErrUnavailable or ErrUncertain, and reason is the last failure.
func (j *Journal) giveUp(ctx context.Context, kind, reason error) error {
	switch ended := context.Cause(j.lifetime); {
	case ended != nil && errors.Is(kind, tracker.ErrUnavailable):
		return ended // trying again is no use
	case ended != nil:
		return fmt.Errorf("%w: %w", kind, ended)
	case errors.Is(context.Cause(ctx), errTimeout):
		return fmt.Errorf("%w: %s (waited %v)", kind, reason.Error(), j.timeout)
	}
	return fmt.Errorf("%w: %s (%w)", kind, reason.Error(), ctx.Err())
}

func sleep(ctx context.Context, length time.Duration) {
	select {
	case <-time.After(length):
	case <-ctx.Done():
	}
}

// request makes one try, and waits for its reply no longer than replyTimeout or the present session.
func request[T any](ctx context.Context, j *Journal, try func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, replyTimeout)
	defer cancel()
	defer context.AfterFunc(*j.session.Load(), cancel)()
	answer, err := cancellable.Call(ctx, 0, func() (answer T, err error) {
		if !j.conn.Load().IsConnected() {
			return answer, errDisconnected
		}
		return try(ctx)
	})
	if errors.Is(err, context.DeadlineExceeded) {
		brief, cancel := context.WithTimeout(j.lifetime, retryDelay)
		defer cancel()
		if complaint := j.permissionError(brief); errors.Is(complaint, nats.ErrPermissionViolation) {
			if !j.opened.Load() {
				return answer, complaint
			}
			return answer, transient{complaint.Error()}
		}
	}
	return answer, j.classify(err)
}

// classify rewords the error of a request, and makes it a transient if it may go away.
func (j *Journal) classify(err error) error {
	const maxBytesRequired = 10113
	if refusal, ok := errors.AsType[*js.APIError](err); ok {
		if j.isTemporary(refusal) {
			return transient{refusal.Description}
		}
		if refusal.ErrorCode == maxBytesRequired {
			return errors.New("the account requires max_bytes of every stream: give the world a size, with --max-bytes or Options.MaxBytes")
		}
		return fmt.Errorf("the server refuses: %s", refusal.Description)
	}
	switch {
	case errors.Is(err, nats.ErrNoResponders), errors.Is(err, js.ErrNoStreamResponse):
		return errNoStream
	case errors.Is(err, nats.ErrMaxPayload):
		return errTooLarge
	case errors.Is(err, nats.ErrReconnectBufExceeded):
		return errDisconnected
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled), errors.Is(err, nats.ErrDisconnected),
		errors.Is(err, nats.ErrConnectionClosed), isNetwork(err):
		return errSilent
	}
	return err
}

// isTemporary recognises the errors of a server that is stopping, and of a cluster between leaders.
func (j *Journal) isTemporary(refusal *js.APIError) bool {
	const noPeers, serverFull, unavailable = 10005, 10023, 503
	switch {
	case strings.HasPrefix(refusal.Description, "maximum"): // a limit of the stream has the same code as a store that has closed
		return false
	case j.clustered:
		return refusal.Code >= 500 || refusal.ErrorCode == noPeers
	}
	return refusal.Code == unavailable && refusal.ErrorCode != serverFull
}

func isNetwork(err error) bool {
	fault, ok := errors.AsType[*net.OpError](err)
	return ok && fault.Op != "remote error" || errors.Is(err, io.EOF) // TLS reports a refusal as a remote error
}
