package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/syntax"
)

// This file decides the order of work. Catching up is lazy: a change only makes
// tables stale, and a stale table is brought up to date when a resolvent that is in
// calls it. So the tree grows only where its labels hold.
//
// The search is Tarjan's algorithm for strongly connected components, over the calls between tables. It has a
// stack of its own, and finds the graph as it goes, so no graph library can serve. Tables that call each other
// stay open until none has work left, and are completed together. A negation therefore sees all of its subgoal's
// answers, unless it is part of such a cycle, which negation.go deals with.

// search is the state of the search between tables.
type search struct {
	stack     []activation
	opened    []*table     // all open tables, in the order of opening
	postponed []*resolvent // negations of open tables
	nesting   int          // how many opaque steps are running, one within another
	round
}

// An activation is a table that is being evaluated.
type activation struct {
	table *table
	// first is set if this activation opened the table, and clear if it came back to the table for more work.
	first bool
	// Its part of agenda.requeued starts at requeued and goes on at next. Its part of search.postponed starts at postponed.
	requeued, next, postponed int
}

// An openState is what a table keeps while it is open.
type openState struct {
	// index is one more than the table's place in search.opened, and low is Tarjan's lowlink: the least index that it depends on.
	index, low int32
	visits     int
	readers    []*resolvent // the resolvents that have read its answers since it was opened

	active, requeued bool // it is on search.stack, or in agenda.requeued
}

// unfinished is the low of a table that depends on work which this round leaves undone.
const unfinished = 0

// evaluate brings a stale table up to date, or as far as the round allows.
// After an error, or if the table is still open, the caller must unwind.
func (tr *tree) evaluate(goal *table) error {
	base := len(tr.stack)
	for tr.open(goal); len(tr.stack) > base; {
		t := tr.stack[len(tr.stack)-1].table
		var err error
		switch {
		case t.agenda.first == nil:
			err = tr.finish()
		case t.visits >= tr.quota || len(tr.stack) > tr.quota:
			t.low = unfinished
			err = tr.finish()
		default:
			err = tr.advance(t)
		}
		if err != nil {
			return locate(err, tr.callSite())
		}
	}
	return nil
}

// callSite returns the place of the nearest rule that is waiting for the table at work, if there is one.
func (tr *tree) callSite() syntax.Pos {
	for i := len(tr.stack) - 2; i >= 0; i-- {
		r := tr.stack[i].table.agenda.first
		if r != nil && r.callee == tr.stack[i+1].table && r.step.rule != nil && r.step.rule.pos != (syntax.Pos{}) {
			return r.step.rule.pos
		}
	}
	return syntax.Pos{}
}

func (tr *tree) open(t *table) {
	if t.inNegativeLoop {
		tr.startAfresh(t)
	} else if t.marked != tr.moves {
		tr.quota = noQuota // catching up is worth nothing until it is finished
		tr.sortAgenda(t)
	}
	if t.answers.overgrown(2) {
		tr.trim(&t.answers)
	}
	tr.opened = append(tr.opened, t)
	t.state, t.index, t.low, t.visits = open, int32(len(tr.opened)), int32(len(tr.opened)), 0
	tr.activate(t, true)
}

func (tr *tree) activate(t *table, first bool) {
	t.active, t.requeued = true, false
	tr.stack = append(tr.stack, activation{t, first, len(tr.requeued), len(tr.requeued), len(tr.postponed)})
}

// advance visits the next resolvent on a table's agenda, or opens the table that it needs first.
func (tr *tree) advance(t *table) error {
	r := t.agenda.first
	if !r.in {
		t.agenda.pop()
		return nil
	}
	if err := tr.spend(); err != nil {
		return err
	}
	if !r.connected() {
		tr.connect(r)
	}
	if r.callee != nil && r.callee.state == stale {
		tr.open(r.callee)
		return nil
	}
	t.agenda.pop()
	t.visits++
	err := tr.visit(r)
	if err != nil {
		tr.enqueue(r)
	}
	return err
}

// finish ends the top activation, unless it is the leader of a component that has
// more to do. The leader is the table that was opened first.
func (tr *tree) finish() error {
	top := &tr.stack[len(tr.stack)-1]
	t := top.table
	leads := top.first && t.low == t.index
	if leads || top.first && t.low == unfinished {
		for top.next < len(tr.requeued) {
			member := tr.requeued[top.next]
			top.next++
			if member.requeued {
				tr.activate(member, false)
				return nil
			}
		}
		clear(tr.requeued[top.requeued:])
		tr.requeued, top.next = tr.requeued[:top.requeued], top.requeued
	}
	if leads && len(tr.postponed) > top.postponed {
		return tr.delayNegations(top.postponed)
	}
	t.active = false
	pop(&tr.stack)
	if leads {
		return tr.complete(int(t.index) - 1)
	}
	if len(tr.stack) > 0 {
		below := tr.stack[len(tr.stack)-1].table
		below.low = min(below.low, t.low)
	}
	return nil
}

// complete closes the tables opened from the given place on, which all depend on each other.
func (tr *tree) complete(from int) error {
	component := tr.opened[from:]
	var negativeLoop, fluent bool
	for _, t := range component {
		negativeLoop, fluent = negativeLoop || t.inNegativeLoop, fluent || t.dependsOnFluent
	}
	if negativeLoop && fluent {
		return errLoopInClosure
	}
	for _, t := range component {
		t.inNegativeLoop, t.dependsOnFluent = negativeLoop, fluent
	}
	if negativeLoop {
		tr.applyModel(component)
	}
	for _, t := range component {
		t.close(complete)
	}
	clear(component)
	tr.opened = tr.opened[:from]
	return nil
}

func (t *table) close(s state) {
	for _, r := range t.readers {
		r.reading = false
	}
	t.state, t.openState = s, openState{}
}

// catchingUp reports whether an open table still has marks from another focus.
func (tr *tree) catchingUp() bool {
	return slices.ContainsFunc(tr.opened, func(t *table) bool { return t.marked != tr.moves })
}

// sound reports whether the answers of the open tables can be believed so far.
func (tr *tree) sound() bool {
	return !tr.catchingUp() && !slices.ContainsFunc(tr.opened, func(t *table) bool { return t.inNegativeLoop })
}

// unwind makes the open tables stale, so that a later round goes on from here.
// It reports whether they were sound. If not, they all start afresh.
func (tr *tree) unwind() (sound bool) {
	sound = tr.sound()
	for _, t := range tr.opened {
		t.close(stale)
	}
	for _, t := range tr.opened {
		tr.wake(&t.answers)
	}
	if !sound {
		for _, t := range tr.opened {
			tr.startAfresh(t)
		}
	}
	tr.search, tr.requeued = search{round: tr.round}, nil
	return sound
}
