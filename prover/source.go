package prover

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// Source returns the clauses of [Context.Program] for the depth-first machine to read on demand.
func (c *Context) Source() sld.Source {
	clauses, err := c.Program()
	s := &source{database: sld.NewDatabase(clauses, nil), counts: map[term.Indicator]int{}, err: err}
	for _, clause := range clauses {
		s.counts[term.PredicateOf(clause.Term())]++
	}
	return s
}

type source struct {
	database *sld.Database
	counts   map[term.Indicator]int
	err      error
}

func (s *source) Clauses(pred term.Indicator, args []term.Term) ([]*sld.Clause, bool, error) {
	if s.err != nil {
		return nil, false, s.err
	}
	return s.database.Clauses(pred, args)
}

func (s *source) Count(pred term.Indicator, limit int) int { return min(s.counts[pred], limit) }

func (s *source) Predicates() []term.Indicator {
	return slices.SortedFunc(maps.Keys(s.counts), func(a, b term.Indicator) int {
		return cmp.Or(term.Compare(a.Name, b.Name), a.Arity-b.Arity)
	})
}
