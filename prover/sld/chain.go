package sld

import (
	"iter"
	"math"

	"github.com/cairn/cairn/prover/internal/keys"
	"github.com/cairn/cairn/prover/term"
)

// This file is the logical update view: a call sees the clauses that were there when it began.
//
// Clauses hang on linked chains, and a cell is never unlinked from under a running call.
// Instead a record says when its clause came and went. A chain is copied once it has lost more
// clauses than it has left, and the old cells go with the last call that is on them.

// A record says when a clause was added to a database and when it was erased, by that database's clock.
type record struct {
	clause       *Clause
	born, erased int64
	atFront      bool
}

const (
	fromSource = 0             // the time at which the clauses of a source are born
	never      = math.MaxInt64 // the time at which a clause that is still there is erased
)

type cell struct {
	*record
	next *cell
}

type chain struct {
	first, last *cell
	count, lost int
}

func (ch *chain) add(r *record, atFront bool) {
	c := &cell{record: r}
	ch.count++
	switch {
	case ch.first == nil:
		ch.first, ch.last = c, c
	case atFront:
		ch.first, c.next = c, ch.first
	default:
		ch.last.next, ch.last = c, c
	}
}

// lose notes that one of the chain's records has been erased.
func (ch *chain) lose() {
	ch.count--
	ch.lost++
	if ch.lost > ch.count {
		*ch = ch.clone()
	}
	for ch.first != nil && ch.first.erased != never {
		ch.first = ch.first.next
	}
}

func (ch *chain) clone() (clone chain) {
	for r := range ch.first.records() {
		clone.add(r, false)
	}
	return clone
}

// records yields those from a cell on that have not been erased.
func (c *cell) records() iter.Seq[*record] {
	return func(yield func(*record) bool) {
		for ; c != nil; c = c.next {
			if c.erased == never && !yield(c.record) {
				return
			}
		}
	}
}

// A cursor goes through the clauses of a call: a program's list, or a chain as it was at some time.
type cursor struct {
	listed   []*Clause
	unlisted *pages // the rest of the list, if it comes in pages
	cell     *cell
	now      int64
}

// seek moves to the next clause that may match the keys, which may be the present one. It returns nil at the end.
func (cur *cursor) seek(k keys.Keys) *Clause {
	for i, c := range cur.listed {
		if !c.keys.Clash(k) {
			cur.listed = cur.listed[i:]
			return c
		}
	}
	for c := cur.cell; c != nil && c.born <= cur.now; c = c.next { // clauses added since the call began can only be at the end
		if !c.clause.keys.Clash(k) && c.erased > cur.now {
			cur.cell = c
			return c.clause
		}
	}
	if cur.unlisted != nil {
		cur.turn()
		return cur.seek(k)
	}
	return nil
}

// only returns the one clause that the first argument leaves, or nil if there is not just one.
func (cur *cursor) only(args []term.Term) (found *Clause) {
	var first keys.Keys
	if len(args) > 0 {
		first = keys.First(args[0])
	}
	for _, c := range cur.listed {
		if !c.keys.Clash(first) {
			if found != nil {
				return nil
			}
			found = c
		}
	}
	for c := cur.cell; c != nil; c = c.next {
		if !c.clause.keys.Clash(first) && c.erased == never {
			if found != nil {
				return nil
			}
			found = c.clause
		}
	}
	return found
}

// clauses yields all those of a cursor that has just been made.
func (cur *cursor) clauses(yield func(*Clause) bool) {
	for _, c := range cur.listed {
		if !yield(c) {
			return
		}
	}
	if rest := *cur; rest.unlisted != nil {
		rest.turn()
		rest.clauses(yield)
	}
	for r := range cur.cell.records() {
		if !yield(r.clause) {
			return
		}
	}
}

func (cur *cursor) advance() {
	if cur.cell != nil {
		cur.cell = cur.cell.next
	} else {
		cur.listed = cur.listed[1:]
	}
}
