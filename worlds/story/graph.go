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
	"cmp"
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

// drop ends the histories through some states of one step, on behalf of a line.
// It counts first and changes the graph last, so that an error leaves it as it was.
func (g graph) drop(ctx context.Context, states []*state, line int) error {
	type recount struct {
		state *state
		paths *big.Int
	}
	var recounts []recount
	err := g.propagate(ctx, states, func(s *state, lost *big.Int) {
		recounts = append(recounts, recount{s, new(big.Int).Sub(s.paths, lost)})
	})
	if err != nil {
		return err
	}
	for _, l := range recounts {
		l.state.paths = l.paths
		if l.paths.Sign() == 0 && !l.state.dropped {
			l.state.drop(line)
		}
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

// through counts the histories that pass through some states of one step.
func (g graph) through(ctx context.Context, states []*state) (*big.Int, error) {
	sum := new(big.Int)
	return sum, g.propagate(ctx, states, func(s *state, paths *big.Int) {
		if s.step == g.now() {
			sum.Add(sum, paths)
		}
	})
}

// propagate visits some states of one step and, step by step, the states that they lead to.
// With each it gives the number of histories that come to it through the given states.
func (graph) propagate(ctx context.Context, states []*state, visit func(*state, *big.Int)) error {
	paths := map[*state]*big.Int{}
	pathsTo := func(s *state) *big.Int { return cmp.Or(paths[s], s.paths) }
	for len(states) > 0 {
		var next []*state
		nextPaths := map[*state]*big.Int{}
		for _, s := range states {
			if err := ctx.Err(); err != nil {
				return err
			}
			visit(s, pathsTo(s))
			for _, e := range s.out {
				if e.to.dropped {
					continue
				}
				if nextPaths[e.to] == nil {
					next, nextPaths[e.to] = append(next, e.to), new(big.Int)
				}
				nextPaths[e.to].Add(nextPaths[e.to], pathsTo(s))
			}
		}
		states, paths = next, nextPaths
	}
	return nil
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
