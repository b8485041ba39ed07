package prover

import "slices"

// This file is reason maintenance: it keeps a node marked in exactly when its
// label holds in the focus. It switches edges, and never unifies.
//
// Counting a node's supporting edges would let a cycle of answers keep itself alive. So in a recursive table only the edges that were on
// when a node came in are well founded: they cannot depend on the node. When the last of them goes off, the node goes out with all that
// rests on it. If an edge to it is still on after that, the edge has support of its own, and the node comes back.

// A graph is the nodes and edges of a tree, with their marks. It knows nothing of clauses, and unifies nothing.
type graph struct {
	nodePool
	agenda
	dictionary
	sizeEstimate
	clock     int64  // it ticks whenever anything is switched on
	moves     uint64 // how often the focus has moved
	work      Stats  // the work that has not yet been added to the family's
	goneOut   []*node
	retracted bool // some edge has been switched off
}

func (g *graph) switchOn(e *edge) {
	g.work.Switches++
	e.since = g.tick()
	if e.to == noNode {
		return
	}
	n := g.node(e.to)
	n.supports++
	if !n.in {
		g.bringIn(n)
	} else if !n.table.recursive {
		n.since, n.wellFounded = e.since, n.supports
	}
}

// switchOff switches an edge off. The caller must call prune before anything is switched on.
func (g *graph) switchOff(e *edge) {
	if !e.on() {
		return
	}
	g.work.Switches++
	g.switchedOff++
	n, wellFounded := g.node(e.to), g.isWellFounded(e)
	e.since, g.retracted = -g.clock, true
	if e.to == noNode {
		return
	}
	n.supports--
	if wellFounded {
		n.wellFounded--
		if n.wellFounded == 0 {
			g.mark(n, false)
			g.goneOut = append(g.goneOut, n)
		}
	}
}

func (s *nodePool) isWellFounded(e *edge) bool {
	n := s.node(e.to) // the node at noNode is never in
	return e.on() && n.in && e.since <= n.since
}

func (g *graph) bringIn(n *node) {
	n.since, n.wellFounded = g.tick(), n.supports
	g.mark(n, true)
	if r := n.resolvent; r != nil {
		r.cursor = cursor{}
		g.enqueue(r)
	}
}

func (g *graph) mark(n *node, in bool) {
	n.in = in
	if n.resolvent == nil {
		g.publish(n)
		g.wake(&n.table.answers)
	}
}

// publish notes that an answer has just come in or gone out.
func (g *graph) publish(answer *node) {
	t := answer.table
	t.answers.record(answer)
	if t.asked != nil {
		g.recordInHistory(t.asked, answer)
	}
}

// prune takes out all that rested on the nodes which have just gone out, and then
// brings back those that have other support. The readers of an open table are
// told at once: if they heard later, the answers of a cycle could keep bringing each other back.
func (g *graph) prune() {
	for i := 0; i < len(g.goneOut); i++ { //nolint:intrange // the list grows meanwhile
		n := g.goneOut[i]
		if r := n.resolvent; r != nil {
			for j := range r.edges {
				g.switchOff(&r.edges[j])
			}
			continue
		}
		for _, reader := range n.table.readers {
			if e := reader.findEdge(n.id); e != nil {
				g.switchOff(e)
			}
		}
	}
	for _, n := range g.goneOut {
		if n.supports > 0 {
			g.bringIn(n)
		}
	}
	clear(g.goneOut)
	g.goneOut = g.goneOut[:0]
}

// startAfresh takes every mark off a table. Its nodes stay, so what is proved
// again costs no resolution. Its readers must be stale or start afresh too.
func (g *graph) startAfresh(t *table) {
	for answer := range g.members(&t.answers) {
		answer.in, answer.undefined = false, false
		g.publish(answer)
	}
	t.agenda.drain(nil)
	for _, r := range slices.Collect(g.resolvents(t)) {
		for i, e := range r.edges {
			n := g.node(e.to)
			n.in, n.supports = false, 0
			if e.on() {
				r.edges[i].since = -g.clock
			}
		}
		g.switchedOff += int64(len(r.edges))
	}
	g.retracted = true
	t.marked, t.inNegativeLoop, t.undefined = g.moves, false, 0
	t.root.cursor = cursor{}
	t.agenda.push(t.root)
}

func (g *graph) tick() int64 {
	g.clock++
	return g.clock
}

// cutOff switches some edges off, with all that rested on them.
func (g *graph) cutOff(edges []edge) {
	for i := range edges {
		g.switchOff(&edges[i])
	}
	g.prune()
}
