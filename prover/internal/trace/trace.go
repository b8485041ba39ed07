// Package trace follows a search tree through several frames, one for each context in which its goal was asked.
// It counts what each frame changed, and chooses what a picture of limited size shows.
//
// It sees only a [Snapshot] of each frame, and knows a node only by its number.
package trace

import (
	"cmp"
	"slices"
)

// An ID is the number of a node, which is the same in every frame. An older node has a smaller one.
type ID int32

// None is the ID of no node.
const None ID = 0

// A Snapshot is the tree as it stands in one frame.
type Snapshot struct {
	Goal   ID // the root of the goal's table
	Newest ID // the newest node so far, whether or not it is in
	// Nodes has the nodes that can be reached from the goal. One with the zero State may be left out.
	Nodes map[ID]State
}

// A State is what a snapshot says of one node.
type State struct {
	Callee    ID     // the root of the table for whose answers it waits, if any
	Edges     []Edge // those that hold
	Undefined bool
}

// An Edge leads from a node to the next.
type Edge struct {
	Condition ID   // the clause or answer on which it rests, if any
	To        ID   // it is None if the step failed
	Second    bool // it is the second way on from a fork
}

// Counts compare the nodes that are in at a frame with those of an earlier frame.
type Counts struct {
	// Of the nodes that are in, Grown are new, Reused were in that frame too, and BackOn existed but were out.
	Grown, Reused, BackOn int
	// Off counts the nodes that were in, and are out.
	Off int
}

// A Trace is all that has been seen of a tree. The zero value has no frames.
type Trace struct {
	nodes    []*node // in the order met
	nodeOf   map[ID]*node
	branches []*branch // those that are edges, in the order met
	branchOf map[branchKey]*branch
	frames   []frame
	visits   int
}

// A node is one that has been in.
type node struct {
	id                  ID
	via                 *branch // the branch by which it was first reached, or nil for the goal
	frames, undefinedIn []int   // the frames in which it was in, and those in which it was undefined
}

// A branch is an edge that has held, or the first call of a table.
type branch struct {
	branchKey
	frames []int
}

type branchKey struct {
	from, to  *node // to is nil if the step failed
	condition ID
	second    bool
}

// A frame is what was in at one snapshot, in the order met.
type frame struct {
	from     int
	newest   ID
	nodes    []*node
	branches []*branch
}

// Visits returns the number of branches traced, over all frames.
func (t *Trace) Visits() int { return t.visits }

// Add traces one more frame, and compares it with the frame at index from, or with an empty one if that is -1.
func (t *Trace) Add(s Snapshot, from int) Counts {
	if t.frames == nil {
		t.nodeOf, t.branchOf = map[ID]*node{}, map[branchKey]*branch{}
	}
	t.frames = append(t.frames, frame{from: from, newest: s.Newest})
	t.walk(s)
	return t.count()
}

// walk traces one table after another, each depth first.
func (t *Trace) walk(s Snapshot) {
	latest := len(t.frames) - 1
	now, pending := &t.frames[latest], []*node{t.node(s.Goal)}
	var visit func(n *node)
	visit = func(n *node) {
		if n == nil || hasFrame(n.frames, latest) {
			return
		}
		if n.frames == nil {
			t.nodes = append(t.nodes, n)
		}
		n.frames, now.nodes = append(n.frames, latest), append(now.nodes, n)
		state := s.Nodes[n.id]
		if state.Undefined {
			n.undefinedIn = append(n.undefinedIn, latest)
		}
		if callee := t.node(state.Callee); callee != nil {
			pending = append(pending, callee)
			if callee.via == nil && callee.id != s.Goal {
				callee.via = &branch{branchKey{from: n, to: callee}, []int{latest}}
				now.branches = append(now.branches, callee.via)
			}
		}
		for _, e := range state.Edges {
			if b := t.branch(n, e); !hasFrame(b.frames, latest) {
				b.frames, now.branches = append(b.frames, latest), append(now.branches, b)
				visit(b.to)
			}
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		visit(pending[0])
	}
	t.visits += len(now.branches)
}

// node returns the node with a number, or nil for None.
func (t *Trace) node(id ID) *node {
	if id != None && t.nodeOf[id] == nil {
		t.nodeOf[id] = &node{id: id}
	}
	return t.nodeOf[id]
}

func (t *Trace) branch(from *node, e Edge) *branch {
	key := branchKey{from, t.node(e.To), e.Condition, e.Second}
	b := t.branchOf[key]
	if b == nil {
		b = &branch{branchKey: key}
		t.branchOf[key], t.branches = b, append(t.branches, b)
		if key.to != nil && key.to.via == nil {
			key.to.via = b
		}
	}
	return b
}

// born returns the frame that grew a node.
func (t *Trace) born(n *node) int {
	i, _ := slices.BinarySearchFunc(t.frames, n.id, func(f frame, id ID) int { return cmp.Compare(f.newest, id) })
	return i
}

func hasFrame(frames []int, frame int) bool {
	_, found := slices.BinarySearch(frames, frame)
	return found
}

// count compares the latest frame with the one that it is from.
func (t *Trace) count() (c Counts) {
	latest := len(t.frames) - 1
	from := t.frames[latest].from
	for _, n := range t.frames[latest].nodes {
		switch {
		case hasFrame(n.frames, from):
			c.Reused++
		case t.born(n) == latest:
			c.Grown++
		default:
			c.BackOn++
		}
	}
	if from >= 0 {
		c.Off = len(t.frames[from].nodes) - c.Reused
	}
	return c
}
