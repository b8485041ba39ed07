package jetstream

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/internal/cancellable"
)

// This file holds the connection. The NATS client reconnects by itself, except after it has sent a message larger than
// max_payload. That can happen to anyone, since a server whose limit is lowered by a reload does not tell its
// clients. A journal that dialled the server then dials again, and the new connection knows the new limit.

const reconnectWait = 250 * time.Millisecond

// A connection is a connection of the NATS client, with the handles and listeners that last only as long as it does.
type connection struct {
	*nats.Conn
	api     js.JetStream
	streams sync.Map // the js.Stream of each name
	// The answers to published messages come to subjects that start with inbox. While some
	// are awaited, listeners has a chan *nats.Msg for their subject.
	inbox     string
	listeners sync.Map
}

// keepConnected uses a connection, and any that replace it, for the journal's lifetime. It calls ready once it has subscribed, or has failed to.
func (j *Journal) keepConnected(conn *nats.Conn, ready func()) {
	defer ready()
	for conn != nil {
		err := j.use(conn, ready)
		if j.dial == nil || !isPayloadViolation(err) {
			j.end(err)
			j.queue.close()
		}
		if j.dial != nil {
			conn.Close()
		}
		conn = j.redial()
	}
}

// redial returns a new connection, or nil once the journal's lifetime has ended.
func (j *Journal) redial() *nats.Conn {
	for ; j.lifetime.Err() == nil; sleep(j.lifetime, reconnectWait) {
		if conn, err := j.dial(j.lifetime); err == nil {
			return conn
		}
	}
	return nil
}

func isPayloadViolation(err error) bool {
	return strings.Contains(strings.ToLower(err.Error()), "maximum payload")
}

// use makes a connection the journal's, and marks the view stale whenever it breaks. It returns why the connection can no longer be used.
func (j *Journal) use(conn *nats.Conn, ready func()) error {
	api, err := js.New(conn)
	if err != nil {
		return err
	}
	c := &connection{Conn: conn, api: api, inbox: conn.NewInbox() + "."}
	statuses := conn.StatusChanged()
	defer conn.RemoveStatusListener(statuses)
	for subject, handler := range map[string]nats.MsgHandler{j.world.subject("news", "*"): j.onEntry, j.queue.subject: j.queue.onMessage, c.inbox + "*": c.onReply} {
		subscription, err := conn.Subscribe(subject, handler)
		if err != nil {
			return err
		}
		defer func() { _ = subscription.Unsubscribe() }() // it fails if the connection is closed already
	}
	j.conn.Store(c)
	endSession := j.newSession()
	ready()
	for {
		j.view.requestCheck()
		select {
		case <-j.lifetime.Done():
			return context.Cause(j.lifetime)
		case status := <-statuses:
			if status != nats.CONNECTED {
				j.view.markStale(errDisconnected)
				endSession()
				endSession = j.newSession()
			}
			if status == nats.CLOSED {
				endSession()
				return whyClosed(conn)
			}
		}
	}
}

func whyClosed(conn *nats.Conn) error {
	closed := errors.New("the connection to the server is closed")
	if cause := conn.LastError(); cause != nil {
		return fmt.Errorf("%w: %w", closed, cause)
	}
	return closed
}

func (j *Journal) newSession() (endSession context.CancelFunc) {
	session, endSession := context.WithCancel(j.lifetime)
	j.session.Store(&session)
	return endSession
}

// permissionError returns the server's complaint about a subject that this journal uses, or the context's error.
// The complaint comes on the connection, and the request that caused it just times out.
func (j *Journal) permissionError(ctx context.Context) error {
	ours := []string{j.world.subject(), "_" + string(j.world) + `"`, "_" + string(j.world) + ".", nats.InboxPrefix}
	_, err := cancellable.Call(ctx, 0, func() (none struct{}, _ error) {
		err := j.conn.Load().LastError()
		if errors.Is(err, nats.ErrPermissionViolation) && slices.ContainsFunc(ours, func(s string) bool { return strings.Contains(err.Error(), s) }) {
			return none, err
		}
		return none, nil
	})
	return err
}

var errDeleted = damage("a stream of the world has been deleted")

// streamRequest returns a request that is put to one of the world's streams.
func streamRequest[T any](j *Journal, kind streamKind, question func(context.Context, js.Stream) (T, error)) func(context.Context) (T, error) {
	return func(ctx context.Context) (answer T, err error) {
		stream, err := j.conn.Load().stream(ctx, j.world.name(kind))
		if err == nil {
			answer, err = question(ctx, stream)
		}
		if errors.Is(err, js.ErrStreamNotFound) {
			err = errDeleted
		}
		return answer, err
	}
}

func (c *connection) stream(ctx context.Context, name string) (js.Stream, error) {
	if stream, ok := c.streams.Load(name); ok {
		return stream.(js.Stream), nil
	}
	stream, err := c.api.Stream(ctx, name)
	if err == nil {
		c.streams.Store(name, stream)
	}
	return stream, err
}
