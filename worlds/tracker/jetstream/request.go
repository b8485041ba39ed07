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

	"github.com/cairn/cairn/worlds/tracker"
)

// This file asks the server, and sorts its failures into those that may pass and those that are an answer.

const (
	patience = 2 * time.Second       // for one reply: a cluster without a leader just stays silent
	pause    = 50 * time.Millisecond // between two tries
	// settling is how long damage must be reported before it is believed. A server that is
	// stopping denies having its streams, and a new leader may answer before it has caught up.
	settling = 3 * time.Second
)

// An absence is a failure that may pass.
type absence struct{ reason string }

func (a absence) Error() string { return a.reason }

var (
	errDisconnected = absence{"there is no connection to the server"}
	errSilent       = absence{"the server does not answer"}
	errNoStream     = absence{"no server answers for the stream"}
	errTimeout      = errors.New("the journal's timeout has passed")
)

func isAbsence(err error) bool {
	_, ok := errors.AsType[absence](err)
	return ok
}

// call makes a request until it is answered, within the journal's timeout.
func call[T any](ctx context.Context, j *Journal, try func(context.Context) (T, error)) (answer T, err error) {
	err = j.insist(ctx, func(ctx context.Context) (err error) {
		answer, err = request(ctx, j, try)
		return err
	})
	return answer, err
}

// insist tries something until its outcome stands, within the journal's timeout.
func (j *Journal) insist(ctx context.Context, try func(context.Context) error) error {
	ctx, cancel := j.limited(ctx)
	defer cancel()
	return j.persist(ctx, func() error { return try(ctx) })
}

// limited returns a context that also ends with the journal's timeout, and with its life.
func (j *Journal) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeoutCause(ctx, j.timeout, errTimeout)
	stop := context.AfterFunc(j.life, cancel)
	return ctx, func() { stop(); cancel() }
}

// persist tries something until its outcome stands, or the context ends.
func (j *Journal) persist(ctx context.Context, try func() error) error {
	var reason error = errSilent
	for sound := time.Now(); ctx.Err() == nil; sleep(ctx, pause) {
		switch err := try(); {
		case err != nil && ctx.Err() != nil: // it was cut short, and the reason before says more
		case isAbsence(err):
			reason, sound = err, time.Now()
		case errors.Is(err, tracker.ErrDamaged) && time.Since(sound) < settling:
			reason = err
		default:
			return err
		}
	}
	return j.giveUp(ctx, tracker.ErrUnavailable, reason)
}

// giveUp returns the error of work whose context has ended.
func (j *Journal) giveUp(ctx context.Context, kind, reason error) error {
	switch ended := context.Cause(j.life); {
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

// request makes one try.
func request[T any](ctx context.Context, j *Journal, try func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	defer context.AfterFunc(*j.link.Load(), cancel)()
	answer, err := abandonable(ctx, func() (answer T, err error) {
		if !j.conn.Load().IsConnected() {
			return answer, errDisconnected
		}
		return try(ctx)
	})
	if errors.Is(err, context.DeadlineExceeded) {
		moment, cancel := context.WithTimeout(j.life, pause)
		defer cancel()
		if _, complaint := abandonable(moment, func() (struct{}, error) { return struct{}{}, j.forbidden() }); errors.Is(complaint, nats.ErrPermissionViolation) {
			if !j.opened.Load() {
				return answer, complaint
			}
			return answer, absence{complaint.Error()}
		}
	}
	return answer, j.classify(err)
}

// abandonable waits for some work only as long as a context lasts. The NATS client
// holds its lock while it dials and writes, so any call to it may outlast a deadline.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var answer T
	done := make(chan error, 1)
	go func() {
		var err error
		answer, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return answer, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

// classify turns into an absence whatever may pass.
func (j *Journal) classify(err error) error {
	const maxBytesRequired = 10113
	if refusal, ok := errors.AsType[*js.APIError](err); ok {
		if j.mayPass(refusal) {
			return absence{refusal.Description}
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

// mayPass recognises the errors of a server that is stopping, and of a cluster between leaders.
func (j *Journal) mayPass(refusal *js.APIError) bool {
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
