package jetstream

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file is the stream "data": the parts of large entries, and checkpoints. Each
// message has a subject of its own, by which it is read, so one that is sent twice does no harm.

const (
	largestBody = 128 << 10 // a slow link still carries this much before a request times out
	headerRoom  = 512       // the part of a message that is left for its headers
)

// maxBody returns the size of the largest body that fits in a message, by the limits that were last seen.
func (j *Journal) maxBody() int {
	limit := min(j.settings[logStream].Load().largest, j.settings[dataStream].Load().largest)
	return int(min(max(limit-headerRoom, limit/4, 1), largestBody))
}

func (j *Journal) store(ctx context.Context, m *nats.Msg) error {
	_, err := requestWithRetries(ctx, j, func(ctx context.Context) (uint64, error) { return j.send(ctx, dataStream, m) })
	return err
}

// checkData makes one try to check the settings of the stream "data", and to note its limits.
func (j *Journal) checkData(ctx context.Context) error {
	_, err := j.inspect(ctx, dataStream)
	return err
}

// sendParts stores the body of an entry that has not been sent, if it is too large for one message.
func (j *Journal) sendParts(ctx context.Context, e *entry) error {
	if len(e.body) <= j.maxBody() {
		return nil
	}
	return j.withinLimits(ctx, e, func() error { return j.storeParts(ctx, e) })
}

// withinLimits calls store for an entry that has not been sent, and starts again if that fails because a size limit was lowered.
// The entry then gets another id, so that no part that is still on its way can be taken for one of the new size.
func (j *Journal) withinLimits(ctx context.Context, e *entry, store func() error) error {
	for {
		before := j.maxBody()
		err := store()
		if !errors.Is(err, errTooLarge) {
			return err
		}
		if failed := j.retry(ctx, j.checkData); failed != nil || j.maxBody() >= before {
			return cmp.Or(failed, err)
		}
		j.dropParts(ctx, *e)
		e.id, e.parts = rand.Text(), 0
	}
}

// storeParts stores the body of an entry in parts. A change will depend on them, so it makes sure that our own stream has them all.
func (j *Journal) storeParts(ctx context.Context, e *entry) error {
	if err := j.retry(ctx, j.checkData); err != nil {
		return err
	}
	for part := range slices.Chunk(e.body, j.maxBody()) {
		e.parts++
		if err := j.store(ctx, &nats.Msg{Subject: j.world.part(e.id, e.parts), Data: part}); err != nil {
			return err
		}
	}
	return j.retry(ctx, func(ctx context.Context) error {
		data, err := j.inspect(ctx, dataStream, js.WithSubjectFilter(j.world.subject("data", "part", e.id, "*")))
		if err == nil && len(data.State.Subjects) < e.parts {
			return transient{"the server has not stored every part of a large change"}
		}
		return err
	})
}

// dropParts deletes the parts of an entry that was not stored. If that fails they only take up room.
func (j *Journal) dropParts(ctx context.Context, e entry) {
	if e.parts > 0 && j.view.current().stale == nil {
		_, _ = request(ctx, j, streamRequest(j, dataStream, func(ctx context.Context, data js.Stream) (struct{}, error) {
			return struct{}{}, data.Purge(ctx, js.WithPurgeSubject(j.world.subject("data", "part", e.id, "*")))
		}))
	}
}

// records returns the records of an entry. It fetches the parts, unless the entry has its body.
func (j *Journal) records(ctx context.Context, e entry) ([]tracker.Record, error) {
	for n, whole := 1, len(e.body) > 0; n <= e.parts && !whole; n++ {
		part, err := requestWithRetries(ctx, j, streamRequest(j, dataStream, func(ctx context.Context, data js.Stream) (*js.RawStreamMsg, error) {
			part, err := data.GetLastMsgForSubject(ctx, j.world.part(e.id, n))
			if errors.Is(err, js.ErrMsgNotFound) {
				err = damage("a part of version %d is missing", e.first)
			}
			return part, err
		}))
		if err != nil {
			return nil, err
		}
		e.body = append(e.body, part.Data...)
	}
	return e.unpack()
}

// SaveCheckpoint implements [tracker.Journal].
func (j *Journal) SaveCheckpoint(ctx context.Context, checkpoint tracker.Record) error {
	source, err := j.find(ctx, checkpoint.Version)
	if err != nil {
		return err
	}
	e := j.newEntry([]tracker.Record{checkpoint})
	e.after = source.id
	return j.withinLimits(ctx, &e, func() error {
		if err := j.sendParts(ctx, &e); err != nil {
			j.dropParts(ctx, e)
			return err
		}
		return j.store(ctx, e.message(j.world.checkpoint(source.journal, strconv.FormatInt(checkpoint.Version, 10))))
	})
}

// Checkpoint implements [tracker.Journal]. It skips a damaged checkpoint, since the records have the same information.
func (j *Journal) Checkpoint(ctx context.Context, version int64) (tracker.Record, error) {
	last := j.view.current().last
	if last.seq == 0 {
		return tracker.Record{}, nil
	}
	keys, err := j.checkpoints(ctx, last.journal)
	if err != nil {
		return tracker.Record{}, err
	}
	for _, key := range keys {
		if key.version > version || key.version >= last.end {
			continue
		}
		if checkpoint, err := j.checkpointAt(ctx, key); !errors.Is(err, tracker.ErrDamaged) {
			return checkpoint, err
		}
	}
	return tracker.Record{}, nil
}

// A checkpointKey is what the subject of a checkpoint says.
type checkpointKey struct {
	journal string
	version int64
}

// checkpoints lists the checkpoints of a journal, or with "*" of all journals, from the highest version down.
func (j *Journal) checkpoints(ctx context.Context, journal string) (keys []checkpointKey, err error) {
	data, err := requestWithRetries(ctx, j, j.info(dataStream, js.WithSubjectFilter(j.world.checkpoint(journal, "*"))))
	if err != nil {
		return nil, err
	}
	for subject := range data.State.Subjects {
		journal, digits, _ := strings.Cut(strings.TrimPrefix(subject, j.world.subject("data", "checkpoint", "")), ".")
		if version, err := strconv.ParseInt(digits, 10, 64); err == nil {
			keys = append(keys, checkpointKey{journal, version})
		}
	}
	slices.SortFunc(keys, func(a, b checkpointKey) int { return cmp.Compare(b.version, a.version) })
	return keys, nil
}

// checkpointEntry returns a request for the message of a checkpoint.
func (j *Journal) checkpointEntry(key checkpointKey) func(context.Context) (entry, error) {
	return streamRequest(j, dataStream, func(ctx context.Context, data js.Stream) (entry, error) {
		return fetched(data.GetLastMsgForSubject(ctx, j.world.checkpoint(key.journal, strconv.FormatInt(key.version, 10))))
	})
}

func (j *Journal) checkpointAt(ctx context.Context, key checkpointKey) (tracker.Record, error) {
	e, err := requestWithRetries(ctx, j, j.checkpointEntry(key))
	if err != nil {
		return tracker.Record{}, err
	}
	// The two streams reach the disk apart, so a checkpoint may outlive the changes that it sums up.
	source, err := j.find(ctx, key.version)
	if err != nil {
		return tracker.Record{}, err
	} else if e.after != source.id || e.first != key.version {
		return tracker.Record{}, damage("the checkpoint is of another history")
	}
	records, err := j.records(ctx, e)
	if err != nil {
		return tracker.Record{}, err
	}
	return records[0], nil
}
