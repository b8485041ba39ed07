package story

// This file keeps the histories. There may be 2^n of them after n events, so they
// are not listed. The distinct theories after each step are one layer of a graph,
// an edge is one way from a state to the next, and a history is a path from the
// first layer to the last. Equal theories are equal handles, so merging is a map lookup.
//
// No past is lost by that. What can happen next depends only on the state, and an
// observation speaks only of one state. So the histories that are left are exactly
// the paths through the states that are left, and they can be counted layer by layer.

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// A graph has the states after each step, dropped ones too.
type graph [][]*state

type state struct {
	theory  meta.Theory
	step    int
	in, out []*edge
	// paths counts the histories that lead to the state.
	paths *big.Int
	// liveOut counts the edges out to live states, which are those that are not dropped.
	liveOut int
	// A state is dropped once no history passes through it. droppedBy is the index of the line that ended the last one.
	dropped   bool
	droppedBy int
	// origins has the grounds that have been traced back from the state, with the edge that made each so, or nil for the start.
	origins map[groundKey]*edge
}

type edge struct {
	from, to *state
	actions  []term.Term
}

// now returns the number of the last step.
func (g graph) now() int { return len(g) - 1 }

// live returns the states after a step that some history still passes through.
func (g graph) live(step int) []*state {
	return slices.DeleteFunc(slices.Clone(g[step]), func(s *state) bool { return s.dropped })
}

// countPaths counts the histories that end in some states.
func countPaths(states []*state) *big.Int {
	sum := new(big.Int)
	for _, s := range states {
		sum.Add(sum, s.paths)
	}
	return sum
}

// drop ends the histories through some live states of one step, on behalf of the line that is being told.
// It counts first and changes the graph last, so that an error leaves it as it was.
func (t *teller) drop(ctx context.Context, states []*state) (err error) {
	var losses []front
	for lost := frontOf(states); len(lost) > 0; {
		losses = append(losses, lost)
		lost, err = lost.next(ctx)
		if err != nil {
			return err
		}
	}
	for _, lost := range losses {
		for s, paths := range lost {
			s.paths, s.origins = new(big.Int).Sub(s.paths, paths), nil
			if s.paths.Sign() == 0 && !s.dropped {
				s.drop(len(t.Telling.Lines))
			}
		}
	}
	if len(states) > 0 {
		t.counter.forget(t.graph, states[0].step)
	}
	return nil
}

// drop takes out a state, and the earlier ones that led nowhere else.
func (s *state) drop(line int) {
	for pending := []*state{s}; len(pending) > 0; pending = pending[1:] {
		pending[0].dropped, pending[0].droppedBy = true, line
		for _, e := range pending[0].in {
			e.from.liveOut--
			if e.from.liveOut == 0 && !e.from.dropped {
				pending = append(pending, e.from)
			}
		}
	}
}

// firstLiveEdge returns the first of the edges by which a history that is left reaches the state, or nil at the start.
func (s *state) firstLiveEdge() *edge {
	if i := slices.IndexFunc(s.in, func(e *edge) bool { return !e.from.dropped }); i >= 0 {
		return s.in[i]
	}
	return nil
}

// A History is one way that things may have gone. It has a moment for the start, and one for each step.
type History []Moment

// A Moment is a state, and the actions that led to it.
type Moment struct {
	Actions []term.Term
	State   meta.Theory
}

// Histories yields the histories that survive, in the order in which the story lists its alternatives.
// If the story is impossible, it yields those that reached the last line that was told.
// There may be more than anyone can wait for, but each comes quickly.
func (t *Telling) Histories() iter.Seq[History] {
	return func(yield func(History) bool) {
		var visit func(s *state, h History) bool
		visit = func(s *state, h History) bool {
			if s.step == t.graph.now() {
				return yield(slices.Clone(h))
			}
			for _, e := range s.out {
				if !e.to.dropped && !visit(e.to, append(h, Moment{e.actions, e.to.theory})) {
					return false
				}
			}
			return true
		}
		if len(t.graph) == 0 {
			return
		}
		for _, s := range t.graph.live(0) {
			if !visit(s, append(make(History, 0, len(t.graph)), Moment{State: s.theory})) {
				return
			}
		}
	}
}

// Moments returns what the surviving histories have at one step: each distinct pair
// of actions and state. There are few of those even where the histories are too many to list.
func (t *Telling) Moments(step int) []Moment {
	if step < 0 || step > t.graph.now() {
		return nil
	}
	var moments []Moment
	for _, s := range t.graph.live(step) {
		var met term.Index
		for _, e := range s.in {
			if !e.from.dropped && (len(s.in) == 1 || met.Add(term.List(e.actions...))) {
				moments = append(moments, Moment{e.actions, s.theory})
			}
		}
		if step == 0 {
			moments = append(moments, Moment{State: s.theory})
		}
	}
	return moments
}
