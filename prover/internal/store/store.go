// Package store holds the clauses of a family of theories, once for all who read them: every tree,
// direct proofs and the depth-first machine.
//
// Each distinct clause is a row, whose number is its assumption. A theory is a [Subset] of the rows. The indexes
// cover the rows of all theories together, and a search filters them by the subset's bits (index.go).
// A fact from the family's file is only its arguments until something reads it as a [Clause].
//
// A Store is not safe for concurrent use. Subsets and clauses are immutable.
package store

import (
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/term"
)

// A Store interns clauses, up to the renaming of their variables.
type Store struct {
	admit      func(clause term.Term) error
	rows       []row
	spare      []atms.Assumption   // the numbers of the rows that have been reclaimed
	interned   hashset.Set[uint32] // it holds row numbers counted from one
	relations  map[term.Indicator]*relation
	found      []int32 // room for the result of a search
	generation int     // how often rows have been reclaimed
	file
	front front
}

// A row is one clause.
type row struct {
	clause   *Clause // it is nil for a fact of the file that nothing has read
	relation *relation
	place    int32 // its place in the relation
	position
}

// A relation is the rows of one predicate.
type relation struct {
	name    term.Indicator
	rows    []member
	inFront []bool      // whether each row is in the front; it is kept up only while there are indexes
	args    []term.Term // the arguments of each row's head, for one place after another
	rules   int         // how many of the rows are not ground facts
	repeats bool        // the file has one of them more than once
	indexes []*index
	// listed is the latest list of all its rows in one set.
	listed    []atms.Assumption
	listedSet atms.Set
}

// A member is a row of a relation.
type member struct {
	number atms.Assumption
	hash   uint32
}

func (r *relation) argsAt(place int32) []term.Term {
	return r.args[int(place)*r.name.Arity:][:r.name.Arity]
}

// New returns an empty store. Besides being clauses, the terms that it takes must pass admit,
// which is not asked about a fact of a predicate that it has let in before.
func New(admit func(clause term.Term) error) *Store {
	return &Store{admit: admit, relations: map[term.Indicator]*relation{}}
}

// Len returns the number of clauses.
func (s *Store) Len() int { return s.interned.Len() }

// find returns the row of a canonical clause.
func (s *Store) find(t term.Term) (atms.Assumption, bool) {
	name, args, _ := term.Callable(t)
	number := s.interned.Find(term.Hash(t), func(number uint32) bool {
		r := &s.rows[number-1]
		if r.relation.name != name && r.clause != nil { // it can only be a rule
			return term.Equal(r.clause.Term, t)
		}
		return r.relation.name == name && slices.EqualFunc(r.relation.argsAt(r.place), args, term.Equal)
	})
	return atms.Assumption(number - 1), number != 0
}

// add makes a row for a canonical clause that has none.
func (s *Store) add(t term.Term) (atms.Assumption, error) {
	head, _ := term.HeadAndBody(t)
	name, args, _ := term.Callable(head)
	r := s.relations[name]
	if r == nil || head != t {
		if err := check(t); err != nil {
			return 0, err
		}
		if err := s.admit(t); err != nil {
			return 0, err
		}
	}
	if r == nil {
		r = &relation{name: name}
		s.relations[name] = r
	}
	number, place := s.freeRow(), int32(len(r.rows))
	s.rows[number] = row{relation: r, place: place}
	r.rows, r.args = append(r.rows, member{number, uint32(term.Hash(t))}), append(r.args, args...)
	if !isGroundFact(t) {
		r.rules++
	}
	r.inFront = append(r.inFront[:place], false)
	for _, ix := range r.indexes {
		ix.add(r, place)
	}
	s.interned.Add(term.Hash(t), uint32(number)+1)
	return number, nil
}

func (s *Store) freeRow() atms.Assumption {
	if last := len(s.spare) - 1; last >= 0 {
		number := s.spare[last]
		s.spare = s.spare[:last]
		return number
	}
	s.rows = append(s.rows, row{})
	return atms.Assumption(len(s.rows) - 1)
}

// clause returns a row as a clause, and keeps that for the next reader.
func (s *Store) clause(number atms.Assumption) *Clause {
	s.rows[number].clause = s.peek(number)
	return s.rows[number].clause
}

// peek returns a row as a clause, which it may have made for the occasion.
func (s *Store) peek(number atms.Assumption) *Clause {
	r := &s.rows[number]
	if r.clause != nil {
		return r.clause
	}
	return s.newClause(number, term.New(r.relation.name.Name, r.relation.argsAt(r.place)...))
}

func (s *Store) newClause(number atms.Assumption, t term.Term) *Clause {
	c := &Clause{Term: t, GroundFact: isGroundFact(t), order: added}
	if s.inFile(number) {
		c.order, c.pos = uint32(number), new(s.pos(s.rows[number].position))
	}
	return c
}

// Retain forgets the clauses that are not in a set, which must have all those of the file, and lets go of the indexes.
func (s *Store) Retain(needed atms.Set) {
	s.interned.Retain(func(number uint32) bool { return needed.Has(atms.Assumption(number - 1)) })
	for name, r := range s.relations {
		s.compact(r, needed)
		if len(r.rows) == 0 {
			delete(s.relations, name)
		}
	}
	s.front = front{set: needed}
	s.generation++
}

// compact frees the rows of a relation that are not needed. It overwrites no arguments, since a [Fact] may still be in use.
func (s *Store) compact(r *relation, needed atms.Set) {
	r.indexes, r.listed = nil, nil
	if !slices.ContainsFunc(r.rows, func(m member) bool { return !needed.Has(m.number) }) {
		return
	}
	old := *r
	r.rows, r.args = r.rows[:0], nil
	for place, m := range old.rows {
		row := &s.rows[m.number]
		if needed.Has(m.number) {
			row.place = int32(len(r.rows))
			r.rows, r.args = append(r.rows, m), append(r.args, old.argsAt(int32(place))...)
			continue
		}
		if !row.clause.GroundFact {
			r.rules--
		}
		row.clause, row.relation, s.spare = nil, nil, append(s.spare, m.number)
	}
}
