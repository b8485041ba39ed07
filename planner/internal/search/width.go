package search

// Width is best-first width search. It takes the most novel state first, and among
// those the nearest to the goal by a very cheap measure. It sees many times more
// states in a second than Greedy, and does best where heuristics mislead.
//
// A successor is measured when it is generated, but only its edge is kept. Most are
// never taken, so they cost neither a record nor a look in the registry.

import (
	"context"
	"slices"
)

// A Bearing is a cheap measure of progress.
type Bearing struct {
	// Distance is from the goal, and Passed counts the waypoints passed since that last fell.
	Distance, Passed int32
}

// A Compass gives bearings. They depend on the path, so it keeps a note with each state.
type Compass interface {
	Worker
	// NoteSize returns the number of words in a note.
	NoteSize() int
	// Enter fills in a state's blank note, given its parent and the parent's note, which
	// are nil at the start. It reports false if it finds that no plan starts from s.
	Enter(s, parent State, before, note []uint64) (Bearing, bool)
	// Peek returns the bearing of a successor of the state last entered.
	Peek(next State) Bearing
}

type width struct {
	run
	compass Compass
	novelty *novelty
	open    frontier
	next    State
}

// Width finds some plan. The states of the space must be sets of facts.
func Width(ctx context.Context, space Space, compass Compass, limits Limits) (Outcome, error) {
	w := width{run: newRun(space, compass.NoteSize(), limits), compass: compass, novelty: newNovelty(limits.Memory)}
	w.workers, w.next = append(w.workers, compass), slices.Clone(space.Start())
	err := w.search(ctx)
	return w.Outcome, err
}

func (w *width) search(ctx context.Context) error {
	s := slices.Clone(w.space.Start())
	id, open, err := w.enter(s, pending{})
	for {
		if open {
			err = w.visit(s, id)
		}
		if err != nil || w.Plan != nil || w.open.empty() {
			return err
		}
		if err := w.check(ctx, w.open.bytes()+w.novelty.held); err != nil {
			return err
		}
		var via pending
		if via, open, err = w.take(&w.open); open {
			id, open, err = w.cross(via, s)
		}
	}
}

func (w *width) visit(s State, id stateID) error {
	var parent, before []uint64
	if from := w.seen.record(id).edge().from; id != root {
		parent, before = w.seen.state(from), w.seen.note(from)
	}
	here, alive := w.compass.Enter(s, parent, before, w.seen.note(id))
	if !alive {
		return nil
	}
	if err := w.expand(s); err != nil {
		return err
	}
	for _, move := range w.moves {
		if err := w.apply(id, move, w.next); err != nil {
			return err
		}
		b := w.compass.Peek(w.next)
		novelty := w.novelty.measure(uint32(b.Distance)<<16^uint32(b.Passed), s, w.next)
		if novelty != stale || b.Distance < here.Distance {
			w.open.push(ranked(novelty, float64(b.Distance)), pending{edge{id, move.ID}, move.Cost})
		}
	}
	w.open.push(ranked(stale, float64(here.Distance)), every(id))
	w.work += int64(len(w.moves) * (100 + 6*len(s)))
	return nil
}

// ranked puts novelty before an estimate.
func ranked(novelty int, estimate float64) rank {
	return rank{estimate: float64(novelty)*(1<<32) + estimate}
}
