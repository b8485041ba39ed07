package search

// Greedy is lazy best-first search. Its queues hold edges, ranked by the estimate
// of the state that they leave. A successor is made, checked and estimated only
// when its edge is taken, which saves most of the work where states have many moves.
//
// Each heuristic has two queues: one of all edges, and one of the edges that a
// guide prefers. The queues take turns, and whenever an estimate reaches a new low
// the preferred ones get many extra turns. Every edge is in a queue of the first
// kind, so the search is complete on a finite space. If one heuristic is a scout, then
// at each new low the search also jumps as far ahead as the scout can see.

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

// A Scout is a heuristic that can see some way ahead.
type Scout interface {
	// Ahead returns moves that are possible one after another from s, which is the state last estimated.
	Ahead(s State) []Move
}

// Blind is the heuristic that knows nothing. It leads a greedy search breadth first.
type Blind struct{}

// Estimate returns zero.
func (Blind) Estimate(State) (float64, error) { return 0, nil }

// A lane is a queue that takes turns with others.
type lane struct {
	frontier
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
	scout  Scout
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
		if scout, ok := h.(Scout); ok {
			g.scout = scout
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
	s := slices.Clone(g.space.Start())
	id, open, err := g.enter(s, pending{})
	for {
		progress := false
		if open {
			progress, err = g.visit(s, id)
		}
		if err != nil || g.Plan != nil {
			return err
		}
		next, held := g.turn()
		if next == nil {
			return nil
		}
		if err := g.check(ctx, held); err != nil {
			return err
		}
		if progress && g.scout != nil {
			id, open, err = g.walk(s, id, g.scout.Ahead(s))
			continue
		}
		next.turns++
		var via pending
		if via, open, err = g.take(&next.frontier); open {
			id, open, err = g.cross(via, s)
		}
	}
}

// turn returns the lane whose turn it is, or nil if all are empty, and the size of them all.
func (g *greedy) turn() (next *lane, bytes int64) {
	for _, l := range g.lanes {
		bytes += l.bytes()
		if !l.empty() && (next == nil || l.turns < next.turns) {
			next = l
		}
	}
	return next, bytes
}

// walk takes s along a path. The states on the way are queued with the estimates of its start.
func (g *greedy) walk(s State, id stateID, path []Move) (end stateID, open bool, err error) {
	for _, move := range path {
		if open {
			g.follow(s, id)
			g.postpone(id)
		}
		id, open, err = g.cross(pending{edge{id, move.ID}, move.Cost}, s)
		if err != nil || g.Plan != nil || g.seen.record(id).cost() == barred {
			break
		}
	}
	return id, open, err
}

// postpone queues all the edges out of a state.
func (g *greedy) postpone(id stateID) {
	for i := range g.views {
		g.views[i].all.push(rank{estimate: g.views[i].estimate}, every(id))
	}
}

// visit estimates a new state and queues its edges, unless it is a dead end. It reports whether it is a new low.
func (g *greedy) visit(s State, id stateID) (progress bool, err error) {
	g.follow(s, id)
	for i := range g.views {
		view := &g.views[i]
		if view.estimate, err = view.Estimate(s); err != nil || math.IsInf(view.estimate, 1) {
			return false, err
		}
		if view.estimate < view.lowest {
			view.lowest, progress = view.estimate, true
		}
	}
	if err := g.expand(s); err != nil {
		return false, err
	}
	g.postpone(id)
	for _, move := range g.moves {
		if slices.ContainsFunc(g.guides, func(guide Guide) bool { return guide.Prefers(move.ID) }) {
			for i := range g.views {
				g.views[i].preferred.push(rank{estimate: g.views[i].estimate}, pending{edge{id, move.ID}, move.Cost})
			}
		}
	}
	g.work += int64(10 * len(g.moves))
	if progress {
		g.Estimate = g.views[0].lowest
		for i := range g.views {
			g.views[i].preferred.turns -= boost
		}
	}
	return progress, nil
}

// follow has the historians write their notes on a new state.
func (g *greedy) follow(s State, id stateID) {
	for i := range g.views {
		view := &g.views[i]
		if historian, ok := view.Heuristic.(Historian); ok {
			var before []uint64
			if id != root {
				before = g.seen.note(g.seen.record(id).edge().from)[view.from:view.to]
			}
			historian.Follow(s, before, g.seen.note(id)[view.from:view.to])
		}
	}
}
