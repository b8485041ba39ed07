package jetstream

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strconv"
	"time"

	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file appends. An entry is published on condition that the stream still ends where we saw it end, so
// however often it is sent, and however late, it is stored at most once. Unless our own stream acknowledges
// it, the log itself tells: the entry in that place has our random id, or another.
//
// Nats-Msg-Id would add nothing. Its window is two minutes, and a cluster may count an id
// as seen while its message is only proposed.

var (
	errBehind     = transient{"the stream has moved on, but its news has not come"}
	errUnanswered = transient{"the server has not said what became of a change"}
)

// Append implements [tracker.Journal].
func (j *Journal) Append(ctx context.Context, records []tracker.Record) error {
	if len(records) == 0 {
		return nil
	}
	e := j.newEntry(records)
	if e.first > j.view.current().last.end {
		if err := j.Sync(ctx); err != nil {
			return err
		}
	}
	if e.first != j.view.current().last.end || e.first > 0 && j.queue.mustYield() {
		return tracker.ErrConflict
	}
	err := j.sendParts(ctx, &e)
	if err == nil {
		err = j.commit(ctx, &e)
	}
	if errors.Is(err, tracker.ErrUncertain) {
		j.view.markStale(errUnanswered)
		j.view.requestCheck()
	} else if err != nil {
		j.dropParts(ctx, e)
	}
	return err
}

func (j *Journal) newEntry(records []tracker.Record) entry {
	first := records[0].Version
	return entry{id: rand.Text(), first: first, end: first + int64(len(records)), body: pack(records), domain: j.domain()}
}

// commit publishes an entry until the log has it, or has another in its place.
func (j *Journal) commit(caller context.Context, e *entry) error {
	ctx, cancel := j.withTimeout(caller)
	defer cancel()
	var reason error = errSilent
	// Once the entry is sent, the log may have it whatever was answered. While a try is unanswered, it may get there yet.
	for sent, unanswered := false, false; ; {
		s := j.view.current()
		switch ended := ctx.Err() != nil || j.lifetime.Err() != nil; {
		case s.last.end > e.first && sent:
			return j.outcome(ctx, *e)
		case s.last.end > e.first:
			return tracker.ErrConflict
		case ended && unanswered:
			return j.giveUp(ctx, tracker.ErrUncertain, reason)
		case ended:
			return j.giveUp(ctx, tracker.ErrUnavailable, reason)
		case s.stale != nil:
			reason = s.stale
		default:
			reason, sent = j.publish(ctx, *e, s), true
			if errors.Is(reason, errTooLarge) && e.parts == 0 { // the limit has been lowered
				if err := j.storeParts(caller, e); err != nil && unanswered {
					return fmt.Errorf("%w: %s", tracker.ErrUncertain, err.Error())
				} else if err != nil {
					return err
				}
				continue
			}
			if reason == nil || !isTransient(reason) && !unanswered && j.isRefused(ctx, *e) {
				return reason
			}
			unanswered = unanswered || !isUnsent(reason)
		}
		select {
		case <-s.changed:
		case <-ctx.Done():
		case <-time.After(retryDelay):
			j.view.requestCheck()
		}
	}
}

// isRefused confirms a refusal, which does not say what stream it is from: our own must answer, and be without the entry.
func (j *Journal) isRefused(ctx context.Context, e entry) bool {
	return j.check(ctx) == nil && j.view.current().last.end <= e.first
}

// isUnsent reports whether a transient failure means that the message reached no stream.
// A failed condition does not, since it may have failed in the stream of another domain.
func isUnsent(err error) bool {
	return errors.Is(err, errDisconnected) || errors.Is(err, errNoStream)
}

// publish makes one try to put an entry at the end of the log, as a snapshot has it. It stops waiting for an answer once the view has an entry there.
//
// Both conditions are needed. A 2.9 cluster checks the one on the subject before its servers agree on an order, so two
// racing writers may both pass. The one on the stream would hold in a new stream of the same length, or in that of another domain.
func (j *Journal) publish(ctx context.Context, e entry, s snapshot) (err error) {
	e.journal = cmp.Or(s.last.journal, e.id)
	m, end := e.message(j.world.subject("log", e.journal)), strconv.FormatUint(s.seq, 10)
	m.Header.Set(js.ExpectedLastSeqHeader, end)
	if s.seq == s.last.seq { // if they differ, a 2.9 server has taken a message back and lost track of the subject's end
		m.Header.Set(js.ExpectedLastSubjSeqHeader, end)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func(version int64) {
		if j.Await(ctx, version) == nil {
			cancel()
		}
	}(e.first)
	defer time.AfterFunc(retryDelay, j.view.requestCheck).Stop() // a winner's republished entry may be lost
	e.seq, err = request(ctx, j, func(ctx context.Context) (uint64, error) { return j.send(ctx, logStream, m) })
	if err == nil {
		j.view.add(e)
	}
	return err
}

// outcome returns nil if an entry that was sent is in the log, and ErrConflict if another took its place.
func (j *Journal) outcome(ctx context.Context, e entry) error {
	switch winner, err := j.find(ctx, e.first); {
	case err != nil:
		return fmt.Errorf("%w: %s", tracker.ErrUncertain, err.Error())
	case winner.id != e.id:
		return tracker.ErrConflict
	}
	return nil
}
