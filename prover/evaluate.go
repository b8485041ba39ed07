package prover

import (
	"cmp"
	"slices"

	"github.com/cairn/cairn/prover/syntax"
)

// This file decides the order of work. Catching up is lazy: a change only makes
// tables stale, and a stale table is brought up to date when a resolvent that is in
// calls it. So the tree grows only where its labels hold.
//
// The search is Tarjan's, over the calls between tables and with a stack of its
// own. Tables that call each other stay open until none has work left, and are
// completed together. A negation therefore sees all of its subgoal's answers,
// unless it is part of such a cycle, which negation.go deals with.

// search is the state of the search between tables.
type search struct {
	stack     []activation
	opened    []*table     // all open tables, in the order of opening
	restless  []*table     // open tables off the stack that have work again
	postponed []*resolvent // negations of open tables
	nesting   int          // of opaque steps
	round
}

// An activation is a table at work.
type activation struct {
	table *table
	// first tells the activation that opened the table from one that came back to it.
	first bool
	// Where its part of search.restless starts and goes on, and where its part of search.postponed starts.
	restless, next, postponed int
}

// opening is what a table knows while it is open.
type opening struct {
	// index is one more than its place in search.opened, and low the least index that it depends on.
	index, low int32
	visits     int
	readers    []*resolvent // those that have read its answers since it was opened

	active, restless bool
}

// unfinished is the low of a table that depends on work which this round leaves undone.
const unfinished = 0

func (tr *tree) enqueue(r *resolvent) {
	if r.queued {
		return
	}
	t := r.table
	t.agenda.push(r)
	if t.state == open && !t.active && !t.restless {
		t.restless = true
		tr.restless = append(tr.restless, t)
	}
}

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
	if t.tangled {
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

// sortAgenda puts ancestors first, so that no work is done for a node that is about to be pruned.
func (tr *tree) sortAgenda(t *table) {
	if r := t.agenda.first; r == nil || r == t.agenda.last && r.in {
		return
	}
	tr.sorting = t.agenda.drain(tr.sorting[:0])
	slices.SortFunc(tr.sorting, func(a, b *resolvent) int {
		return cmp.Or(cmp.Compare(a.step.rank, b.step.rank), cmp.Compare(a.since, b.since))
	})
	for _, r := range tr.sorting {
		t.agenda.push(r)
	}
}

func (tr *tree) activate(t *table, first bool) {
	t.active, t.restless = true, false
	tr.stack = append(tr.stack, activation{t, first, len(tr.restless), len(tr.restless), len(tr.postponed)})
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

// finish ends the top activation, unless it leads a cycle that has more to do.
func (tr *tree) finish() error {
	top := &tr.stack[len(tr.stack)-1]
	t := top.table
	leads := top.first && t.low == t.index
	if leads || top.first && t.low == unfinished {
		for top.next < len(tr.restless) {
			member := tr.restless[top.next]
			if top.next++; member.restless {
				tr.activate(member, false)
				return nil
			}
		}
		clear(tr.restless[top.restless:])
		tr.restless, top.next = tr.restless[:top.restless], top.restless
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
	var tangled, fluid bool
	for _, t := range component {
		tangled, fluid = tangled || t.tangled, fluid || t.fluid
	}
	if tangled && fluid {
		return errLoopInClosure
	}
	for _, t := range component {
		t.tangled, t.fluid = tangled, fluid
	}
	if tangled {
		tr.settle(component)
	}
	for _, t := range component {
		t.shut(complete)
	}
	clear(component)
	tr.opened = tr.opened[:from]
	return nil
}

func (t *table) shut(s state) {
	for _, r := range t.readers {
		r.reading = false
	}
	t.state, t.opening = s, opening{}
}

// catchingUp reports whether an open table still has marks from another focus.
func (tr *tree) catchingUp() bool {
	return slices.ContainsFunc(tr.opened, func(t *table) bool { return t.marked != tr.moves })
}

// sound reports whether the answers of the open tables can be believed so far.
func (tr *tree) sound() bool {
	return !tr.catchingUp() && !slices.ContainsFunc(tr.opened, func(t *table) bool { return t.tangled })
}

// unwind makes the open tables stale, so that a later round goes on from here.
// It reports whether they were sound. If not, they all start afresh.
func (tr *tree) unwind() (sound bool) {
	sound = tr.sound()
	for _, t := range tr.opened {
		t.shut(stale)
	}
	for _, t := range tr.opened {
		tr.wake(&t.answers)
	}
	if !sound {
		for _, t := range tr.opened {
			tr.startAfresh(t)
		}
	}
	tr.search = search{round: tr.round}
	return sound
}
