package sld

import (
	"sync/atomic"

	"github.com/cairn/cairn/prover/term"
)

// A predicate has a chain of all its clauses, and one for each value of an argument that calls have
// been seen to bind. One that databases share never changes, but for gaining indexes.
type predicate struct {
	pred     term.Indicator
	declared bool
	all      chain
	overlay  *overlay // it is nil unless some of the clauses are still in the database's source
	// indexes has two for each argument: one by its principal functor, and one by its whole value.
	indexes []atomic.Pointer[index]
}

const (
	maxIndexed = 8       // only so many arguments are indexed
	fewClauses = 8       // so few clauses are scanned rather than looked up
	maxGeneral = 32      // an index repeats at most so many clauses in every chain
	maxKeySize = 1 << 12 // a live argument is looked up whole only if it has at most so many compounds
)

func newPredicate(pred term.Indicator) *predicate {
	return &predicate{pred: pred, indexes: make([]atomic.Pointer[index], 2*min(pred.Arity, maxIndexed))}
}

// clone returns a copy with records of its own, to erase.
func (p *predicate) clone() *predicate {
	clone := newPredicate(p.pred)
	clone.declared = p.declared
	if p.overlay != nil {
		clone.overlay = p.overlay.clone()
	}
	for r := range p.all.first.records() {
		copied := *r
		clone.all.add(&copied, false)
	}
	return clone
}

// An index has a chain for each key of one argument. A clause without a key is on all of them.
type index struct {
	byKey   map[uint64]*chain // it is nil if too many clauses have no key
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
		if k == 0 || n%2 == 1 && k == key(args, n-1) { // for a constant, the two indexes are the same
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
		ch.lose()
		if ch.count == ix.general.count {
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
