package prover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// This file follows a tree from one context to the next, and notes what is in.
//
// A table that nobody calls keeps its old marks, and one in a negative loop has edges that
// were only possibly true. So what counts is what can be reached from the goal over
// edges whose conditions hold. The tree is never swept, so pointers to its nodes last.

// A trace is all that has been seen of a tree.
type trace struct {
	*tree
	goal     term.Term
	traced   []*tracedNode
	tracedOf map[*node]*tracedNode
	branches []*branch
	branchOf map[branchKey]*branch
	frames   []frameTrace
	visits   int
}

// A tracedNode is a node that has been in.
type tracedNode struct {
	*node
	via                 *branch // the branch by which it was first reached, or nil for the goal
	frames, undefinedIn []int   // the frames in which it was in, and those in which it was undefined
	shown               bool
}

// A branch is an edge that has been on, or the first call of a table.
type branch struct {
	branchKey
	frames []int
	shown  bool
}

type branchKey struct {
	from, to  *tracedNode // to is nil if the step failed
	condition nodeID
	second    bool
}

// A frameTrace is what was in at one frame, in the order met.
type frameTrace struct {
	from     int
	last     nodeID // the newest node so far
	nodes    []*tracedNode
	branches []*branch
}

func newTrace(f *family, goal term.Term, room int64) *trace {
	x := &trace{tree: newTree(f, new(lruClock)), goal: goal, tracedOf: map[*node]*tracedNode{}, branchOf: map[branchKey]*branch{}}
	x.edgesLeft, x.keepsTotals, x.longList = room, false, math.MaxInt
	return x
}

// addFrame proves the goal in a context and traces its tree. After an error, there is a frame if there was anything to trace.
func (x *trace) addFrame(ctx context.Context, c *Context, from int) (*PictureFrame, error) {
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
		t.asked = &askedGoal{usage: &usage{}}
	}
	view, err := x.prove(t, 0)
	x.release()
	if err != nil && x.edgesLeft < 0 {
		err = errPictureSize
	}
	if view == &noAnswers && from >= 0 {
		return nil, err // it was stopped while catching up, so its marks mean nothing
	}
	x.frames = append(x.frames, frameTrace{from: from, last: x.last})
	x.walk(t)
	frame := x.count()
	frame.Answers, frame.Undefined, frame.Complete = view.Len(), len(view.undefined), view.complete
	frame.Resolutions = c.Stats().Resolutions - before
	return frame, err
}

// walk traces one table after another, each depth first.
func (x *trace) walk(goal *table) {
	frame := len(x.frames) - 1
	now, pending := &x.frames[frame], []*tracedNode{x.traceNode(goal.root.node)}
	var visit func(s *tracedNode)
	visit = func(s *tracedNode) {
		if hasFrame(s.frames, frame) {
			return
		}
		if s.frames == nil {
			x.traced = append(x.traced, s)
		}
		s.frames, now.nodes = append(s.frames, frame), append(now.nodes, s)
		r := s.resolvent
		if s.undefined {
			s.undefinedIn = append(s.undefinedIn, frame)
		}
		if r == nil {
			return
		}
		if r.callee != nil {
			callee := x.traceNode(r.callee.root.node)
			pending = append(pending, callee)
			if callee.via == nil && r.callee != goal {
				callee.via = &branch{branchKey: branchKey{from: s, to: callee}, frames: []int{frame}}
				now.branches = append(now.branches, callee.via)
			}
		}
		for i := range r.edges {
			if b := x.branch(s, i); b != nil && !hasFrame(b.frames, frame) {
				b.frames, now.branches = append(b.frames, frame), append(now.branches, b)
				if b.to != nil {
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

func (x *trace) traceNode(n *node) *tracedNode {
	if x.tracedOf[n] == nil {
		x.tracedOf[n] = &tracedNode{node: n}
	}
	return x.tracedOf[n]
}

// branch returns the branch of a resolvent's i-th edge, or nil if that edge does not hold.
func (x *trace) branch(from *tracedNode, i int) *branch {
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
		key.to = x.traceNode(x.node(e.to))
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
	frame, _ := slices.BinarySearchFunc(x.frames, n.id, func(e frameTrace, id nodeID) int { return cmp.Compare(e.last, id) })
	return frame
}

func hasFrame(frames []int, frame int) bool {
	_, found := slices.BinarySearch(frames, frame)
	return found
}

// count compares the latest frame with the one that it is from.
func (x *trace) count() *PictureFrame {
	latest := len(x.frames) - 1
	frame := &PictureFrame{From: x.frames[latest].from}
	for _, s := range x.frames[latest].nodes {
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
		frame.Off = len(x.frames[frame.From].nodes) - frame.Reused
	}
	return frame
}

// choose marks up to limit branches as shown. The frames take turns, each showing
// the next branch that it switched on or off, so every change has its share.
func (x *trace) choose(limit int) {
	x.traced[0].shown = true
	var turns [][]*branch
	for frame, now := range x.frames {
		changed := slices.DeleteFunc(slices.Clone(now.branches), func(b *branch) bool { return hasFrame(b.frames, now.from) })
		turns = append(turns, changed)
		if now.from >= 0 {
			lost := slices.DeleteFunc(slices.Clone(x.frames[now.from].branches), func(b *branch) bool { return hasFrame(b.frames, frame) })
			turns = append(turns, lost)
		}
	}
	for len(turns) > 0 {
		for i, turn := range turns {
			for len(turn) > 0 && turn[0].shown {
				turn = turn[1:]
			}
			turns[i] = nil
			if len(turn) > 0 && turn[0].show(&limit) {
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
		b.shown = true
		if b.to != nil {
			b.to.shown = true
		}
	}
	return true
}
