package sld

import (
	"slices"

	iradix "github.com/hashicorp/go-immutable-radix/v2"

	"github.com/cairn/cairn/prover/term"
)

// This file lets a database lie over a source of clauses, so that a run pays only for what it reads.
//
// A predicate starts as an overlay: each call reads the source, and the predicate holds just the differences
// from it. Once the run has read about as many of its clauses as it has, they are copied in, and it is a predicate
// like any other. So the copy costs no more than the reading before it, and a call that is made often is fast.

// A Source is a [Program] that never changes, and whose Clauses costs about as much as the clauses that it returns.
// It gives a repeated clause once for each repetition, and need not give the same [*Clause] for a clause each time.
type Source interface {
	Program
	// Count returns how many clauses a predicate has, or limit if it has more. Its cost is at most in proportion to limit.
	Count(pred term.Indicator, limit int) int
	// Predicates returns those that have clauses, by name and then by arity.
	Predicates() []term.Indicator
}

// NewOverlay returns, in constant time, a database that starts with the clauses of a source and reads them on demand.
// A declared predicate is defined even without clauses. The caller must not change the map afterwards.
//
// The database remembers what it has read, so it may not be forked while another goroutine reads it.
func NewOverlay(source Source, declared map[term.Indicator]bool) *Database {
	return &Database{base: iradix.New[*predicate](), source: source, declared: declared}
}

// copiedAtOnce is the most clauses of a predicate that is copied at its first call.
const copiedAtOnce = 16

// An overlay is the state of a predicate whose clauses are still in the source.
// The predicate's own chains then have only the clauses that have been asserted.
type overlay struct {
	// The predicate is copied if it has no more clauses than limit, which doubles each time that read reaches it.
	read, limit int
	// touched numbers the clauses of the source that a retract has met. Each has a record for each of its repetitions.
	touched term.Index
	records [][]*record
}

func (o *overlay) clone() *overlay {
	clone := &overlay{read: o.read, limit: o.limit}
	for number, clause := range o.touched.Terms() {
		clone.touched.Add(clause)
		clone.records = append(clone.records, nil)
		for _, r := range o.records[number] {
			clone.records[number] = append(clone.records[number], new(*r))
		}
	}
	return clone
}

// findInSource returns a predicate that the database has not met before, or nil if it is not defined.
func (db *Database) findInSource(pred term.Indicator) *predicate {
	if !db.declared[pred] && db.source.Count(pred, 1) == 0 {
		return nil
	}
	p := newPredicate(pred)
	p.declared, p.overlay = db.declared[pred], &overlay{read: copiedAtOnce, limit: copiedAtOnce}
	return p
}

// read returns a cursor over the clauses of a predicate that may match some live arguments.
// If erasing, the cursor is on a chain, whose records may be given to [Database.erase].
func (db *Database) read(p *predicate, args []term.Term, erasing bool) (cursor, error) {
	if err := db.copyIfDue(p); err != nil {
		return cursor{}, err
	}
	o, own := p.overlay, p.candidates(args)
	if o == nil {
		return cursor{cell: own, now: db.clock}, nil
	}
	unchanged := !erasing && own == nil && o.touched.Len() == 0
	if unchanged {
		if paged, ok := db.readPages(p, args); ok {
			return paged, nil
		}
	}
	listed, _, err := db.source.Clauses(p.pred, args)
	o.read += 1 + len(listed)
	if err != nil {
		return cursor{}, err
	}
	if unchanged {
		return cursor{listed: listed}, nil
	}
	merged := o.merge(own, listed, erasing)
	o.read += merged.count - min(merged.count, len(listed))
	return cursor{cell: merged.first, now: db.clock}, nil
}

// merge returns a chain of the source's clauses that have not been erased, between the asserted ones that
// go in front and those that go behind. If keep, the records that it makes will be found again.
func (o *overlay) merge(asserted *cell, listed []*Clause, keep bool) (merged chain) {
	for r := range asserted.records() {
		if r.atFront {
			merged.add(r, false)
		}
	}
	repetitions := map[int32]int{}
	for _, c := range listed {
		if keep && o.touched.Add(c.term) {
			o.records = append(o.records, nil)
		}
		number, touched := o.touched.Find(c.term)
		if !touched {
			merged.add(&record{clause: c, born: fromSource, erased: never}, false)
			continue
		}
		nth := repetitions[number]
		repetitions[number]++
		if nth == len(o.records[number]) {
			o.records[number] = append(o.records[number], &record{clause: c, born: fromSource, erased: never})
		}
		if r := o.records[number][nth]; r.erased == never {
			merged.add(r, false)
		}
	}
	for r := range asserted.records() {
		if !r.atFront {
			merged.add(r, false)
		}
	}
	return merged
}

func (db *Database) copyIfDue(p *predicate) error {
	for o := p.overlay; o != nil && o.read >= o.limit; o.limit *= 2 {
		if db.source.Count(p.pred, o.limit+1) <= o.limit {
			return db.copyIn(p)
		}
	}
	return nil
}

// copyIn ends a predicate's overlay. It keeps the records that exist, since a retract may be under way on them.
func (db *Database) copyIn(p *predicate) error {
	listed, _, err := db.source.Clauses(p.pred, unbound(p.pred.Arity))
	if err != nil {
		return err
	}
	p.all, p.overlay = p.overlay.merge(p.all.first, listed, false), nil
	clear(p.indexes)
	return nil
}

// unbound returns arguments that match every clause.
func unbound(arity int) []term.Term {
	var trail term.Trail
	args := make([]term.Term, arity)
	for i := range args {
		args[i] = trail.NewVar()
	}
	return args
}

// withSource adds to some predicates those of the source and the declared ones, and sorts them all.
func (db *Database) withSource(preds []term.Indicator) []term.Indicator {
	preds = append(preds, db.source.Predicates()...)
	for pred, declared := range db.declared {
		if declared {
			preds = append(preds, pred)
		}
	}
	slices.SortFunc(preds, func(a, b term.Indicator) int { return slices.Compare(radixKey(a), radixKey(b)) })
	return slices.Compact(preds)
}
