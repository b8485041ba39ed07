package story

import (
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Change is what one step did, reactions included. Each list is in the standard order of terms.
type Change struct {
	Added, Deleted []Fact
	// Kept has what persisted: the clauses that the step left alone, of predicates that can change or are unknown.
	Kept []Fact
}

// A Fact is a clause, and whether it was added, deleted or kept in all histories or only in some.
type Fact struct {
	Clause term.Term
	Always bool
}

// summarise counts, for each clause, the edges into a new layer that add, delete and
// keep it. Only one state's clauses are listed: the others are known by their differences.
func (t *teller) summarise(layer []*state) Change {
	added, deleted, kept := tally{}, tally{}, tally{}
	first, edges := layer[0].theory, 0
	for _, s := range layer {
		for _, e := range s.in {
			gone, come := e.from.theory.Diff(s.theory)
			deleted.count(gone, 1)
			added.count(come, 1)
			kept.count(come, -1)
		}
		weight := max(len(s.in), 1) // a start has no edge
		lacks, also := first.Diff(s.theory)
		kept.count(lacks, -weight)
		kept.count(also, weight)
		edges += weight
	}
	kept.count(t.changingIn(first), edges)
	return Change{added.facts(edges), deleted.facts(edges), kept.facts(edges)}
}

func (t *teller) changingIn(theory meta.Theory) []term.Term {
	return slices.DeleteFunc(theory.Clauses(), func(clause term.Term) bool { return !slices.Contains(t.changing, predicateOf(clause)) })
}

func predicateOf(clause term.Term) term.Indicator {
	head, _ := term.HeadAndBody(clause)
	pred, _, _ := term.Callable(head)
	return pred
}

// A tally counts clauses, by their text.
type tally map[string]counted

type counted struct {
	clause term.Term
	n      int
}

func (t tally) count(clauses []term.Term, by int) {
	for _, clause := range clauses {
		text := syntax.Format(clause)
		t[text] = counted{clause, t[text].n + by}
	}
}

// facts returns the clauses that were counted at all, out of so many times.
func (t tally) facts(times int) []Fact {
	var facts []Fact
	for _, c := range t {
		if c.n > 0 {
			facts = append(facts, Fact{c.clause, c.n == times})
		}
	}
	slices.SortFunc(facts, func(a, b Fact) int { return term.Compare(a.Clause, b.Clause) })
	return facts
}
