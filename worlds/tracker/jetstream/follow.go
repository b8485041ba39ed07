package jetstream

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file keeps the view up to date. The stream's leader republishes each entry once it is stored, and
// every journal subscribes to that. Unlike a consumer, this leaves nothing on the servers that would
// have to be rebuilt when one of them fails. A republished entry can be lost, so a check asks every second
// where the log ends. That also notices a silent network, and a stream that is no longer the same.

const heartbeat = time.Second

// onEntry adds a republished entry to the view. After an outage, or if the view is empty,
// it requests a check instead, since only that can tell whether the entry belongs to the same log.
func (j *Journal) onEntry(m *nats.Msg) {
	seq, _ := strconv.ParseUint(m.Header.Get(js.SequenceHeader), 10, 64)
	e, err := entryOf(&js.RawStreamMsg{Subject: m.Subject, Sequence: seq, Header: m.Header, Data: m.Data})
	headersOnly := len(e.body) == 0 && e.parts == 0
	switch s := j.view.current(); {
	case err != nil || headersOnly || s.stale != nil || s.last.seq == 0:
		j.view.requestCheck()
	case e.journal != s.last.journal: // it is from a world of the same name in another domain
	case e.domain != j.domain():
		j.view.requestCheck()
	default:
		j.view.add(e)
	}
}

// keepChecking makes a check at each heartbeat and on request, and ends the journal's lifetime if it finds lasting damage.
func (j *Journal) keepChecking(check func(context.Context) error, checkRequests <-chan struct{}) {
	for j.lifetime.Err() == nil {
		select {
		case <-time.After(heartbeat):
		case <-checkRequests:
		case <-j.lifetime.Done():
		}
		err := j.retryUntilDone(j.lifetime, func() error { return check(j.lifetime) })
		if errors.Is(err, tracker.ErrDamaged) || errors.Is(err, tracker.ErrNewerFormat) {
			j.end(err)
		}
	}
}

// Sync implements [tracker.SharedJournal].
func (j *Journal) Sync(ctx context.Context) error { return j.retry(ctx, j.check) }

// check brings the view up to date, or notes in it why that cannot be done.
func (j *Journal) check(ctx context.Context) error {
	began := j.view.current()
	seq, err := j.findEnd(ctx, began)
	if err == nil {
		j.view.confirm(began, seq)
	} else if ctx.Err() == nil {
		j.view.markStale(err)
	}
	return err
}

// An origin is when a log was created, and the sequence number at which it starts.
type origin struct {
	created int64
	seq     uint64
}

// findEnd adds the log's last entry to the view, and returns the end of the stream.
func (j *Journal) findEnd(ctx context.Context, known snapshot) (uint64, error) {
	log, err := j.inspect(ctx, logStream)
	if err != nil {
		return 0, err
	}
	seq, start := log.State.LastSeq, origin{log.Created.UnixNano(), log.State.FirstSeq}
	if err := checkLog(log, known); err != nil || log.State.Msgs == 0 {
		return seq, err
	}
	// Replicas may differ on the time of creation, so another one is only a reason to look closer.
	if known.stale == nil && seq <= j.view.current().seq && start == *j.lastOrigin.Load() {
		return seq, nil
	}
	if err := j.checkEnds(ctx, log, known); err != nil {
		return 0, err
	}
	last, err := request(ctx, j, j.lastEntry(log.State))
	if err == nil {
		err = j.checkNoCopy(ctx, last)
	}
	if err != nil {
		return 0, err
	}
	j.view.add(last)
	j.lastOrigin.Store(&start)
	return seq, nil
}

// Await implements [tracker.SharedJournal].
func (j *Journal) Await(ctx context.Context, version int64) error {
	for j.lifetime.Err() == nil {
		s := j.view.current()
		if err := ctx.Err(); err != nil {
			return err
		}
		if version < s.last.end {
			return nil
		}
		select {
		case <-s.changed:
		case <-j.lifetime.Done():
		case <-ctx.Done():
		}
	}
	return context.Cause(j.lifetime)
}

// Stale implements [tracker.SharedJournal].
func (j *Journal) Stale(version int64) error {
	switch s := j.view.current(); {
	case j.lifetime.Err() != nil:
		return context.Cause(j.lifetime)
	case s.stale != nil:
		return fmt.Errorf("%w: %s", tracker.ErrUnavailable, s.stale.Error())
	case version+1 < s.catchUpEnd:
		return fmt.Errorf("the tracker is catching up with version %d", s.catchUpEnd-1)
	}
	return nil
}
