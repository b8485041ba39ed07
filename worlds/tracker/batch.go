package tracker

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// This file is the writer. It works out changes in private, appends them to the journal
// on condition that nothing came between, and only then shows them to readers.

// A Batch collects changes that become durable together. Each is a version of its own, and one
// that fails leaves the others alone. It is for one goroutine, within [Tracker.Batch].
type Batch struct {
	tracker *Tracker
	state   *State
	changes []change
	records []Record
	undo    []age // restores the ages if the batch is not committed
	over    bool  // Tracker.Batch has finished with it
}

// A change leads from one version to the next.
type change struct {
	state *State
	// gone has the clauses that were deleted. stated has those that were added, even if they were there already.
	gone, stated []term.Term
	size         int // the bytes in its record, if it was read from the journal
}

// Batch calls fill, and then makes its changes durable with one write to the journal.
// If fill or that write fails, none of them happens, unless the error wraps [ErrUncertain].
// Fill must not change the tracker except through the batch.
//
// If another tracker has written to the same journal meanwhile, Batch catches up and calls fill again.
// It does so too if fill fails or changes nothing, so no refusal rests on a version that was out of date.
func (t *Tracker) Batch(ctx context.Context, fill func(*Batch) error) error {
	lostAt, err := t.write(ctx, fill)
	if lostAt == nil {
		return err
	}
	if t.log.shared != nil {
		leave := t.log.shared.Queue(ctx)
		defer leave()
	}
	for before := (*State)(nil); ; before = lostAt {
		// A second loss at one version means that the journal does not show the winner's change, so trying again is no use.
		lostAt, err = t.write(ctx, fill)
		if lostAt == nil || lostAt == before {
			return err
		}
	}
}

// write runs a batch under the writer's lock. If another tracker writes first, it returns the state on which the batch was based.
func (t *Tracker) write(ctx context.Context, fill func(*Batch) error) (lostAt *State, err error) {
	if err := t.writer.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer t.writer.Release(1)
	if t.log == nil {
		_, err = t.attempt(ctx, fill)
		return nil, err
	}
	if err := t.catchUp(ctx); err != nil {
		return nil, err
	}
	base := t.Now()
	sent, err := t.attempt(ctx, fill)
	if !sent {
		// Nothing was appended, so the base may be out of date. It is checked only once, or a steady flow of changes would never let this end.
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := t.refresh(ctx); err != nil {
			return nil, err
		}
		if t.Now() != base {
			sent, err = t.attempt(ctx, fill)
		}
	}
	if sent && errors.Is(err, ErrConflict) {
		return t.Now(), err
	}
	return nil, err
}

// attempt fills a batch on the present state and commits it. It reports whether there was anything to commit.
func (t *Tracker) attempt(ctx context.Context, fill func(*Batch) error) (sent bool, err error) {
	b := &Batch{tracker: t, state: t.Now()}
	defer func() {
		b.over = true
		t.ages.restore(b.undo)
	}()
	if err := fill(b); err != nil || len(b.changes) == 0 {
		return false, err
	}
	if t.log != nil {
		if err := t.log.append(ctx, b.records, b.state, t.ages); err != nil {
			if errors.Is(err, ErrUncertain) {
				t.setUncertain(err)
			}
			return true, err
		}
	}
	b.undo = nil
	t.publish(b.changes...)
	return true, nil
}

// Do is [Tracker.Do] within the batch.
func (b *Batch) Do(ctx context.Context, action string, args ...any) (*State, error) {
	w := b.state.world
	theory, step, err := w.do(writing(ctx), w.stepper, b.state.theory, action, args)
	if err != nil {
		return nil, err
	}
	return b.accept(theory, step, nil)
}

// Update is [Tracker.Update] within the batch.
func (b *Batch) Update(ctx context.Context, edits ...Edit) (*State, error) {
	w, ctx := b.state.world, writing(ctx)
	theory, stated, _, err := w.edit(ctx, b.state.theory, edits)
	if err == nil {
		theory, err = w.stepper.React(ctx, theory)
	}
	if err == nil {
		err = w.checkConstraints(ctx, theory)
	}
	if err != nil {
		return nil, err
	}
	return b.accept(theory, nil, stated)
}

// accept makes a theory the next version.
func (b *Batch) accept(theory meta.Theory, step term.Term, stated []term.Term) (*State, error) {
	if b.over {
		return nil, errors.New("the batch is over")
	}
	t, before := b.tracker, b.state
	c := change{state: t.world.state(theory, before.version+1)}
	c.state.step = step
	c.gone, c.stated = before.theory.Diff(theory)
	for _, clause := range stated {
		if before.theory.Has(clause) && theory.Has(clause) {
			c.stated = append(c.stated, clause)
		}
	}
	if t.log != nil {
		record, err := c.record()
		if err != nil {
			return nil, err
		}
		b.records = append(b.records, record)
	}
	b.state, b.changes, b.undo = c.state, append(b.changes, c), t.ages.note(c, b.undo)
	return c.state, nil
}

// ages has the version at which each clause was last stated, unless that was the start. Observe retracts
// the oldest facts first. The key is the clause's hash: a collision could at worst break a tie the other way.
type ages map[uint64]int64

// An age is one entry of ages.
type age struct {
	hash    uint64
	version int64
}

func (a ages) of(clause term.Term) int64 { return a[term.Hash(clause)] }

// note updates the ages for a change, and appends to undo the entries as they were.
func (a ages) note(c change, undo []age) []age {
	undo = slices.Grow(undo, len(c.gone)+len(c.stated))
	put := func(clauses []term.Term, version int64) {
		for _, clause := range clauses {
			hash := term.Hash(clause)
			undo = append(undo, age{hash, a[hash]})
			a.put(age{hash, version})
		}
	}
	put(c.gone, 0)
	put(c.stated, c.state.version)
	return undo
}

func (a ages) restore(undo []age) {
	for _, old := range slices.Backward(undo) {
		a.put(old)
	}
}

func (a ages) put(entry age) {
	if entry.version == 0 {
		delete(a, entry.hash)
	} else {
		a[entry.hash] = entry.version
	}
}

// writing returns the Go context of a change. The writer only goes forward, and past versions are asked in the readers' lane.
func writing(ctx context.Context) context.Context { return meta.Transient(ctx) }
