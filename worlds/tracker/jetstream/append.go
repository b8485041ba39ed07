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
	errOvertaken  = absence{"the stream has moved on, but its news has not come"}
	errUnanswered = absence{"the server has not said what became of a change"}
)

// Append implements [tracker.Journal].
func (j *Journal) Append(ctx context.Context, records []tracker.Record) error {
	if len(records) == 0 {
		return nil
	}
	e := j.newEntry(records)
	if e.first > j.view.look().last.end {
		if err := j.Sync(ctx); err != nil {
			return err
		}
	}
	if e.first != j.view.look().last.end || e.first > 0 && j.queue.mustYield() {
		return tracker.ErrConflict
	}
	err := j.sendParts(ctx, &e)
	if err == nil {
		err = j.commit(ctx, &e)
	}
	if errors.Is(err, tracker.ErrUncertain) {
		j.view.lose(errUnanswered)
		j.view.doubt()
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
	ctx, cancel := j.limited(caller)
	defer cancel()
	var reason error = errSilent
	// Once the entry is sent, the log may have it whatever was answered. While a try is unanswered, it may get there yet.
	for sent, unanswered := false, false; ; {
		s := j.view.look()
		switch {
		case s.last.end > e.first && sent:
			return j.outcome(ctx, *e)
		case s.last.end > e.first:
			return tracker.ErrConflict
		case ctx.Err() != nil || j.life.Err() != nil:
			return j.giveUp(ctx, failure(unanswered), reason)
		case s.away != nil:
			reason = s.away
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
			if reason == nil || !isAbsence(reason) && !unanswered && j.isRefused(ctx, *e) {
				return reason
			}
			unanswered = unanswered || !isTurnedAway(reason)
		}
		select {
		case <-s.changed:
		case <-ctx.Done():
		case <-time.After(pause):
			j.view.doubt()
		}
	}
}

// isRefused confirms a refusal, which does not say what stream it is from: our own must answer, and be without the entry.
func (j *Journal) isRefused(ctx context.Context, e entry) bool {
	return j.check(ctx) == nil && j.view.look().last.end <= e.first
}

func failure(unanswered bool) error {
	if unanswered {
		return tracker.ErrUncertain
	}
	return tracker.ErrUnavailable
}

// isTurnedAway reports whether a publication that failed for now is sure to have stored nothing.
// A failed condition is not, since it may have failed in the stream of another domain.
func isTurnedAway(err error) bool {
	return errors.Is(err, errDisconnected) || errors.Is(err, errNoStream)
}

// publish makes one try to put an entry at the end that was seen. It stops waiting for an answer once the view has an entry there.
//
// Both conditions are needed. A 2.9 cluster checks the one on the subject before its servers agree on an order, so two
// racing writers may both pass. The one on the stream would hold in a new stream of the same length, or in that of another domain.
func (j *Journal) publish(ctx context.Context, e entry, s sight) (err error) {
	e.journal = cmp.Or(s.last.journal, e.id)
	m, end := e.message(j.world.subject("log", e.journal)), strconv.FormatUint(s.seq, 10)
	m.Header.Set(js.ExpectedLastSeqHeader, end)
	if s.seq == s.last.seq { // or else 2.9 has lost track of the subject's end
		m.Header.Set(js.ExpectedLastSubjSeqHeader, end)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func(version int64) {
		if j.Await(ctx, version) == nil {
			cancel()
		}
	}(e.first)
	defer time.AfterFunc(pause, j.view.doubt).Stop() // the news of the winner may be lost
	e.seq, err = request(ctx, j, func(ctx context.Context) (uint64, error) { return j.send(ctx, logStream, m) })
	if err == nil {
		j.view.add(e)
	}
	return err
}

// outcome finds out whose entry took the place of one that was sent.
func (j *Journal) outcome(ctx context.Context, e entry) error {
	switch winner, err := j.find(ctx, e.first); {
	case err != nil:
		return fmt.Errorf("%w: %s", tracker.ErrUncertain, err.Error())
	case winner.id != e.id:
		return tracker.ErrConflict
	}
	return nil
}
