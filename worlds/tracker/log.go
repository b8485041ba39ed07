package tracker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/cairn/cairn/prover/term"
)

// This file turns a journal's records into states, and decides when to save a checkpoint.

// A log is a journal with the meaning of its records.
type log struct {
	Journal
	shared SharedJournal // nil unless the journal is one
	world  *world
	// ours is the hash of the world, and original is that in the journal's header.
	ours, original string

	// The last checkpoint has a version and a size in bytes, and the records since then have the size tail.
	version    int64
	size, tail int
	shortest   int // is the least tail that is worth a checkpoint
	largest    int // is the most text of one that is saved when due, unless it is zero
}

func newLog(journal Journal, w *world) *log {
	shared, _ := journal.(SharedJournal)
	return &log{Journal: journal, shared: shared, world: w, shortest: 128 << 10}
}

// resume claims the journal for the world, and goes to its end.
func (t *Tracker) resume(ctx context.Context) error {
	t.log.largest = t.largestCheckpoint
	if err := t.log.claim(ctx); err != nil {
		return err
	}
	latest, err := t.log.checkpoint(ctx, math.MaxInt64)
	if err != nil {
		return err
	}
	if latest.World != t.log.ours {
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

// claim reads the journal's header, which it first writes if there is none.
func (l *log) claim(ctx context.Context) (err error) {
	l.ours, err = l.world.hash(ctx)
	if err != nil {
		return err
	}
	for conflict := error(nil); ; {
		for record, err := range l.Read(ctx, 0) {
			if err == nil {
				l.original, err = worldOf(record)
			}
			return err
		}
		if conflict != nil {
			return fmt.Errorf("%w: it has no header", ErrDamaged)
		}
		conflict = l.Append(ctx, []Record{encode(0, header{format, l.ours})})
		if !errors.Is(conflict, ErrConflict) {
			l.original = l.ours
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
				c, err = replay(ctx, c.state, record)
			}
			if !yield(replayed{c, len(record.Data)}, err) || err != nil {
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
	if l.isCheckpointDue() && !l.savedByAnother(ctx) && !l.passOver(end) {
		_ = l.save(ctx, end, ages) // the changes are safe without it
	}
	return nil
}

// isCheckpointDue reports whether the records since the last checkpoint outweigh it. By that
// rule checkpoints take a bounded share of the journal, and a replay costs about the size of a state.
func (l *log) isCheckpointDue() bool { return l.tail >= max(l.shortest, l.size) }

// passOver reports whether a state's checkpoint would be too large, and if so puts off the next as if it had been saved.
func (l *log) passOver(state *State) bool {
	if l.largest == 0 {
		return false
	}
	gone, come := l.world.Start.Diff(state.theory)
	size := 0
	for _, clause := range append(gone, come...) {
		size += len(spell([]term.Term{clause})[0])
		if size > l.largest {
			l.size, l.tail = size, 0
			return true
		}
	}
	return false
}

// save saves the checkpoint of a state. Whether or not that fails, the next is not due for a while.
func (l *log) save(ctx context.Context, state *State, ages ages) error {
	e := summarise(state, ages)
	if l.ours != l.original {
		e.World = l.ours
	}
	checkpoint := encode(state.version, e)
	l.version, l.size, l.tail = state.version, len(checkpoint.Data), 0
	return l.SaveCheckpoint(ctx, checkpoint)
}

// savedByAnother looks for a checkpoint after the last that is known, and counts from there. All the
// trackers that share a journal find one due at about the same time, and only the first need save it.
func (l *log) savedByAnother(ctx context.Context) bool {
	if l.shared == nil {
		return false
	}
	latest, err := l.checkpoint(ctx, math.MaxInt64)
	if err != nil || latest.version <= l.version || latest.World != l.ours {
		return false
	}
	l.version, l.size, l.tail = latest.version, latest.size, 0
	return true
}

// checkpoint returns the latest one up to a version, with its world filled in. If there is none, that is the start of the header's world.
func (l *log) checkpoint(ctx context.Context, version int64) (found parsed, err error) {
	record, err := l.Checkpoint(ctx, version)
	if err == nil && len(record.Data) > 0 {
		found, err = parse(record)
	}
	found.World = cmp.Or(found.World, l.original)
	return found, err
}

// ownCheckpoint returns the latest one of this world up to a version, or else the start.
func (l *log) ownCheckpoint(ctx context.Context, version int64) (parsed, error) {
	for version > 0 {
		found, err := l.checkpoint(ctx, version)
		if err != nil || found.World == l.ours {
			return found, err
		}
		version = found.version - 1
	}
	return parsed{}, nil
}

// recall rebuilds a past state.
func (l *log) recall(ctx context.Context, version int64) (*State, error) {
	checkpoint, err := l.ownCheckpoint(ctx, version)
	if err != nil {
		return nil, err
	}
	state, err := l.world.restore(ctx, checkpoint, ages{})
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
