package tracker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
)

// This file turns a journal's records into states, and decides when to save a checkpoint.

// A log is a journal together with the world that gives its records their meaning.
type log struct {
	Journal
	shared SharedJournal // the same journal if it is shared, and otherwise nil
	world  *world
	// worldHash is the hash of the world, and headerHash is the one in the journal's header. They differ after a carry-over.
	worldHash, headerHash string

	version int64 // the version of the last checkpoint
	size    int   // the bytes in the last checkpoint
	tail    int   // the bytes in the records since then
	minTail int   // the least tail that is worth a checkpoint
	maxSize int   // the argument of WithCheckpointLimit

	rebuilt rebuilt
}

// resume goes to the end of the journal, which must be new or of this world.
func (t *Tracker) resume(ctx context.Context) error {
	t.log.shared, _ = t.log.Journal.(SharedJournal)
	if err := t.log.readHeader(ctx); err != nil {
		return err
	}
	latest, err := t.log.checkpoint(ctx, math.MaxInt64)
	if err != nil {
		return err
	}
	if latest.World != t.log.worldHash {
		return t.carryOver(ctx, latest.World)
	}
	state, err := t.world.restore(ctx, latest, t.ages)
	if err != nil {
		return err
	}
	t.log.version, t.log.size = latest.version, latest.size
	t.publish(change{state: state})
	return t.refresh(ctx)
}

// readHeader reads the journal's header, which it first writes if there is none.
func (l *log) readHeader(ctx context.Context) (err error) {
	l.worldHash, err = l.world.hash(ctx)
	if err != nil {
		return err
	}
	for conflict := error(nil); ; {
		for record, err := range l.Read(ctx, 0) {
			if err == nil {
				l.headerHash, err = parseHeader(record)
			}
			return err
		}
		if conflict != nil {
			return fmt.Errorf("%w: it has no header", ErrDamaged)
		}
		conflict = l.Append(ctx, []Record{encode(0, header{format, l.worldHash})})
		if !errors.Is(conflict, ErrConflict) {
			l.headerHash = l.worldHash
			return conflict
		}
	}
}

// catchUp publishes the versions that the journal has after the present one. The caller holds the writer's lock.
func (t *Tracker) catchUp(ctx context.Context) error {
	for c, err := range t.log.changes(ctx, t.Now()) {
		if err != nil {
			return err
		}
		t.log.tail += c.size
		t.ages.note(c, nil)
		t.publish(c)
	}
	t.setUncertain(nil)
	return nil
}

// changes yields the changes that follow a state, up to the present end of the journal, and then any error.
func (l *log) changes(ctx context.Context, from *State) iter.Seq2[change, error] {
	return func(yield func(change, error) bool) {
		c := change{state: from}
		for record, err := range l.Read(ctx, from.version+1) {
			if err == nil {
				c, err = replay(ctx, c.state, record)
			}
			if !yield(c, err) || err != nil {
				return
			}
		}
	}
}

// append makes records durable, and then saves a checkpoint if one is due.
func (l *log) append(ctx context.Context, records []Record, end *State, ages ages) error {
	if err := l.Append(ctx, records); err != nil {
		return err
	}
	for _, record := range records {
		l.tail += len(record.Data)
	}
	if l.isCheckpointDue() && !l.savedByAnother(ctx) && !l.skipLargeCheckpoint(end) {
		_ = l.save(ctx, end, ages) // the changes are safe without it
	}
	return nil
}

// isCheckpointDue reports whether the records since the last checkpoint outweigh it. By that
// rule checkpoints take a bounded share of the journal, and a replay costs about the size of a state.
func (l *log) isCheckpointDue() bool { return l.tail >= max(l.minTail, l.size) }

// skipLargeCheckpoint reports whether a state's checkpoint would be too large, and if so puts off the next as if it had been saved.
func (l *log) skipLargeCheckpoint(state *State) bool {
	if l.maxSize == 0 {
		return false
	}
	gone, come := l.world.Start.Diff(state.theory)
	size := 0
	for _, clause := range append(gone, come...) {
		size += len(formatTerm(clause))
		if size > l.maxSize {
			l.size, l.tail = size, 0
			return true
		}
	}
	return false
}

// save saves the checkpoint of a state. Even if that fails, the tail starts again from nothing.
func (l *log) save(ctx context.Context, state *State, ages ages) error {
	e := checkpointOf(state, ages)
	if l.worldHash != l.headerHash {
		e.World = l.worldHash
	}
	checkpoint := encode(state.version, e)
	l.version, l.size, l.tail = state.version, len(checkpoint.Data), 0
	return l.SaveCheckpoint(ctx, checkpoint)
}

// savedByAnother looks for a checkpoint after the last that is known, and starts the tail again if there is one. All the
// trackers that share a journal find a checkpoint due at about the same time, and only the first need save it.
func (l *log) savedByAnother(ctx context.Context) bool {
	if l.shared == nil {
		return false
	}
	latest, err := l.checkpoint(ctx, math.MaxInt64)
	if err != nil || latest.version <= l.version || latest.World != l.worldHash {
		return false
	}
	l.version, l.size, l.tail = latest.version, latest.size, 0
	return true
}

// checkpoint returns the latest checkpoint up to a version, with its World filled in.
// If there is none, it returns an empty one, which stands for the start of the header's world.
func (l *log) checkpoint(ctx context.Context, version int64) (found parsed, err error) {
	record, err := l.Checkpoint(ctx, version)
	if err == nil && len(record.Data) > 0 {
		found, err = parse(record)
	}
	found.World = cmp.Or(found.World, l.headerHash)
	return found, err
}

// ownCheckpoint returns the latest checkpoint of this world up to a version, or else an empty one.
func (l *log) ownCheckpoint(ctx context.Context, version int64) (parsed, error) {
	for version > 0 {
		found, err := l.checkpoint(ctx, version)
		if err != nil || found.World == l.worldHash {
			return found, err
		}
		version = found.version - 1
	}
	return parsed{}, nil
}
