package sld

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A changeCounts has, by hash, the clauses whose number of copies has changed. One that
// is back at its old number is forgotten, so a loop of assert and retract takes no room.
type changeCounts map[uint64][]changeCount

// A changeCount is how many more copies of a clause there are than there were.
type changeCount struct {
	clause term.Term
	copies int
}

func (t *changeCounts) count(clause term.Term, change int) {
	if *t == nil {
		*t = changeCounts{}
	}
	hash := term.Hash(clause)
	alike := (*t)[hash]
	switch i := slices.IndexFunc(alike, func(s changeCount) bool { return term.Equal(s.clause, clause) }); {
	case i < 0:
		(*t)[hash] = append(alike, changeCount{clause, change})
	case alike[i].copies+change != 0:
		alike[i].copies += change
	case len(alike) > 1:
		(*t)[hash] = slices.Delete(alike, i, i+1)
	default:
		delete(*t, hash)
	}
}

// Changes returns how the set of clauses differs from what it was at the last call, or else at the
// start, in the standard order of terms. To add or remove one copy of a clause among several is no change.
func (db *Database) Changes() (added, removed []term.Term) {
	for _, alike := range db.changes {
		for _, s := range alike {
			switch db.copies(s.clause) {
			case 0:
				removed = append(removed, s.clause)
			case s.copies:
				added = append(added, s.clause)
			}
		}
	}
	db.changes = nil
	slices.SortFunc(added, term.Compare)
	slices.SortFunc(removed, term.Compare)
	return added, removed
}

func (db *Database) copies(clause term.Term) (n int) {
	head, _ := term.HeadAndBody(clause)
	pred, args, _ := term.Callable(new(term.Trail).Thaw(head))
	found, err := db.read(db.find(pred), args, false)
	if err != nil { // nothing can have been retracted from what cannot be read, so only the asserted copies count
		found.cell = db.find(pred).candidates(args)
	}
	for c := range found.clauses {
		if term.Equal(c.term, clause) {
			n++
		}
	}
	return n
}
