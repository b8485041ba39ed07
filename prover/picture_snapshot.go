package prover

import (
	"context"
	"math"

	"github.com/cairn/cairn/prover/internal/trace"
	"github.com/cairn/cairn/prover/term"
)

// This file grows the tree of a picture, and takes a snapshot of it in each context.
//
// A table that nobody calls keeps its old marks, and one in a negative loop has edges that
// were only possibly true. So what counts is what can be reached from the goal over
// edges whose conditions hold. The tree is never swept, so the numbers of its nodes last.

// newPictureTree returns a tree that may grow so many edges. It shows every subgoal, and all that each aggregate reads.
func newPictureTree(f *family, edges int64) *tree {
	tr := newTree(f, new(lruClock))
	tr.edgesLeft, tr.keepsTotals, tr.longList = edges, false, math.MaxInt
	return tr
}

// addFrame proves a goal in a context and adds its tree to a trace. After an error, there is a frame if there was anything to trace.
func (tr *tree) addFrame(ctx context.Context, seen *trace.Trace, goal term.Term, c *Context, from int) (*PictureFrame, error) {
	if seen.Visits() > pictureVisits {
		return nil, errPictureSize
	}
	before := c.Stats().Resolutions
	if err := tr.acquire(ctx); err != nil {
		return nil, err
	}
	tr.moveFocus(c)
	t := tr.tableOf(goal)
	if t.asked == nil {
		t.asked = &askedGoal{usage: &usage{}}
	}
	view, err := tr.prove(t, 0)
	tr.release()
	if err != nil && tr.edgesLeft < 0 {
		err = errPictureSize
	}
	if view == &noAnswers && from >= 0 {
		return nil, err // it was stopped while catching up, so its marks mean nothing
	}
	counts := seen.Add(tr.snapshot(t), from)
	return &PictureFrame{
		From: from, Grown: counts.Grown, Reused: counts.Reused, BackOn: counts.BackOn, Off: counts.Off,
		Answers: view.Len(), Undefined: len(view.undefined), Complete: view.complete,
		Resolutions: c.Stats().Resolutions - before,
	}, err
}

// snapshot copies all that can be reached from a table.
func (tr *tree) snapshot(goal *table) trace.Snapshot {
	s := trace.Snapshot{Goal: trace.ID(goal.root.id), Newest: trace.ID(tr.last), Nodes: map[trace.ID]trace.State{}}
	for pending := []trace.ID{s.Goal}; len(pending) > 0; {
		id := pop(&pending)
		if _, copied := s.Nodes[id]; copied || id == trace.None {
			continue
		}
		state := tr.stateOf(tr.node(nodeID(id)))
		s.Nodes[id], pending = state, append(pending, state.Callee)
		for _, e := range state.Edges {
			pending = append(pending, e.To)
		}
	}
	return s
}

func (tr *tree) stateOf(n *node) trace.State {
	state, r := trace.State{Undefined: n.undefined}, n.resolvent
	if r == nil {
		return state
	}
	if r.callee != nil {
		state.Callee = trace.ID(r.callee.root.id)
	}
	holds := func(id nodeID) bool { return id == noNode || tr.node(id).in }
	for i, e := range r.edges {
		if e.on() && holds(e.condition) && holds(e.to) && (r.step.kind != negate || !r.refuted()) {
			state.Edges = append(state.Edges, trace.Edge{Condition: trace.ID(e.condition), To: trace.ID(e.to), Second: r.link(i).second})
		}
	}
	return state
}
