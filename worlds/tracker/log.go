package tracker

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
)

// This file turns a journal's records into states, and decides when to save a checkpoint.

// A log is a journal with the meaning of its records.
type log struct {
	Journal
	shared SharedJournal // nil unless the journal is one
	world  *world

	// The last checkpoint has a version and a size in bytes, and the records since then have the size tail.
	version    int64
	size, tail int
	shortest   int // is the least tail that is worth a checkpoint
}

func newLog(journal Journal, w *world) *log {
	shared, _ := journal.(SharedJournal)
	return &log{Journal: journal, shared: shared, world: w, shortest: 128 << 10}
}

// resume claims the journal for the world, and goes to its end.
func (t *Tracker) resume(ctx context.Context) error {
	if err := t.log.claim(ctx); err != nil {
		return err
	}
	state, size, err := t.log.checkpoint(ctx, math.MaxInt64, t.ages)
	if err != nil {
		return err
	}
	t.log.version, t.log.size = state.version, size
	t.publish(change{state: state})
	return t.refresh(ctx)
}

// claim checks the journal's header, which it first writes if there is none.
func (l *log) claim(ctx context.Context) error {
	ours, conflict := l.world.header(), error(nil)
	for {
		for record, err := range l.Read(ctx, 0) {
			if err != nil {
				return err
			}
			return ours.check(record)
		}
		if conflict != nil {
			return fmt.Errorf("%w: it has no header", ErrDamaged)
		}
		if conflict = l.Append(ctx, []Record{encode(0, ours)}); !errors.Is(conflict, ErrConflict) {
			return conflict
		}
	}
}

// catchUp publishes the versions that the journal has to give. The caller holds the turn.
func (t *Tracker) catchUp(ctx context.Context) error {
	for c, err := range t.log.changes(ctx, t.Now()) {
		if err != nil {
			return err
		}
		t.log.tail += c.size
		t.ages.note(c.change, nil)
		t.publish(c.change)
	}
	t.setDoubt(nil)
	return nil
}

// A replayed change is one that came from a record of some size.
type replayed struct {
	change
	size int
}

// changes yields those that follow a state, as far as they go for now, and then any error.
func (l *log) changes(ctx context.Context, from *State) iter.Seq2[replayed, error] {
	return func(yield func(replayed, error) bool) {
		c := change{state: from}
		for record, err := range l.Read(ctx, from.version+1) {
			if err == nil {
				c, err = replay(c.state, record)
			}
			if !yield(replayed{c, len(record.Data)}, err) || err != nil {
				return
			}
		}
	}
}

// append makes records durable. Once they outweigh the last checkpoint it saves another,
// so checkpoints take a bounded share of the journal, and reopening costs about the size of a state.
func (l *log) append(ctx context.Context, records []Record, end *State, ages ages) error {
	if err := l.Append(ctx, records); err != nil {
		return err
	}
	for _, record := range records {
		l.tail += len(record.Data)
	}
	if l.tail >= max(l.shortest, l.size) {
		checkpoint, saved := l.savedByAnother(ctx)
		if !saved {
			checkpoint = summarise(end, ages)
			_ = l.SaveCheckpoint(ctx, checkpoint) // the changes are safe without it
		}
		l.version, l.size, l.tail = checkpoint.Version, len(checkpoint.Data), 0
	}
	return nil
}

// savedByAnother looks for a checkpoint after the last that is known. All the trackers
// that share a journal find one due at about the same time, and only the first need save it.
func (l *log) savedByAnother(ctx context.Context) (Record, bool) {
	if l.shared == nil {
		return Record{}, false
	}
	checkpoint, err := l.Checkpoint(ctx, math.MaxInt64)
	return checkpoint, err == nil && checkpoint.Version > l.version
}

// checkpoint returns the latest state up to a version that needs no replay, and the size of its record.
func (l *log) checkpoint(ctx context.Context, version int64, ages ages) (*State, int, error) {
	record, err := l.Checkpoint(ctx, version)
	if err != nil || record.Version == 0 {
		return l.world.state(l.world.Start, 0), 0, err
	}
	state, err := l.world.restore(record, ages)
	return state, len(record.Data), err
}

// recall rebuilds a past state.
func (l *log) recall(ctx context.Context, version int64) (*State, error) {
	state, _, err := l.checkpoint(ctx, version, ages{})
	if err != nil || state.version == version {
		return state, err
	}
	for c, err := range l.changes(ctx, state) {
		if err != nil || c.state.version == version {
			return c.state, err
		}
	}
	return nil, missing(version)
}
