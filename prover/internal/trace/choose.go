package trace

import "slices"

// This file chooses the part of a trace that a picture shows.

// A Selection is a part of a trace in which the goal leads to every node.
type Selection struct {
	// Nodes and Edges are in the order in which they were met. The first node is the goal.
	Nodes []ShownNode
	Edges []ShownEdge
	// Size is the number of nodes in the whole trace.
	Size int
}

// A ShownNode is a node of a [Selection].
type ShownNode struct {
	ID ID
	// Parent is the node from which it was first reached. That of a table's root is its first caller, and that of the goal is None.
	Parent ID
	// Born is the frame that grew it. In lists the frames in which it is in, and Undefined those in which it is undefined.
	Born          int
	In, Undefined []int
	// HiddenIn and HiddenOut count the edges to and from it that are left out.
	HiddenIn, HiddenOut int
}

// A ShownEdge is an edge of a [Selection].
type ShownEdge struct {
	Edge
	From ID
	In   []int // the frames in which it holds
}

// Choose returns up to limit branches of a trace that has a frame. A branch is an edge, or the first call of a table.
// The frames take turns, each showing the next branch that it switched on or off, so every change has its share.
func (t *Trace) Choose(limit int) Selection {
	c := chooser{room: limit, nodes: map[*node]bool{t.nodes[0]: true}, branches: map[*branch]bool{}}
	for turns := t.changes(); len(turns) > 0; {
		for i, turn := range turns {
			for len(turn) > 0 && c.branches[turn[0]] {
				turn = turn[1:]
			}
			turns[i] = nil
			if len(turn) > 0 && c.show(turn[0]) {
				turns[i] = turn
			}
		}
		turns = slices.DeleteFunc(turns, func(turn []*branch) bool { return turn == nil })
	}
	return t.selection(c)
}

// changes returns, for each frame, a list of the branches that it switched on and a list of those that it switched off.
func (t *Trace) changes() (lists [][]*branch) {
	absentFrom := func(frame int, branches []*branch) []*branch {
		return slices.DeleteFunc(slices.Clone(branches), func(b *branch) bool { return hasFrame(b.frames, frame) })
	}
	for i, f := range t.frames {
		lists = append(lists, absentFrom(f.from, f.branches))
		if f.from >= 0 {
			lists = append(lists, absentFrom(i, t.frames[f.from].branches))
		}
	}
	return lists
}

// A chooser has the nodes and branches that are shown so far, and room for some more branches.
type chooser struct {
	room     int
	nodes    map[*node]bool
	branches map[*branch]bool
}

// show adds a branch and the way to it, if there is room for all of that.
func (c *chooser) show(b *branch) bool {
	path := []*branch{b}
	for n := b.from; !c.nodes[n] && len(path) <= c.room; n = n.via.from {
		path = append(path, n.via)
	}
	if len(path) > c.room {
		return false
	}
	c.room -= len(path)
	for _, b := range path {
		c.branches[b] = true
		if b.to != nil {
			c.nodes[b.to] = true
		}
	}
	return true
}

func (t *Trace) selection(c chooser) Selection {
	s, places := Selection{Size: len(t.nodes)}, map[*node]int{}
	for _, n := range t.nodes {
		if !c.nodes[n] {
			continue
		}
		shown := ShownNode{ID: n.id, Born: t.born(n), In: n.frames, Undefined: n.undefinedIn}
		if n.via != nil {
			shown.Parent = n.via.from.id
		}
		places[n], s.Nodes = len(s.Nodes), append(s.Nodes, shown)
	}
	for _, b := range t.branches {
		if c.branches[b] {
			e := ShownEdge{Edge{Condition: b.condition, Second: b.second}, b.from.id, b.frames}
			if b.to != nil {
				e.To = b.to.id
			}
			s.Edges = append(s.Edges, e)
			continue
		}
		if c.nodes[b.from] {
			s.Nodes[places[b.from]].HiddenOut++
		}
		if c.nodes[b.to] {
			s.Nodes[places[b.to]].HiddenIn++
		}
	}
	return s
}
