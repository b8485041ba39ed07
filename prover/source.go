package prover

import (
	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// Source returns the clauses of [Context.Program] for the depth-first machine to read on demand. It copies nothing.
func (c *Context) Source() sld.Source { return source{c} }

type source struct{ *Context }

// maxKeySize is the most compounds in a live argument that is looked up by its value.
const maxKeySize = 1 << 12

// Clauses implements [sld.Program].
func (s source) Clauses(pred term.Indicator, args []term.Term) ([]*sld.Clause, bool, error) {
	call := storedCall(args)
	clauses := s.match(pred, store.MaskOf(call), call)
	program, err := s.family.store.Program(clauses)
	return program, len(clauses) > 0 || s.count(pred, 1) > 0, err
}

// Pages implements [sld.PagedSource].
func (s source) Pages(pred term.Indicator, args []term.Term) (int, func(from, to int) []*sld.Clause) {
	call := storedCall(args)
	rows, ok := s.lock().List(s.subset, pred, store.MaskOf(call), call)
	s.unlock()
	if !ok {
		return 0, nil
	}
	return len(rows), func(from, to int) []*sld.Clause {
		clauses := s.lock().Clauses(rows[from:to])
		s.unlock()
		page, _ := s.family.store.Program(clauses) // a ground fact that was admitted always compiles
		return page
	}
}

// storedCall returns the live arguments of a call as stored terms, with a variable for one that is too large to look up.
func storedCall(args []term.Term) []term.Term {
	call := make([]term.Term, len(args))
	for i, arg := range args {
		if !term.IsGround(term.Deref(arg)) && term.Exceeds(arg, maxKeySize) {
			arg = term.Slot(0)
		}
		call[i] = term.Freeze(arg)
	}
	return call
}

// Count implements [sld.Source].
func (s source) Count(pred term.Indicator, limit int) int {
	return s.count(pred, limit)
}

// Predicates implements [sld.Source].
func (s source) Predicates() []term.Indicator {
	defer s.unlock()
	return s.lock().Predicates(s.subset)
}
