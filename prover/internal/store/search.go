package store

import (
	"cmp"
	"math"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/term"
)

// search returns, in no order, the places of up to limit rows of a subset that agree with a call on the parts that a mask picks.
func (s *Store) search(sub Subset, r *relation, mask Mask, args []term.Term, limit int) []int32 {
	s.found = s.found[:0]
	if r.rules == 0 && len(args) > 0 && mask.Wholes() == len(args) { // the call is a fact itself, and needs no index
		number := s.interned.Find(term.HashOf(r.name.Name, args), func(number uint32) bool {
			row := &s.rows[number-1]
			return row.relation == r && slices.EqualFunc(r.argsAt(row.place), args, term.Equal)
		})
		if number != 0 && limit > 0 && sub.set.Has(atms.Assumption(number-1)) {
			s.found = append(s.found, s.rows[number-1].place)
		}
		return s.found
	}
	ix := r.index(mask, s.focus.set)
	head, _ := ix.chain(r, args)
	s.found = s.collect(s.found, limit, sub.set, r, ix, head)
	s.found = s.collect(s.found, limit, sub.set, r, ix, &ix.keyless)
	return s.found
}

// Match returns, in the order of [Compare], the clauses of a subset that may match a call:
// those that agree with it on the parts that a mask picks, or have a variable there.
func (s *Store) Match(sub Subset, pred term.Indicator, mask Mask, args []term.Term) []*Clause {
	r := s.relations[pred]
	if r == nil {
		return nil
	}
	places := s.search(sub, r, mask, args, math.MaxInt)
	clauses := make([]*Clause, len(places))
	slices.Sort(places) // the file's rows are then in order, which is most of the sorting
	for i, place := range places {
		clauses[i] = s.clause(r.rows[place])
	}
	slices.SortFunc(clauses, Compare)
	return clauses
}

// Facts appends to room the arguments of each ground fact that [Store.Match] would return, in the same order, and returns
// how many there are. It makes no terms. If more than limit clauses match, it appends nothing and reports false.
func (s *Store) Facts(room []term.Term, sub Subset, pred term.Indicator, args []term.Term, limit int) (_ []term.Term, count int, ok bool) {
	r := s.relations[pred]
	if r == nil || r.rules == len(r.rows) {
		return room, 0, true
	}
	places := s.search(sub, r, MaskOf(args), args, limit+1)
	if r.rules > 0 && len(places) <= limit {
		places = slices.DeleteFunc(places, func(place int32) bool {
			c := s.rows[r.rows[place]].clause
			return c != nil && !c.GroundFact
		})
	}
	if len(places) > limit {
		return room, 0, false
	}
	if len(places) > 1 {
		slices.SortFunc(places, func(a, b int32) int { return s.compareFacts(r, a, b) })
	}
	for _, place := range places {
		room = append(room, r.argsAt(place)...)
	}
	return room, len(places), true
}

// compareFacts is [Compare] for two facts of a relation.
func (s *Store) compareFacts(r *relation, a, b int32) int {
	if x, y := r.rows[a], r.rows[b]; s.inFile(x) || s.inFile(y) {
		return cmp.Compare(x, y)
	}
	return slices.CompareFunc(r.argsAt(a), r.argsAt(b), term.Compare)
}

// Count returns how many clauses of a predicate a subset has, or limit if it has more.
func (s *Store) Count(sub Subset, pred term.Indicator, limit int) int {
	r := s.relations[pred]
	if r == nil {
		return 0
	}
	return len(s.search(sub, r, 0, nil, limit))
}

// Predicates returns those of which a subset has a clause, by name and then by arity.
func (s *Store) Predicates(sub Subset) (preds []term.Indicator) {
	for pred := range s.relations {
		if s.Count(sub, pred, 1) > 0 {
			preds = append(preds, pred)
		}
	}
	slices.SortFunc(preds, func(a, b term.Indicator) int { return cmp.Or(term.Compare(a.Name, b.Name), a.Arity-b.Arity) })
	return preds
}
