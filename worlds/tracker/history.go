package tracker

import (
	"context"
	"errors"
	"fmt"
	"iter"
)

// This file is the sequence of versions as readers see it: they can ask for a past one, or wait for the next.

// ErrNoVersion is wrapped by the error for a version that is still to come, or was not kept.
var ErrNoVersion = errors.New("there is no version")

// At returns the state at a version, from memory or else from the journal.
func (t *Tracker) At(ctx context.Context, version int64) (*State, error) {
	state, err := t.inMemory(version)
	if state != nil || err != nil {
		return state, err
	}
	return t.log.rebuild(ctx, version)
}

// Shed lets go of the search trees and of the states that were rebuilt from the journal, for a program that is short of memory.
// It changes no answer.
func (t *Tracker) Shed() {
	if t.log != nil {
		t.log.rebuilt.clear()
	}
	t.world.Start.Shed()
}

// inMemory returns the state at a version, or nil if that is only in the journal.
func (t *Tracker) inMemory(version int64) (*State, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch oldest, latest := t.past[0].version, t.Now().version; {
	case version < 0 || version > latest:
		return nil, fmt.Errorf("%w %d: the latest is %d", ErrNoVersion, version, latest)
	case version >= oldest:
		return t.past[version-oldest], nil
	case t.log == nil:
		return nil, fmt.Errorf("%w %d any more: without a journal, the oldest that is kept is %d", ErrNoVersion, version, oldest)
	}
	return nil, nil
}

// Versions yields every state after one of the tracker's own, in order, and waits for those still to come. It ends
// with an error: that of the context, or of a shared journal that was closed, or of a version that is no longer to be had.
// A slow reader holds up nobody, and is served from the journal once it is behind by more than the history.
func (t *Tracker) Versions(ctx context.Context, after *State) iter.Seq2[*State, error] {
	return func(yield func(*State, error) bool) {
		var err error
		for state := after; err == nil; {
			for state, err = range t.successors(ctx, state) {
				if err == nil && !yield(state, nil) {
					return
				}
			}
		}
		yield(nil, err)
	}
}

// successors yields one or more of the states that follow the given state, or else ends with an error.
func (t *Tracker) successors(ctx context.Context, state *State) iter.Seq2[*State, error] {
	return func(yield func(*State, error) bool) {
		if state.isWhatIf || state.world != t.world {
			yield(nil, errors.New("the state is a what-if, or another tracker's, so no versions follow it"))
			return
		}
		next, err := t.await(ctx, state.version)
		if err == nil {
			next, err = t.inMemory(state.version + 1)
		}
		if next != nil || err != nil {
			yield(next, err)
			return
		}
		present := t.Now().version
		for c, err := range t.log.changes(ctx, state) {
			if !yield(c.state, err) || err != nil || c.state.version == present {
				return
			}
		}
		yield(nil, missing(present))
	}
}

// publish shows durable changes to the readers.
func (t *Tracker) publish(changes ...change) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, c := range changes {
		t.past = append(t.past, c.state)
		if len(t.past)-1 > t.depth {
			t.past[0], t.past = nil, t.past[1:]
		}
		for m := range t.monitors {
			m.note(c.state)
		}
	}
	t.now.Store(t.past[len(t.past)-1])
	t.wake()
}

// wake ends the wait of those in await. The caller holds mu.
func (t *Tracker) wake() {
	if t.changed != nil {
		close(t.changed)
		t.changed = nil
	}
}

// await returns the present state, once it is later than a version.
func (t *Tracker) await(ctx context.Context, version int64) (*State, error) {
	for {
		t.mu.Lock()
		if t.changed == nil {
			t.changed = make(chan struct{})
		}
		now, changed, ended := t.Now(), t.changed, t.ended
		t.mu.Unlock()
		if now.version > version {
			return now, nil
		} else if ended != nil {
			return nil, ended
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
