package tracker

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

// This file rebuilds the states that are only in the journal.
//
// From the checkpoint before it, one such state costs about its own size. So some of the states that a replay
// passes are kept, and the next replay starts from the nearest. Reading many old versions then costs a few records
// each: forwards or backwards over any span, and in any order over as much of the journal as is kept.

const (
	// keptEvery is the text of records, in bytes, from one kept state to the next. It is about six small changes.
	keptEvery = 128
	// minKeptBytes is the text of records and checkpoints that the kept states may always stand for.
	minKeptBytes = 2 << 20
	// minReplayBytes is the text of records that is always quicker to replay than a checkpoint is to look up.
	minReplayBytes = 4 << 10
)

// rebuilt has the old states that are kept. It is safe for concurrent use.
type rebuilt struct {
	mu     sync.Mutex
	states []*State // in order of version
	// bytes is the text from which the states were made, which bounds the clauses that only they hold.
	bytes int
	// checkpointSize is the bytes in the last checkpoint that was looked up.
	checkpointSize int
}

// rebuild returns a past state. It replays from a kept state until that has cost as much as a
// checkpoint would, and only then looks for one, so it takes at most about twice the better way's work.
func (l *log) rebuild(ctx context.Context, version int64) (*State, error) {
	state, allowance := l.rebuilt.nearest(version)
	if state != nil {
		state, _ = l.replayTo(ctx, state, version, allowance) // a checkpoint may lead past a damaged record
	}
	if state != nil && state.version == version {
		return state, nil
	}
	checkpoint, err := l.ownCheckpoint(ctx, version)
	if err != nil {
		return nil, err
	}
	l.rebuilt.noteCheckpoint(checkpoint.size)
	if state == nil || state.version < checkpoint.version {
		state, err = l.world.restore(ctx, checkpoint, ages{})
		if err != nil {
			return nil, err
		}
		l.rebuilt.keep(state, checkpoint.size)
	}
	state, err = l.replayTo(ctx, state, version, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return state, nil
}

// replayTo goes from a state to a version, but stops early once it has read more than some bytes. It returns the
// last state that it reached, even with an error.
func (l *log) replayTo(ctx context.Context, state *State, version int64, allowance int) (*State, error) {
	if state.version == version {
		return state, nil
	}
	unkept := 0 // the bytes since the last kept state
	for c, err := range l.changes(ctx, state) {
		if err != nil {
			return state, err
		}
		state, allowance, unkept = c.state, allowance-c.size, unkept+c.size
		if unkept >= keptEvery {
			l.rebuilt.keep(state, unkept)
			unkept = 0
		}
		if state.version == version || allowance < 0 {
			return state, nil
		}
	}
	return state, missing(version)
}

// nearest returns the latest kept state up to a version, or nil, and the bytes that are worth replaying from it.
func (r *rebuilt) nearest(version int64) (state *State, allowance int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i, _ := r.find(version + 1); i > 0 {
		state = r.states[i-1]
	}
	return state, max(minReplayBytes, r.checkpointSize)
}

func (r *rebuilt) find(version int64) (place int, found bool) {
	return slices.BinarySearchFunc(r.states, version, func(s *State, version int64) int { return cmp.Compare(s.version, version) })
}

func (r *rebuilt) noteCheckpoint(size int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.checkpointSize = size
}

// keep adds a state that was made from some bytes of text. When there is no more room, it lets go of all the others.
// The room is that of two checkpoints with the records after them, so a walk backwards replays each record at most twice.
func (r *rebuilt) keep(state *State, bytes int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.bytes > max(minKeptBytes, 4*r.checkpointSize) {
		r.states, r.bytes = nil, 0
	}
	if place, found := r.find(state.version); !found {
		r.states, r.bytes = slices.Insert(r.states, place, state), r.bytes+bytes
	}
}

func (r *rebuilt) clear() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.states, r.bytes = nil, 0
}
