package tracker

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
)

// A Journal stores a tracker's changes. It knows nothing of what they mean: it is
// a sequence of records numbered from 0 without gaps, and some checkpoints beside it.
// Several trackers may share one. Its methods are called concurrently.
type Journal interface {
	// Append stores all of some consecutive records or none, and returns once they are
	// durable. Unless the first follows the journal's last, the error wraps [ErrConflict].
	Append(ctx context.Context, records []Record) error
	// Read yields the records from a version on, as far as they go for now, and then any error.
	Read(ctx context.Context, from int64) iter.Seq2[Record, error]

	// SaveCheckpoint stores a summary of the records up to its version.
	SaveCheckpoint(ctx context.Context, checkpoint Record) error
	// Checkpoint returns the latest one that is not after a version, or the zero Record.
	Checkpoint(ctx context.Context, version int64) (Record, error)
}

// A Record is an entry of a journal.
type Record struct {
	Version int64
	Data    []byte
}

// The faults of a journal, which errors wrap.
var (
	ErrConflict    = errors.New("another writer got to the journal first")
	ErrDamaged     = errors.New("the journal is damaged")
	ErrNewerFormat = errors.New("the journal was written by a newer release")
	ErrOtherWorld  = errors.New("the journal is of another world")
)

// A log is a journal with the meaning of its records.
type log struct {
	Journal
	world *world
	// tail is the bytes of the records since the last checkpoint, and summary the bytes of that.
	tail, summary int
	shortest      int // is the least tail that is worth a checkpoint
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
	t.log.summary = size
	t.publish(change{state: state})
	return t.catchUp(ctx)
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

// Refresh takes in what other trackers have written to the journal. Watches and monitors see it as any other change.
func (t *Tracker) Refresh(ctx context.Context) error {
	if t.log == nil {
		return nil
	}
	if err := t.turn.take(ctx); err != nil {
		return err
	}
	defer t.turn.release()
	return t.catchUp(ctx)
}

func (t *Tracker) catchUp(ctx context.Context) error {
	for record, err := range t.log.Read(ctx, t.Now().version+1) {
		if err != nil {
			return err
		}
		c, err := replay(t.Now(), record)
		if err != nil {
			return err
		}
		t.log.tail += len(record.Data)
		t.ages.note(c, nil)
		t.publish(c)
	}
	return nil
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
	if l.tail >= max(l.shortest, l.summary) {
		checkpoint := summarise(end, ages)
		l.tail, l.summary = 0, len(checkpoint.Data)
		_ = l.SaveCheckpoint(ctx, checkpoint) // the changes are safe without it
	}
	return nil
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
	if err != nil {
		return nil, err
	}
	if state.version == version {
		return state, nil
	}
	for record, err := range l.Read(ctx, state.version+1) {
		if err != nil {
			return nil, err
		}
		c, err := replay(state, record)
		if state = c.state; err != nil || state.version == version {
			return state, err
		}
	}
	return nil, fmt.Errorf("%w: version %d is missing", ErrDamaged, version)
}
