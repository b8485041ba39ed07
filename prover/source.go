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
	var room [store.MaskWidth]term.Term
	call := room[:0]
	for _, arg := range args {
		if term.Exceeds(arg, maxKeySize) && !term.IsGround(term.Deref(arg)) {
			arg = term.Slot(0)
		}
		call = append(call, term.Freeze(arg))
	}
	clauses := s.match(pred, store.MaskOf(call), call)
	program, err := s.family.store.Program(clauses)
	return program, len(clauses) > 0 || s.count(pred, 1) > 0, err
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
