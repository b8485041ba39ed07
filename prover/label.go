package prover

import "slices"

// This file is reason maintenance: it keeps a node marked in exactly when its
// label holds in the focus. It switches edges, and never unifies.
//
// Counting a node's supporting edges would let a cycle of answers keep itself alive. So in a recursive table only the edges that were on
// when a node came in are well founded: they cannot depend on the node. When the last of them goes off, the node goes out with all that
// rests on it. If an edge to it is still on after that, the edge has support of its own, and the node comes back.

func (tr *tree) switchOn(e *edge) {
	tr.work.Switches++
	e.since = tr.tick()
	if e.to == noNode {
		return
	}
	n := tr.node(e.to)
	n.supports++
	if !n.in {
		tr.bringIn(n)
	} else if !n.table.recursive {
		n.since, n.wellFounded = e.since, n.supports
	}
}

// switchOff switches an edge off. The caller must call prune before anything is switched on.
func (tr *tree) switchOff(e *edge) {
	if !e.on() {
		return
	}
	tr.work.Switches++
	tr.switchedOff++
	n, wellFounded := tr.node(e.to), tr.isWellFounded(e)
	e.since = -tr.clock
	if e.to == noNode {
		return
	}
	n.supports--
	if wellFounded {
		n.wellFounded--
		if n.wellFounded == 0 {
			tr.mark(n, false)
			tr.goneOut = append(tr.goneOut, n)
		}
	}
}

func (s *nodePool) isWellFounded(e *edge) bool {
	n := s.node(e.to) // the node at noNode is never in
	return e.on() && n.in && e.since <= n.since
}

func (tr *tree) bringIn(n *node) {
	n.since, n.wellFounded = tr.tick(), n.supports
	tr.mark(n, true)
	if r := n.resolvent; r != nil {
		r.cursor = cursor{}
		tr.enqueue(r)
	}
}

func (tr *tree) mark(n *node, in bool) {
	n.in = in
	if n.resolvent == nil {
		tr.publish(n)
		tr.wake(&n.table.answers)
	}
}

// publish notes that an answer has just come in or gone out.
func (tr *tree) publish(answer *node) {
	t := answer.table
	t.answers.record(answer)
	if t.asked != nil {
		tr.recordInHistory(t.asked, answer)
	}
}

// prune takes out all that rested on the nodes which have just gone out, and then
// brings back those that have other support. The readers of an open table are
// told at once: if they heard later, the answers of a cycle could keep bringing each other back.
func (tr *tree) prune() {
	for i := 0; i < len(tr.goneOut); i++ { //nolint:intrange // the list grows meanwhile
		n := tr.goneOut[i]
		if r := n.resolvent; r != nil {
			for j := range r.edges {
				tr.switchOff(&r.edges[j])
			}
			continue
		}
		for _, reader := range n.table.readers {
			if e := reader.findEdge(n.id); e != nil {
				tr.switchOff(e)
			}
		}
	}
	for _, n := range tr.goneOut {
		if n.supports > 0 {
			tr.bringIn(n)
		}
	}
	clear(tr.goneOut)
	tr.goneOut = tr.goneOut[:0]
}

// startAfresh takes every mark off a table. Its nodes stay, so what is proved
// again costs no resolution. Its readers must be stale or start afresh too.
func (tr *tree) startAfresh(t *table) {
	for answer := range tr.members(&t.answers) {
		answer.in, answer.undefined = false, false
		tr.publish(answer)
	}
	t.agenda.drain(nil)
	for _, r := range slices.Collect(tr.resolvents(t)) {
		for i, e := range r.edges {
			n := tr.node(e.to)
			n.in, n.supports = false, 0
			if e.on() {
				r.edges[i].since = -tr.clock
			}
		}
		tr.switchedOff += int64(len(r.edges))
	}
	t.marked, t.inNegativeLoop, t.undefined = tr.moves, false, 0
	t.root.cursor = cursor{}
	t.agenda.push(t.root)
}
