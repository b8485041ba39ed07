package sld

import (
	"iter"
	"math"
	"sync/atomic"

	"github.com/cairn/cairn/prover/term"
)

// This file keeps the clauses of one predicate.
//
// They hang on linked chains: one of them all, and one for each value of an argument that
// calls have been seen to bind. A cell is never unlinked from under a running call. Instead
// a record says when its clause came and went, and a call sees those that were there when
// it began: the logical update view. A chain is copied once it has lost more clauses than
// it has left, and the old cells go with the last call that is on them.

// A record is the stay of a clause in a database, by that database's clock.
type record struct {
	clause       *Clause
	born, erased int64
	atFront      bool
}

const never = math.MaxInt64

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
	switch ch.count++; {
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
	if ch.lost++; ch.lost > ch.count {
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
	listed []*Clause
	cell   *cell
	now    int64
}

// seek moves to the next clause that admits the keys, which may be the present one. It returns nil at the end.
func (cur *cursor) seek(keys keys) *Clause {
	for i, c := range cur.listed {
		if c.admits(keys) {
			cur.listed = cur.listed[i:]
			return c
		}
	}
	for c := cur.cell; c != nil && c.born <= cur.now; c = c.next { // later ones can only be at the end
		if c.clause.admits(keys) && c.erased > cur.now {
			cur.cell = c
			return c.clause
		}
	}
	return nil
}

// only returns the one clause that the first argument leaves, or nil if there is not just one.
func (cur *cursor) only(args []term.Term) (found *Clause) {
	var first keys
	if len(args) > 0 {
		first = keyOf(args[0])
	}
	for _, c := range cur.listed {
		if c.admits(first) {
			if found != nil {
				return nil
			}
			found = c
		}
	}
	for c := cur.cell; c != nil; c = c.next {
		if c.clause.admits(first) && c.erased == never {
			if found != nil {
				return nil
			}
			found = c.clause
		}
	}
	return found
}

func (cur *cursor) advance() {
	if cur.cell != nil {
		cur.cell = cur.cell.next
	} else {
		cur.listed = cur.listed[1:]
	}
}

// A predicate that databases share never changes, but for gaining indexes.
type predicate struct {
	pred     term.Indicator
	declared bool
	all      chain
	// For each argument, an index by its top and one by its whole value.
	indexes []atomic.Pointer[index]
}

const (
	maxIndexed = 8       // arguments
	fewClauses = 8       // are scanned rather than looked up
	maxGeneral = 32      // clauses that an index repeats in every chain
	maxKeySize = 1 << 12 // compounds in a live argument that is looked up whole
)

func newPredicate(pred term.Indicator) *predicate {
	return &predicate{pred: pred, indexes: make([]atomic.Pointer[index], 2*min(pred.Arity, maxIndexed))}
}

// clone returns a copy with records of its own, to erase.
func (p *predicate) clone() *predicate {
	clone := newPredicate(p.pred)
	clone.declared = p.declared
	for r := range p.all.first.records() {
		copied := *r
		clone.all.add(&copied, false)
	}
	return clone
}

// An index has a chain for each key of one argument. A clause without a key is on all of them.
type index struct {
	byKey   map[uint64]*chain // nil if too many clauses have no key
	general chain
}

// key returns the key of some arguments in the nth index, or zero if they have none.
func key(args []term.Term, n int) uint64 {
	arg := term.Deref(args[n/2])
	if _, compound := arg.(*term.Compound); n%2 == 0 || !compound {
		return term.HashTop(arg)
	}
	if term.Exceeds(arg, maxKeySize) {
		return 0
	}
	for range term.Variables(arg) {
		return 0
	}
	return term.Hash(term.Freeze(arg))
}

// candidates returns the shortest chain that it finds with all the clauses that match some arguments.
func (p *predicate) candidates(args []term.Term) *cell {
	if p.all.count <= fewClauses {
		return p.all.first
	}
	return p.search(args)
}

func (p *predicate) search(args []term.Term) *cell {
	best := &p.all
	for n := 0; n < len(p.indexes) && best.count > fewClauses; n++ {
		k := key(args, n)
		if k == 0 || n%2 == 1 && k == key(args, n-1) { // a constant is all top
			continue
		}
		if ix := p.index(n); ix.byKey != nil {
			ch := ix.byKey[k]
			if ch == nil {
				ch = &ix.general
			}
			if ch.count < best.count {
				best = ch
			}
		}
	}
	return best.first
}

func (p *predicate) index(n int) *index {
	if ix := p.indexes[n].Load(); ix != nil {
		return ix
	}
	ix := &index{byKey: map[uint64]*chain{}}
	for r := range p.all.first.records() {
		ix.add(key(r.clause.args, n), r, false)
	}
	p.indexes[n].Store(ix)
	return ix
}

func (ix *index) add(key uint64, r *record, atFront bool) {
	switch {
	case ix.byKey == nil:
	case key != 0:
		if ix.byKey[key] == nil {
			ix.byKey[key] = new(ix.general.clone())
		}
		ix.byKey[key].add(r, atFront)
	case ix.general.count == maxGeneral:
		*ix = index{}
	default:
		ix.general.add(r, atFront)
		for _, ch := range ix.byKey {
			ch.add(r, atFront)
		}
	}
}

func (ix *index) lose(key uint64) {
	switch {
	case ix.byKey == nil:
	case key != 0:
		ch := ix.byKey[key]
		if ch.lose(); ch.count == ix.general.count {
			delete(ix.byKey, key)
		}
	default:
		ix.general.lose()
		for _, ch := range ix.byKey {
			ch.lose()
		}
	}
}

func (p *predicate) add(r *record) {
	p.all.add(r, r.atFront)
	for n := range p.indexes {
		if ix := p.indexes[n].Load(); ix != nil {
			ix.add(key(r.clause.args, n), r, r.atFront)
		}
	}
}

func (p *predicate) lose(r *record) {
	p.all.lose()
	for n := range p.indexes {
		if ix := p.indexes[n].Load(); ix != nil {
			ix.lose(key(r.clause.args, n))
		}
	}
}
