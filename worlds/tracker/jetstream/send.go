package jetstream

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file publishes a message, and picks out the answer of our own stream. Requests to JetStream stay within a
// domain, but a published message crosses leaf nodes. So if a hub and a leaf node each have a world of one name, both
// streams answer. An acknowledgement names its domain. A refusal does not, so it counts only once no acknowledgement has followed it.

// ackGrace is how long after a refusal our own stream may still acknowledge the message.
const ackGrace = replyTimeout / 2

// An answer is what a stream says to a published message.
type answer struct {
	js.PubAck
	Error *js.APIError `json:"error"`
}

// send makes one try to have a message stored in one of the world's streams, and returns its sequence number there.
func (j *Journal) send(ctx context.Context, kind streamKind, m *nats.Msg) (uint64, error) {
	c := j.conn.Load()
	known := c.LastError()
	replies, stop, err := c.post(m)
	if err != nil {
		return 0, err
	}
	defer stop()
	wait := ackGrace
	if j.refusedAlone.Swap(false) { // so that a full server does not take long over every change
		wait = retryDelay
	}
	var refusal error
	var refused <-chan time.Time
	for answers := 0; ; {
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case <-refused:
			j.refusedAlone.Store(answers == 1)
			return 0, refusal
		case <-time.After(retryDelay):
			// A message that may not be published gets no answer, but a complaint on the connection.
			err := c.LastError()
			if err != known && errors.Is(err, nats.ErrPermissionViolation) && strings.Contains(err.Error(), strconv.Quote(m.Subject)) { //nolint:errorlint // a new complaint may read the same
				return 0, err
			}
		case reply := <-replies:
			if reply.Header.Get("Status") == "503" {
				return 0, errNoStream
			}
			a, ok := j.answerOf(kind, reply)
			if !ok {
				continue
			}
			answers++
			if a.Error == nil && a.Domain == j.domain() {
				return a.Sequence, nil
			}
			if a.Error == nil {
				continue
			}
			if refusal == nil {
				refused = time.After(wait)
			}
			// The log of any other domain finds that the conditions fail, so a different refusal is more likely to be ours.
			if refusal == nil || errors.Is(refusal, errBehind) {
				refusal = publishError(kind, a.Error)
			}
		}
	}
}

// These are the error codes of a publication that need handling of their own.
const (
	wrongLastSequence js.ErrorCode = 10071
	inFlight          js.ErrorCode = 10164 // from a newer cluster, while the subject has a message that is only proposed
	accountFull       js.ErrorCode = 10002 // 2.9 stores the message first and then takes it back, which a crash may undo
	beyondMaxMsgSize  js.ErrorCode = 10054
)

var errTooLarge = errors.New("a message is larger than the server's max_payload, or the stream's max_msg_size")

// publishError returns the error for a stream's refusal of a message.
func publishError(kind streamKind, refusal *js.APIError) error {
	switch code := refusal.ErrorCode; {
	case code == wrongLastSequence, code == inFlight:
		return errBehind
	case code == beyondMaxMsgSize:
		return errTooLarge
	case code == accountFull && kind == logStream:
		return fmt.Errorf("%w: %s", tracker.ErrUncertain, refusal.Description)
	}
	return refusal
}

// answerOf reads a reply. It reports whether the reply may be from a stream with the name of ours.
func (j *Journal) answerOf(kind streamKind, reply *nats.Msg) (a answer, ok bool) {
	if json.Unmarshal(reply.Data, &a) != nil {
		return answer{}, false
	}
	return a, a.Stream == j.world.name(kind) || a.Stream == "" && a.Error != nil
}

// post publishes a message, and passes on all the replies to it until stop is called.
func (c *connection) post(m *nats.Msg) (replies <-chan *nats.Msg, stop func(), err error) {
	const capacity = 64
	subject, listener := c.inbox+rand.Text(), make(chan *nats.Msg, capacity)
	c.listeners.Store(subject, listener)
	stop = func() { c.listeners.Delete(subject) }
	if err := c.PublishMsg(&nats.Msg{Subject: m.Subject, Reply: subject, Header: m.Header, Data: m.Data}); err != nil {
		stop()
		return nil, nil, err
	}
	return listener, stop, nil
}

// onReply passes a reply to whoever awaits it.
func (c *connection) onReply(reply *nats.Msg) {
	if listener, ok := c.listeners.Load(reply.Subject); ok {
		select {
		case listener.(chan *nats.Msg) <- reply:
		default: // dropping the reply is as if the network had lost it
		}
	}
}

// domain returns the JetStream domain of the world's streams, which is empty unless the server sets one.
func (j *Journal) domain() string { return j.settings[logStream].Load().domain }
