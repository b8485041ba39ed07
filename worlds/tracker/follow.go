package tracker

import (
	"cmp"
	"context"
	"errors"
)

// This file takes in what other trackers write. A tracker on a shared journal has one goroutine, which
// takes the writer's lock whenever the journal has new versions, and ends when the journal is closed.

func (t *Tracker) follow(ctx context.Context) {
	var err error
	for err == nil || errors.Is(err, ErrUnavailable) {
		err = t.log.shared.Await(ctx, t.Now().version+1)
		if err == nil {
			err = t.asWriter(ctx, t.catchUp)
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.ended = err
	t.wake()
}

// Stale says why the present state may be out of date, or returns nil. Questions are answered all the same.
// With a shared journal, the tracker has lost touch or is still catching up after that. With any
// other, a change was uncertain, and neither [Tracker.Refresh] nor a later change has yet found out.
func (t *Tracker) Stale() error {
	t.mu.Lock()
	cause := cmp.Or(t.ended, t.uncertain)
	t.mu.Unlock()
	if cause != nil || t.log == nil || t.log.shared == nil {
		return cause
	}
	return t.log.shared.Stale(t.Now().version)
}

// setUncertain notes an uncertain change, or with nil that there is none. A shared journal keeps track of that itself.
func (t *Tracker) setUncertain(cause error) {
	if t.log.shared == nil {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.uncertain = cause
	}
}

// Refresh returns once the present state has every change that any tracker of the journal made before the call. The changes
// in a [SharedJournal] arrive by themselves a moment later, so Refresh is for when another process has said "look now".
func (t *Tracker) Refresh(ctx context.Context) error {
	if t.log == nil {
		return nil
	}
	return t.asWriter(ctx, t.refresh)
}

func (t *Tracker) refresh(ctx context.Context) error {
	if t.log.shared != nil {
		if err := t.log.shared.Sync(ctx); err != nil {
			return err
		}
	}
	return t.catchUp(ctx)
}

// asWriter does some work under the writer's lock.
func (t *Tracker) asWriter(ctx context.Context, work func(context.Context) error) error {
	if err := t.writer.Acquire(ctx, 1); err != nil {
		return err
	}
	defer t.writer.Release(1)
	return work(ctx)
}
