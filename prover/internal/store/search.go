package store

import (
	"cmp"
	"math"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/term"
)

// A Path leads from a call to the index that it needs. A caller that keeps one for a predicate spares the store the search for it.
type Path struct {
	generation int
	relation   *relation
	index      *index
}

// follow reports whether the predicate has any rows.
func (p *Path) follow(s *Store, pred term.Indicator) bool {
	if p.relation == nil || p.generation != s.generation {
		*p = Path{generation: s.generation, relation: s.relations[pred]}
	}
	return p.relation != nil
}

// search returns, in no order, the places of up to limit rows of a set that agree with a call on the parts that a mask picks.
func (s *Store) search(set atms.Set, p *Path, mask Mask, args []term.Term, limit int) []int32 {
	r, found := p.relation, s.found[:0]
	if r.rules == 0 && r.name.Arity > 1 && mask.Wholes() == r.name.Arity { // the call is a fact itself, and needs no index
		number := s.interned.Find(term.HashOf(r.name.Name, args), func(number uint32) bool {
			row := &s.rows[number-1]
			return row.relation == r && slices.EqualFunc(r.argsAt(row.place), args, term.Equal)
		})
		if number != 0 && limit > 0 && set.Has(atms.Assumption(number-1)) {
			found = append(found, s.rows[number-1].place)
		}
	} else {
		if p.index == nil || p.index.mask != mask {
			p.index = r.index(mask, s.front.set)
		}
		if head, key := p.index.chain(r, args); head != nil {
			found = s.recall(found, limit, set, r, p.index, head, key)
		}
		if p.index.keyless != 0 {
			found = s.recall(found, limit, set, r, p.index, &p.index.keyless, 0)
		}
	}
	if cap(found) > cap(s.found) && cap(found) <= 1<<10 {
		s.found = found
	}
	return found
}

// Match returns, in the order of [Compare], the clauses of a subset that may match a call:
// those that agree with it on the parts that a mask picks, or have a variable there.
func (s *Store) Match(sub Subset, pred term.Indicator, mask Mask, args []term.Term) []*Clause {
	var p Path
	if !p.follow(s, pred) {
		return nil
	}
	clauses := s.Clauses(p.relation.rowsAt(s.search(sub.set, &p, mask, args, math.MaxInt)))
	slices.SortFunc(clauses, Compare)
	return clauses
}

// rowsAt returns the rows at some places in the relation, in the order of their numbers. That is the right order for those of the file.
func (r *relation) rowsAt(places []int32) []atms.Assumption {
	rows := make([]atms.Assumption, len(places))
	for i, place := range places {
		rows[i] = r.rows[place].number
	}
	slices.Sort(rows)
	return rows
}

// Clauses returns some rows as clauses.
func (s *Store) Clauses(rows []atms.Assumption) []*Clause {
	clauses := make([]*Clause, len(rows))
	for i, number := range rows {
		clauses[i] = s.clause(number)
	}
	return clauses
}

// List is [Store.Match] for rows, of which it makes no terms. The caller must not change the list.
// It reports false unless they are ground facts that the file does not repeat.
func (s *Store) List(sub Subset, pred term.Indicator, mask Mask, args []term.Term) ([]atms.Assumption, bool) {
	var p Path
	if !p.follow(s, pred) || p.relation.repeats || p.relation.rules > 0 && len(sub.RulesOf(pred)) > 0 {
		return nil, false
	}
	r := p.relation
	if mask == 0 && r.listed != nil && r.listedSet == sub.set {
		return r.listed, true
	}
	rows := r.rowsAt(s.search(sub.set, &p, mask, args, math.MaxInt))
	firstAdded, _ := slices.BinarySearch(rows, atms.Assumption(s.size))
	slices.SortFunc(rows[firstAdded:], func(a, b atms.Assumption) int { return Compare(s.rows[a].clause, s.rows[b].clause) })
	if mask == 0 {
		r.listed, r.listedSet = rows, sub.set
	}
	return rows, true
}

// A Fact is a ground fact of some predicate.
type Fact struct {
	Args []term.Term
	Hash uint32
}

// Facts appends to room the ground facts that [Store.Match] would return, in the same order, and makes no terms. It looks at
// no argument that the mask does not pick. If more than limit clauses match, it appends nothing and reports false.
func (s *Store) Facts(room []Fact, p *Path, sub *Subset, pred term.Indicator, mask Mask, args []term.Term, limit int) ([]Fact, bool) {
	if !p.follow(s, pred) || p.relation.rules == len(p.relation.rows) {
		return room, true
	}
	r, places := p.relation, s.search(sub.set, p, mask, args, limit+1)
	if r.rules > 0 && len(places) <= limit {
		places = slices.DeleteFunc(places, func(place int32) bool {
			c := s.rows[r.rows[place].number].clause
			return c != nil && !c.GroundFact
		})
	}
	if len(places) > limit {
		return room, false
	}
	if len(places) > 1 {
		slices.SortFunc(places, func(a, b int32) int { return s.compareFacts(r, a, b) })
	}
	for _, place := range places {
		room = append(room, Fact{r.argsAt(place), r.rows[place].hash})
	}
	return room, true
}

// LeadsToNoFacts reports whether the path is known to lead to a predicate of which no subset has a ground fact.
func (p *Path) LeadsToNoFacts(s *Store) bool {
	return p.relation != nil && p.generation == s.generation && p.relation.rules == len(p.relation.rows)
}

// Single is a short cut for the commonest use of [Store.Facts], along a path that only ever binds one whole argument.
// The count is zero or one, or else two if there are more or it cannot tell at once.
func (s *Store) Single(p *Path, sub *Subset, arg term.Term) (fact Fact, count int) {
	ix, r := p.index, p.relation
	if ix == nil || p.generation != s.generation || r.rules > 0 || sub.set != s.front.set {
		return fact, 2
	}
	first := ix.heads.First(term.Hash(arg))
	if first == 0 {
		return fact, 0
	}
	args, next := r.argsAt(int32(first-1)), ix.links[first].next
	switch {
	case !term.Equal(args[ix.only], arg):
		return fact, 2
	case !r.inFront[first-1]:
		return fact, 0
	case next != first && r.inFront[next-1]:
		return fact, 2
	}
	return Fact{args, r.rows[first-1].hash}, 1
}

// compareFacts is [Compare] for two facts of a relation.
func (s *Store) compareFacts(r *relation, a, b int32) int {
	if x, y := r.rows[a].number, r.rows[b].number; s.inFile(x) || s.inFile(y) {
		return cmp.Compare(x, y)
	}
	return slices.CompareFunc(r.argsAt(a), r.argsAt(b), term.Compare)
}

// Count returns how many clauses of a predicate a subset has, or limit if it has more.
func (s *Store) Count(sub Subset, pred term.Indicator, limit int) int {
	var p Path
	if !p.follow(s, pred) {
		return 0
	}
	return len(s.search(sub.set, &p, 0, nil, limit))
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
