package store

import (
	"cmp"
	"context"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
)

// A file is what a store knows of the clauses that it was loaded with. They have the first rows, in order, for good.
type file struct {
	size  int
	names []string // the file, and those that it includes, once for each stretch of clauses
	// repeats has, for a row that the file has more than once, the ranks of the later occurrences.
	repeats map[uint32][]rank
}

// A position is a [syntax.Pos] with its file as a number.
type position struct{ file, line, column int32 }

// A rank orders the occurrences of clauses in a file: by the row that they come before, and then among themselves.
type rank struct{ before, sentence uint32 }

func (f *file) inFile(number atms.Assumption) bool { return int(number) < f.size }

func (f *file) position(p syntax.Pos) position {
	if len(f.names) == 0 || f.names[len(f.names)-1] != p.File {
		f.names = append(f.names, p.File)
	}
	return position{int32(len(f.names) - 1), int32(p.Line), int32(p.Column)}
}

func (f *file) pos(p position) syntax.Pos {
	return syntax.Pos{File: f.names[p.file], Line: int(p.line), Column: int(p.column)}
}

// Load fills an empty store with the clauses of a file, and returns them as a subset.
func (s *Store) Load(ctx context.Context, clauses []syntax.Sentence) (Subset, error) {
	s.rows, s.repeats = make([]row, 0, len(clauses)+len(clauses)/16), map[uint32][]rank{} // the first additions find room
	s.interned.Reserve(len(clauses))
	change := Subset{}.edit()
	for i, sentence := range clauses {
		if err := ctx.Err(); err != nil {
			return Subset{}, err
		}
		t := canonical(sentence.Term)
		if number, ok := s.find(t); ok {
			s.rows[number].relation.repeats = true
			s.repeats[uint32(number)] = append(s.repeats[uint32(number)], rank{uint32(s.size), uint32(i)})
			continue
		}
		number, err := s.add(t)
		if err != nil {
			return Subset{}, syntax.Errorf(sentence.Pos, "%w", err)
		}
		s.size++
		s.rows[number].position = s.position(sentence.Pos)
		if !isGroundFact(t) {
			s.rows[number].clause = s.newClause(number, t)
		}
		change.put(s, number, t, true)
	}
	loaded := change.subset()
	s.front.set = loaded.set
	return loaded, nil
}

// Program returns some clauses, which are in the order of [Compare], as the depth-first machine
// runs them: with the file's repetitions. It may be called while the store is in use.
func (s *Store) Program(clauses []*Clause) ([]*sld.Clause, error) {
	if len(s.repeats) > 0 {
		clauses = s.withRepeats(clauses)
	}
	compiled := make([]*sld.Clause, len(clauses))
	for i, c := range clauses {
		var err error
		compiled[i], err = c.forMachine()
		if err != nil {
			return nil, err
		}
	}
	return compiled, nil
}

func (f *file) withRepeats(clauses []*Clause) []*Clause {
	type occurrence struct {
		rank
		clause *Clause
	}
	all := make([]occurrence, 0, len(clauses))
	for _, c := range clauses {
		all = append(all, occurrence{rank{c.order, added}, c})
		for _, r := range f.repeats[c.order] {
			all = append(all, occurrence{r, c})
		}
	}
	slices.SortStableFunc(all, func(a, b occurrence) int {
		return cmp.Or(cmp.Compare(a.before, b.before), cmp.Compare(a.sentence, b.sentence))
	})
	clauses = make([]*Clause, len(all))
	for i, o := range all {
		clauses[i] = o.clause
	}
	return clauses
}
