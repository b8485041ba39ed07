package search

// Greedy is lazy best-first search. Its queues hold edges, ranked by the estimate
// of the state that they leave. A successor is made, checked and estimated only
// when its edge is taken, which saves most of the work where states have many moves.
//
// Each heuristic has two queues: one of all edges, and one of the edges that a
// guide prefers. The queues take turns, and whenever an estimate reaches a new low
// the preferred ones get many extra turns. Every edge is in a queue of the first
// kind, so the search is complete on a finite space.

import (
	"context"
	"math"
	"slices"
)

// boost is the number of extra turns that progress earns.
const boost = 1000

// A Heuristic estimates the distance from a state to the goal.
type Heuristic interface {
	// Estimate is infinite only if no plan starts from s.
	Estimate(s State) (float64, error)
}

// A Guide is a heuristic that also recommends moves.
type Guide interface {
	// Prefers reports whether a move looks useful in the state last estimated.
	Prefers(move int32) bool
}

// A Historian is a heuristic that depends on the path, and so keeps a note with each state.
type Historian interface {
	// NoteSize returns the number of words in a note.
	NoteSize() int
	// Follow fills in the blank note of the state to be estimated next. Its parent's is nil at the start.
	Follow(s State, before, note []uint64)
}

// Blind is the heuristic that knows nothing. It leads a greedy search breadth first.
type Blind struct{}

// Estimate returns zero.
func (Blind) Estimate(State) (float64, error) { return 0, nil }

// A lane is a queue that takes turns with others.
type lane struct {
	queue[pending]
	turns int
}

// A viewpoint is one heuristic with its queues.
type viewpoint struct {
	Heuristic
	from, to         int // its part of a state's note
	estimate, lowest float64
	all, preferred   lane
}

type greedy struct {
	run
	views  []viewpoint
	guides []Guide
	lanes  []*lane
}

// Greedy finds some plan, led by one or more heuristics.
func Greedy(ctx context.Context, space Space, heuristics []Heuristic, limits Limits) (Outcome, error) {
	g, noteSize := greedy{views: make([]viewpoint, len(heuristics))}, 0
	for i, h := range heuristics {
		g.views[i] = viewpoint{Heuristic: h, from: noteSize, lowest: math.Inf(1)}
		g.lanes = append(g.lanes, &g.views[i].preferred, &g.views[i].all)
		if guide, ok := h.(Guide); ok {
			g.guides = append(g.guides, guide)
		}
		if historian, ok := h.(Historian); ok {
			noteSize += historian.NoteSize()
		}
		g.views[i].to = noteSize
	}
	g.run = newRun(space, noteSize, limits)
	for _, h := range heuristics {
		if worker, ok := h.(Worker); ok {
			g.workers = append(g.workers, worker)
		}
	}
	err := g.search(ctx)
	return g.Outcome, err
}

func (g *greedy) search(ctx context.Context) error {
	s, via := slices.Clone(g.space.Start()), pending{}
	for {
		if err := g.visit(s, via); err != nil || g.Plan != nil {
			return err
		}
		var next *lane
		var frontier int64
		for _, l := range g.lanes {
			frontier += l.bytes()
			if !l.empty() && (next == nil || l.turns < next.turns) {
				next = l
			}
		}
		if next == nil {
			return nil
		}
		if err := g.check(ctx, frontier); err != nil {
			return err
		}
		next.turns++
		_, via = next.pop()
		if err := g.space.Apply(g.seen.state(via.from), via.move, s); err != nil {
			return err
		}
	}
}

// visit enters a state, if it is new, and queues its edges.
func (g *greedy) visit(s State, via pending) error {
	id, open, err := g.enter(s, via)
	if open {
		open, err = g.estimate(s, id, via.from)
	}
	if !open {
		return err
	}
	if err := g.expand(s); err != nil {
		return err
	}
	for _, move := range g.moves {
		out := pending{edge{id, move.ID}, via.cost + move.Cost}
		preferred := slices.ContainsFunc(g.guides, func(guide Guide) bool { return guide.Prefers(move.ID) })
		for i := range g.views {
			view := &g.views[i]
			view.all.push(rank{estimate: view.estimate}, out)
			if preferred {
				view.preferred.push(rank{estimate: view.estimate}, out)
			}
		}
	}
	g.work += int64(20 * len(g.moves) * len(g.views))
	return nil
}

// estimate asks every heuristic, and reports false for a dead end.
func (g *greedy) estimate(s State, id, parent stateID) (alive bool, err error) {
	progress := false
	for i := range g.views {
		view := &g.views[i]
		if historian, ok := view.Heuristic.(Historian); ok {
			var before []uint64
			if id != root {
				before = g.seen.note(parent)[view.from:view.to]
			}
			historian.Follow(s, before, g.seen.note(id)[view.from:view.to])
		}
		if view.estimate, err = view.Estimate(s); err != nil || math.IsInf(view.estimate, 1) {
			return false, err
		}
		if view.estimate < view.lowest {
			view.lowest, progress = view.estimate, true
		}
	}
	if progress {
		g.Estimate = g.views[0].lowest
		for i := range g.views {
			g.views[i].preferred.turns -= boost
		}
	}
	return true, nil
}
