package tracker

import (
	"context"
	"errors"
	"iter"
)

// A Journal stores a tracker's changes. It knows nothing of what they mean: it is
// a sequence of records numbered from 0 without gaps, and some checkpoints beside it.
// Its methods are called concurrently.
type Journal interface {
	// Append stores all of some consecutive records or none, and returns once they are
	// durable. Unless the first follows the journal's last, the error wraps [ErrConflict].
	// After an error nothing was stored, unless it wraps [ErrUncertain].
	Append(ctx context.Context, records []Record) error
	// Read yields the records from a version up to the present end, and then any error.
	// After an Append has met a conflict, they include the record that got there first.
	Read(ctx context.Context, from int64) iter.Seq2[Record, error]

	// SaveCheckpoint stores a summary of the records up to its version, in place of any of that version.
	// Only the carrying over of a journal saves them out of order, or at version 0.
	SaveCheckpoint(ctx context.Context, checkpoint Record) error
	// Checkpoint returns the latest checkpoint that is not after a version, or the zero Record.
	Checkpoint(ctx context.Context, version int64) (Record, error)
}

// A SharedJournal is a journal to which other processes write too, so that Read gives only the records that have
// arrived so far. A tracker follows it until it is closed. Programs call the tracker, not these methods.
type SharedJournal interface {
	Journal
	// Await returns once Read has a version to give. It outlasts any absence of the storage,
	// and fails only with its context, or when the journal is closed or damaged.
	Await(ctx context.Context, version int64) error
	// Sync returns once Read has all that was stored before the call.
	Sync(ctx context.Context) error
	// Queue waits for the writers that have lost a race before. Until leave is called,
	// others hold back: their Append reports a conflict, upon which they queue too.
	Queue(ctx context.Context) (leave func())
	// Stale says why a tracker at a version may be missing changes, or returns nil. It does not wait.
	Stale(version int64) error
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

	// ErrUnavailable means that nothing was changed, and that it is worth trying again.
	ErrUnavailable = errors.New("the journal is out of reach")
	// ErrUncertain means that a change was sent, and no sure answer came. If it was
	// made, or still is, the tracker takes it in as it would another tracker's.
	ErrUncertain = errors.New("the change may or may not have been made")
)
