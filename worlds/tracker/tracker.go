package tracker

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/worlds"
)

// A Tracker holds the present state of a world, and those before it.
type Tracker struct {
	world       *world
	now         atomic.Pointer[State]
	carriedHash string // the argument of WithCarryOver

	// writer is the lock of whoever makes the next version. It guards the ages, and the sizes that the log keeps.
	writer *semaphore.Weighted
	ages   ages
	log    *log // nil without a journal

	mu        sync.Mutex
	depth     int           // how many past versions stay in memory
	past      []*State      // the latest versions, the present one last
	changed   chan struct{} // closed at the next change; nil if nobody waits for one
	ended     error         // why a shared journal is no longer followed
	uncertain error         // the error of an uncertain change to a journal that is not shared, until that is read again
	monitors  map[*Monitor]bool
}

// An Option is a setting for [New].
type Option func(*Tracker)

// WithJournal makes changes durable, and resumes from those that the journal has. Closing it is up to the caller.
// If it is a [SharedJournal], the tracker takes in the changes of the others until then. Nil means none.
func WithJournal(journal Journal) Option { return func(t *Tracker) { t.log.Journal = journal } }

// WithCheckpointLimit leaves out the checkpoints of states that differ from the start by more than the given bytes of text.
// Saving a checkpoint takes several times its size in memory, and without it the journal only takes longer to open. Zero is no limit.
func WithCheckpointLimit(bytes int) Option {
	return func(t *Tracker) { t.log.maxSize = max(bytes, 0) }
}

// DefaultHistory is the number of past versions that stay in memory, unless [WithHistory] gives another.
const DefaultHistory = 1000

// WithHistory sets the number of past versions that stay in memory. Older ones come from the journal.
func WithHistory(versions int) Option { return func(t *Tracker) { t.depth = max(versions, 0) } }

// New returns a tracker at the start of a scenario, which is version 0, or at the end of its journal.
// The context bounds only this call.
func New(ctx context.Context, scenario *worlds.Scenario, options ...Option) (*Tracker, error) {
	w, err := newWorld(ctx, scenario)
	if err != nil {
		return nil, err
	}
	t := &Tracker{world: w, writer: semaphore.NewWeighted(1), ages: ages{}, depth: DefaultHistory, monitors: map[*Monitor]bool{}}
	t.log = &log{world: w, minTail: 128 << 10}
	for _, option := range options {
		option(t)
	}
	if t.log.Journal == nil {
		t.log = nil
		t.publish(change{state: w.initial()})
		return t, nil
	}
	if err := t.resume(ctx); err != nil {
		return nil, err
	}
	if t.log.shared != nil {
		go t.follow(context.WithoutCancel(ctx))
	}
	return t, nil
}

// Now returns the present state.
func (t *Tracker) Now() *State { return t.now.Load() }

// Journal returns that of [WithJournal], or nil.
func (t *Tracker) Journal() Journal {
	if t.log == nil {
		return nil
	}
	return t.log.Journal
}

// Do takes a step. If it is not possible, or would break a constraint, the error is a [*Refusal].
func (t *Tracker) Do(ctx context.Context, action string, args ...any) (*State, error) {
	return t.single(ctx, func(b *Batch) (*State, error) { return b.Do(ctx, action, args...) })
}

// Update makes all of the edits or none. If they would break a constraint, the error is a [*Refusal].
func (t *Tracker) Update(ctx context.Context, edits ...Edit) (*State, error) {
	return t.single(ctx, func(b *Batch) (*State, error) { return b.Update(ctx, edits...) })
}

// Observe is an update that is trusted. To keep the constraints it retracts the fewest older
// facts, and returns them. Among equals it takes those that were last stated longest ago, and
// then the first in the standard order of terms. It retracts only facts of predicates that actions
// change or that the edits name, and never objects. If no choice will do, the error is a [*Refusal].
func (t *Tracker) Observe(ctx context.Context, edits ...Edit) (state *State, retracted []Value, err error) {
	state, err = t.single(ctx, func(b *Batch) (state *State, err error) {
		state, retracted, err = b.Observe(ctx, edits...)
		return state, err
	})
	if err != nil {
		return nil, nil, err
	}
	return state, retracted, nil
}

// single makes a batch of one change, and returns the state after it.
func (t *Tracker) single(ctx context.Context, change func(*Batch) (*State, error)) (state *State, err error) {
	err = t.Batch(ctx, func(b *Batch) (err error) {
		state, err = change(b)
		return err
	})
	if err != nil {
		return nil, err
	}
	return state, nil
}
