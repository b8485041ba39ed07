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
	own     map[term.Indicator]*predicate // the predicates that this database has changed, or has met in its source
	version int                           // increases when edit puts a predicate in own

	// An overlay has these for the predicates that are in neither own nor base.
	source   Source
	declared map[term.Indicator]bool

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
	return &Database{base: db.merged(freeze), source: db.source, declared: db.declared, clock: db.clock, forked: db.clock}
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
	if p := db.own[pred]; p != nil {
		return p
	}
	p, shared := db.base.Get(radixKey(pred))
	switch {
	case shared && p.overlay != nil: // even reading it changes it
		return db.adopt(p.clone())
	case !shared && db.source != nil:
		return db.adopt(db.findInSource(pred))
	}
	return p
}

// adopt makes a predicate, unless it is nil, the database's own.
func (db *Database) adopt(p *predicate) *predicate {
	if p == nil {
		return nil
	}
	if db.own == nil {
		db.own = map[term.Indicator]*predicate{}
	}
	db.own[p.pred] = p
	return p
}

// edit returns a predicate that no other database shares.
func (db *Database) edit(pred term.Indicator) *predicate {
	p := db.find(pred)
	if p != nil && p == db.own[pred] {
		return p
	}
	db.version++
	return db.adopt(cmp.Or(p, newPredicate(pred)).clone())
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
	if p.overlay == nil || r.born != fromSource {
		p.lose(r)
	}
	db.changes.count(r.clause.term, -1)
}

// Clauses implements [Program].
func (db *Database) Clauses(pred term.Indicator, args []term.Term) (clauses []*Clause, defined bool, err error) {
	p := db.find(pred)
	if p == nil {
		return nil, false, nil
	}
	if len(args) != pred.Arity {
		args = unbound(pred.Arity)
	}
	found, err := db.read(p, args, false)
	return slices.Collect(found.clauses), true, err
}

// predicates returns those that are defined, by name and then by arity.
func (db *Database) predicates() (all []term.Indicator) {
	db.merged(func(p *predicate) *predicate { return p }).Root().Walk(func(_ []byte, p *predicate) bool {
		all = append(all, p.pred)
		return false
	})
	if db.source != nil {
		return db.withSource(all)
	}
	return all
}

// All yields the clauses in the order in which they were added, but with those of asserta/1 in front.
// Those of a source count as the first added, predicate by predicate, and a predicate that it fails to give is left out.
func (db *Database) All() iter.Seq[*Clause] {
	return func(yield func(*Clause) bool) {
		var records []*record
		for _, pred := range db.predicates() {
			if p := db.find(pred); p.overlay == nil || db.copyIn(p) == nil {
				records = slices.AppendSeq(records, p.all.first.records())
			}
		}
		place := func(r *record) int64 {
			if r.atFront {
				return -r.born
			}
			return r.born
		}
		slices.SortStableFunc(records, func(a, b *record) int { return cmp.Compare(place(a), place(b)) })
		for _, r := range records {
			if !yield(r.clause) {
				return
			}
		}
	}
}

// Declared returns, by name and arity, the predicates that have been declared or have had a clause retracted.
func (db *Database) Declared() (declared []term.Indicator) {
	return slices.DeleteFunc(db.predicates(), func(pred term.Indicator) bool { return !db.find(pred).declared })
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
