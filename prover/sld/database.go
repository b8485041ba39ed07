package sld

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"

	iradix "github.com/hashicorp/go-immutable-radix/v2"

	"github.com/cairn/cairn/prover/term"
)

// A Database is a [Program] that a run can change with assert and retract. It is an ordered
// list of clauses, duplicates included, and indexes any argument that calls turn out to bind.
//
// It is for one goroutine at a time, but while nothing changes it any number may fork it.
// Forks share their predicates: each copies one when it first changes it.
type Database struct {
	base    *iradix.Tree[*predicate]      // the predicates that other databases may share
	own     map[term.Indicator]*predicate // the predicates that this database has changed
	version int                           // increases when own gains a predicate

	clock, forked int64        // the number of changes so far, and when own was empty
	changes       changeCounts // the changes since the last call of Changes
}

// NewDatabase returns a database of clauses in the given order. A declared predicate is defined even without clauses.
func NewDatabase(clauses []*Clause, declared []term.Indicator) *Database {
	db := &Database{base: iradix.New[*predicate]()}
	for _, pred := range declared {
		db.Declare(pred)
	}
	for _, c := range clauses {
		db.insert(c, false)
	}
	return db.share(func(p *predicate) *predicate { return p })
}

// Fork returns a database with the same clauses, which changes on its own from now on.
// That takes constant time if this one has not been changed.
func (db *Database) Fork() *Database { return db.share((*predicate).clone) }

func (db *Database) share(freeze func(*predicate) *predicate) *Database {
	return &Database{base: db.merged(freeze), clock: db.clock, forked: db.clock}
}

func (db *Database) merged(freeze func(*predicate) *predicate) *iradix.Tree[*predicate] {
	if len(db.own) == 0 {
		return db.base
	}
	txn := db.base.Txn()
	for pred, p := range db.own {
		txn.Insert(radixKey(pred), freeze(p))
	}
	return txn.CommitOnly()
}

// radixKey sorts predicates by name and then by arity.
func radixKey(pred term.Indicator) []byte {
	return binary.BigEndian.AppendUint32(append([]byte(pred.Name.String()), 0), uint32(pred.Arity))
}

func (db *Database) find(pred term.Indicator) *predicate {
	p := db.own[pred]
	if p == nil {
		p, _ = db.base.Get(radixKey(pred))
	}
	return p
}

// edit returns a predicate that no other database shares.
func (db *Database) edit(pred term.Indicator) *predicate {
	if p := db.own[pred]; p != nil {
		return p
	}
	p := cmp.Or(db.find(pred), newPredicate(pred)).clone()
	if db.own == nil {
		db.own = map[term.Indicator]*predicate{}
	}
	db.own[pred] = p
	db.version++
	return p
}

// Declare makes a predicate defined, whether or not it has clauses.
func (db *Database) Declare(pred term.Indicator) {
	if p := db.find(pred); p == nil || !p.declared {
		db.edit(pred).declared = true
	}
}

// Append adds a clause after the others, as assertz/1 does.
func (db *Database) Append(c *Clause) { db.assert(c, false) }

func (db *Database) assert(c *Clause, atFront bool) {
	db.insert(c, atFront)
	db.changes.count(c.term, +1)
}

func (db *Database) insert(c *Clause, atFront bool) {
	db.clock++
	db.edit(term.PredicateOf(c.term)).add(&record{clause: c, born: db.clock, erased: never, atFront: atFront})
}

// erase takes a record out of a predicate that edit has returned.
func (db *Database) erase(p *predicate, r *record) {
	db.clock++
	r.erased, p.declared = db.clock, true // a predicate stays defined when its last clause goes
	p.lose(r)
	db.changes.count(r.clause.term, -1)
}

// Clauses implements [Program].
func (db *Database) Clauses(pred term.Indicator, args []term.Term) (clauses []*Clause, defined bool, err error) {
	p := db.find(pred)
	if p == nil {
		return nil, false, nil
	}
	first := p.all.first
	if len(args) == pred.Arity {
		first = p.candidates(args)
	}
	for r := range first.records() {
		clauses = append(clauses, r.clause)
	}
	return clauses, true, nil
}

// predicates returns them all, by name and then by arity.
func (db *Database) predicates() (all []*predicate) {
	db.merged(func(p *predicate) *predicate { return p }).Root().Walk(func(_ []byte, p *predicate) bool {
		all = append(all, p)
		return false
	})
	return all
}

// All yields the clauses in the order in which they were added, but with those of asserta/1 in front.
func (db *Database) All() iter.Seq[*Clause] {
	return func(yield func(*Clause) bool) {
		var records []*record
		for _, p := range db.predicates() {
			records = slices.AppendSeq(records, p.all.first.records())
		}
		place := func(r *record) int64 {
			if r.atFront {
				return -r.born
			}
			return r.born
		}
		slices.SortFunc(records, func(a, b *record) int { return cmp.Compare(place(a), place(b)) })
		for _, r := range records {
			if !yield(r.clause) {
				return
			}
		}
	}
}

// Declared returns, by name and arity, the predicates that have been declared or have had a clause retracted.
func (db *Database) Declared() (declared []term.Indicator) {
	for _, p := range db.predicates() {
		if p.declared {
			declared = append(declared, p.pred)
		}
	}
	return declared
}

// asserted yields the clauses that no other database has.
func (db *Database) asserted(yield func(*Clause) bool) {
	for _, p := range db.own {
		for r := range p.all.first.records() {
			if r.born > db.forked && !yield(r.clause) {
				return
			}
		}
	}
}
