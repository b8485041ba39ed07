package jetstream

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"
)

// This file holds the connection. The NATS client reconnects by itself, except after it has sent a message larger than
// max_payload. That can happen to anyone, since a server whose limit is lowered by a reload does not tell its
// clients. A journal that dialled the server then dials again, and the new connection knows the new limit.

const reconnectWait = 250 * time.Millisecond

// A connection is the client's, with all that is of no use once that is closed.
type connection struct {
	*nats.Conn
	api     js.JetStream
	streams sync.Map // the js.Stream of each name
	// The answers to published messages come to subjects that start with inbox. While some
	// are awaited, listeners has a chan *nats.Msg for their subject.
	inbox     string
	listeners sync.Map
}

// hold uses a connection, and any that replace it, for the journal's life. It calls ready once it has subscribed, or has failed to.
func (j *Journal) hold(conn *nats.Conn, ready func()) {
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

// redial returns a new connection, or nil once the journal's life has ended.
func (j *Journal) redial() *nats.Conn {
	for ; j.life.Err() == nil; sleep(j.life, reconnectWait) {
		if conn, err := j.dial(j.life); err == nil {
			return conn
		}
	}
	return nil
}

func isPayloadViolation(err error) bool {
	return strings.Contains(strings.ToLower(err.Error()), "maximum payload")
}

// use makes a connection the journal's, and has each break noticed at once. It returns why it has stopped.
func (j *Journal) use(conn *nats.Conn, ready func()) error {
	api, err := js.New(conn)
	if err != nil {
		return err
	}
	c := &connection{Conn: conn, api: api, inbox: conn.NewInbox() + "."}
	statuses := conn.StatusChanged()
	defer conn.RemoveStatusListener(statuses)
	for subject, hear := range map[string]nats.MsgHandler{j.world.subject("news", "*"): j.hear, j.queue.subject: j.queue.hear, c.inbox + "*": c.hear} {
		subscription, err := conn.Subscribe(subject, hear)
		if err != nil {
			return err
		}
		defer func() { _ = subscription.Unsubscribe() }() // it fails if the connection is closed already
	}
	j.conn.Store(c)
	cut := j.relink()
	ready()
	for {
		j.view.doubt()
		select {
		case <-j.life.Done():
			return context.Cause(j.life)
		case status := <-statuses:
			if status != nats.CONNECTED {
				j.view.lose(errDisconnected)
				cut()
				cut = j.relink()
			}
			if status == nats.CLOSED {
				cut()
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

func (j *Journal) relink() (cut context.CancelFunc) {
	link, cut := context.WithCancel(j.life)
	j.link.Store(&link)
	return cut
}

// forbidden returns the server's complaint about a subject that this journal uses. It comes apart from any request, which just times out.
func (j *Journal) forbidden() error {
	err := j.conn.Load().LastError()
	if !errors.Is(err, nats.ErrPermissionViolation) {
		return nil
	}
	for _, ours := range []string{j.world.subject(), "_" + string(j.world) + `"`, "_" + string(j.world) + ".", nats.InboxPrefix} {
		if strings.Contains(err.Error(), ours) {
			return err
		}
	}
	return nil
}

// ask returns a request that is put to one of the world's streams.
func ask[T any](j *Journal, kind streamKind, question func(context.Context, js.Stream) (T, error)) func(context.Context) (T, error) {
	return func(ctx context.Context) (answer T, err error) {
		stream, err := j.conn.Load().stream(ctx, j.world.name(kind))
		if err == nil {
			answer, err = question(ctx, stream)
		}
		return answer, deleted(err)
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

// deleted rewords the error for a stream that is gone.
func deleted(err error) error {
	if errors.Is(err, js.ErrStreamNotFound) {
		return damage("a stream of the world has been deleted")
	}
	return err
}
