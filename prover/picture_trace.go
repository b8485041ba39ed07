package prover

import (
	"context"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// This file follows a tree from one context to the next, and notes what is in.
//
// A table that nobody calls keeps its old marks, and a settled one has edges that
// were only possibly true. So what counts is what can be reached from the goal over
// edges whose conditions hold. The tree is never swept, so pointers to its nodes last.

// A trace is all that has been seen of a tree.
type trace struct {
	*tree
	goal      term.Term
	spots     []*spot
	spotOf    map[*node]*spot
	branches  []*branch
	branchOf  map[branchKey]*branch
	exposures []exposure
	visits    int
}

// A spot is a node that has been in.
type spot struct {
	*node
	via           *branch // by which it was first reached; nil for the goal
	frames, doubt []int   // in which it was in, and undefined
	shown         bool
}

// A branch is an edge that has been on, or the first call of a table.
type branch struct {
	branchKey
	frames      []int
	call, shown bool
}

type branchKey struct {
	from, to  *spot // to is nil if the step failed
	condition nodeID
	second    bool
}

// An exposure is what was in at one frame, in the order met.
type exposure struct {
	from     int
	last     nodeID // the newest node so far
	spots    []*spot
	branches []*branch
}

func newTrace(f *family, goal term.Term, room int64) *trace {
	x := &trace{tree: newTree(f, new(calendar)), goal: goal, spotOf: map[*node]*spot{}, branchOf: map[branchKey]*branch{}}
	x.room = room
	return x
}

// expose proves the goal in a context and traces its tree. After an error, there is a frame if there was anything to trace.
func (x *trace) expose(ctx context.Context, c *Context, from int) (*PictureFrame, error) {
	if x.visits > pictureVisits {
		return nil, errPictureSize
	}
	before := c.Stats().Resolutions
	if err := x.acquire(ctx); err != nil {
		return nil, err
	}
	x.moveFocus(c)
	t := x.tableOf(x.goal)
	if t.asked == nil {
		t.asked = &asked{lease: &lease{}}
	}
	view, err := x.prove(t, 0)
	if x.release(); err != nil && x.room < 0 {
		err = errPictureSize
	}
	if view == &noAnswers && from >= 0 {
		return nil, err // it was stopped while catching up, so its marks mean nothing
	}
	x.exposures = append(x.exposures, exposure{from: from, last: x.last})
	x.walk(t)
	frame := x.count()
	frame.Answers, frame.Undefined, frame.Complete = view.Len(), len(view.undefined), view.complete
	frame.Resolutions = c.Stats().Resolutions - before
	return frame, err
}

// walk traces one table after another, each depth first.
func (x *trace) walk(goal *table) {
	frame := len(x.exposures) - 1
	now, pending := &x.exposures[frame], []*spot{x.spot(goal.root.node)}
	var visit func(s *spot)
	visit = func(s *spot) {
		if hasFrame(s.frames, frame) {
			return
		}
		if s.frames == nil {
			x.spots = append(x.spots, s)
		}
		s.frames, now.spots = append(s.frames, frame), append(now.spots, s)
		r := s.resolvent
		if s.undefined {
			s.doubt = append(s.doubt, frame)
		}
		if r == nil {
			return
		}
		if r.callee != nil {
			callee := x.spot(r.callee.root.node)
			if pending = append(pending, callee); callee.via == nil && r.callee != goal {
				callee.via = &branch{branchKey: branchKey{from: s, to: callee}, frames: []int{frame}, call: true}
				now.branches = append(now.branches, callee.via)
			}
		}
		for i := range r.edges {
			if b := x.branch(s, i); b != nil && !hasFrame(b.frames, frame) {
				if b.frames, now.branches = append(b.frames, frame), append(now.branches, b); b.to != nil {
					visit(b.to)
				}
			}
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		visit(pending[0])
	}
	x.visits += len(now.branches)
}

func (x *trace) spot(n *node) *spot {
	if x.spotOf[n] == nil {
		x.spotOf[n] = &spot{node: n}
	}
	return x.spotOf[n]
}

// branch returns the branch of a resolvent's i-th edge, or nil if that edge does not hold.
func (x *trace) branch(from *spot, i int) *branch {
	r := from.resolvent
	e, l := &r.edges[i], r.link(i)
	switch {
	case !e.on(), e.condition != noNode && !x.node(e.condition).in, e.to != noNode && !x.node(e.to).in:
		return nil
	case r.step.kind == negate && r.refuted():
		return nil
	}
	key := branchKey{from: from, condition: l.condition, second: l.second}
	if e.to != noNode {
		key.to = x.spot(x.node(e.to))
	}
	b := x.branchOf[key]
	if b == nil {
		b = &branch{branchKey: key}
		x.branchOf[key], x.branches = b, append(x.branches, b)
		if key.to != nil && key.to.via == nil {
			key.to.via = b
		}
	}
	return b
}

// born returns the frame that grew a node.
func (x *trace) born(n *node) int {
	frame, _ := slices.BinarySearchFunc(x.exposures, n.id, func(e exposure, id nodeID) int {
		if e.last < id {
			return -1
		}
		return 1
	})
	return frame
}

func hasFrame(frames []int, frame int) bool {
	_, found := slices.BinarySearch(frames, frame)
	return found
}

// count compares the latest frame with the one that it is from.
func (x *trace) count() *PictureFrame {
	latest := len(x.exposures) - 1
	frame := &PictureFrame{From: x.exposures[latest].from}
	for _, s := range x.exposures[latest].spots {
		switch {
		case hasFrame(s.frames, frame.From):
			frame.Reused++
		case x.born(s.node) == latest:
			frame.Grown++
		default:
			frame.BackOn++
		}
	}
	if frame.From >= 0 {
		frame.Off = len(x.exposures[frame.From].spots) - frame.Reused
	}
	return frame
}

// choose marks up to limit branches as shown. The frames take turns, each showing
// the next branch that it switched on or off, so every change has its share.
func (x *trace) choose(limit int) {
	x.spots[0].shown = true
	var turns [][]*branch
	for frame, now := range x.exposures {
		changed := slices.DeleteFunc(slices.Clone(now.branches), func(b *branch) bool { return hasFrame(b.frames, now.from) })
		if turns = append(turns, changed); now.from >= 0 {
			lost := slices.DeleteFunc(slices.Clone(x.exposures[now.from].branches), func(b *branch) bool { return hasFrame(b.frames, frame) })
			turns = append(turns, lost)
		}
	}
	for len(turns) > 0 {
		for i, turn := range turns {
			for len(turn) > 0 && turn[0].shown {
				turn = turn[1:]
			}
			if turns[i] = nil; len(turn) > 0 && turn[0].show(&limit) {
				turns[i] = turn
			}
		}
		turns = slices.DeleteFunc(turns, func(turn []*branch) bool { return turn == nil })
	}
}

// show marks a branch and the way to it as shown, if there is room for all of that.
func (b *branch) show(room *int) bool {
	path := []*branch{b}
	for s := b.from; !s.shown && len(path) <= *room; s = s.via.from {
		path = append(path, s.via)
	}
	if len(path) > *room {
		return false
	}
	*room -= len(path)
	for _, b := range path {
		if b.shown = true; b.to != nil {
			b.to.shown = true
		}
	}
	return true
}
