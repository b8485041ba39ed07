package sld

import "github.com/cairn/cairn/prover/term"

// A PagedSource is a [Source] that can give the clauses of a call a page at a time,
// so that a call which is cut after its first solutions does not pay for the others.
type PagedSource interface {
	Source
	// Pages returns how many clauses [Program.Clauses] would give, and a function that gives those
	// from one place up to another. The function is nil if the source has no such way for this call.
	Pages(pred term.Indicator, args []term.Term) (count int, page func(from, to int) []*Clause)
}

// pages are the clauses of a call that a cursor has yet to list. They are immutable, since cursors are copied.
type pages struct {
	page        func(from, to int) []*Clause
	from, count int
}

// turn lists the next page, which is about as long as all before it.
func (cur *cursor) turn() {
	p := *cur.unlisted
	to := min(p.count, 2*p.from+copiedAtOnce)
	cur.listed, cur.unlisted = p.page(p.from, to), nil
	if to < p.count {
		cur.unlisted = &pages{p.page, to, p.count}
	}
}

// readPages returns a cursor over the clauses of a predicate that has not been changed, if the source has them in pages.
func (db *Database) readPages(p *predicate, args []term.Term) (cursor, bool) {
	source, ok := db.source.(PagedSource)
	if !ok {
		return cursor{}, false
	}
	count, page := source.Pages(p.pred, args)
	if page == nil {
		return cursor{}, false
	}
	const listingsPerRead = 16 // to count a clause costs so much less than to read it
	o := p.overlay
	o.read += 1 + count/listingsPerRead
	counted := func(from, to int) []*Clause {
		o.read += to - from
		return page(from, to)
	}
	return cursor{unlisted: &pages{counted, 0, count}}, true
}
