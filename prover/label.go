package prover

import (
	"cmp"
	"slices"
)

// This file is reason maintenance: it keeps a node marked in exactly when its
// label holds in the focus. It switches edges, and never unifies.
//
// Counting a node's supporting edges would let a cycle of answers keep itself
// alive. So in a recursive table only the edges that were on when a node came in
// are founding: they cannot depend on the node. When the last of them goes off, the
// node goes out with all that rests on it. If an edge to it is still on after
// that, the edge has support of its own, and the node comes back.

func (tr *tree) switchOn(e *edge) {
	tr.work.Switches++
	e.since = tr.tick()
	n := e.to
	if n == nil {
		return
	}
	n.supports++
	if !n.in {
		tr.bringIn(n)
	} else if !n.table.recursive {
		n.since, n.founding = e.since, n.supports
	}
}

// switchOff must be followed by prune before anything is switched on.
func (tr *tree) switchOff(e *edge) {
	if !e.on() {
		return
	}
	tr.work.Switches++
	n, founding := e.to, e.founding()
	e.since = 0
	if n == nil {
		return
	}
	n.supports--
	if founding {
		if n.founding--; n.founding == 0 {
			tr.mark(n, false)
			tr.doubted = append(tr.doubted, n)
		}
	}
}

func (e *edge) founding() bool { return e.on() && e.to != nil && e.to.in && e.since <= e.to.since }

func (tr *tree) bringIn(n *node) {
	n.since, n.founding = tr.tick(), n.supports
	tr.mark(n, true)
	if r := n.resolvent; r != nil {
		r.cursor = cursor{}
		tr.enqueue(r)
	}
}

func (tr *tree) mark(n *node, in bool) {
	n.in = in
	if n.resolvent == nil {
		n.table.publish(n)
		tr.wake(&n.table.answers)
	}
}

// publish notes that an answer has just come in or gone out.
func (t *table) publish(answer *node) {
	t.answers.record(answer)
	if t.asked != nil {
		t.asked.record(answer)
	}
}

// prune takes out all that rested on the nodes which have just gone out, and then
// brings back those that have other support. The readers of an open table are
// told at once: if they heard later, a cycle could chase its own tail for ever.
func (tr *tree) prune() {
	for i := 0; i < len(tr.doubted); i++ {
		n := tr.doubted[i]
		if r := n.resolvent; r != nil {
			for j := range r.edges {
				tr.switchOff(&r.edges[j])
			}
			continue
		}
		for _, reader := range n.table.readers {
			if j, ok := reader.findEdge(n); ok {
				tr.switchOff(&reader.edges[j])
			}
		}
	}
	for _, n := range tr.doubted {
		if n.supports > 0 {
			tr.bringIn(n)
		}
	}
	clear(tr.doubted)
	tr.doubted = tr.doubted[:0]
}

// findEdge returns where the edge with the given condition is, or would go.
func (r *resolvent) findEdge(condition *node) (int, bool) {
	if last := len(r.edges) - 1; last < 0 || r.edges[last].condition.serial < condition.serial {
		return last + 1, false
	}
	return slices.BinarySearchFunc(r.edges, condition.serial, func(e edge, serial uint64) int {
		return cmp.Compare(e.condition.serial, serial)
	})
}

// startAfresh takes every mark off a table. Its nodes stay, so what is proved
// again costs no resolution. Its readers must be stale or start afresh too.
func (tr *tree) startAfresh(t *table) {
	for _, answer := range t.answers.trim() {
		answer.in, answer.undefined = false, false
		t.publish(answer)
	}
	for !t.agenda.empty() {
		t.agenda.pop()
	}
	for r := range t.resolvents {
		for i := range r.edges {
			r.edges[i].since = 0
		}
	}
	for n := range t.nodes.all() {
		n.in, n.supports = false, 0
	}
	t.marked, t.tangled, t.undefined = tr.moves, false, 0
	t.root.cursor = cursor{}
	t.root.queued = true
	t.agenda.push(&t.root)
}
