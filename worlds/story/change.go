package story

import (
	"cmp"
	"context"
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
	// Unlisted counts the rest of what persisted in all histories, which in a large state is nearly all of it.
	Unlisted int
}

// maxListed is the most clauses that Kept names, of those that persist in every history.
const maxListed = 16

// A Fact is a clause, and whether it was added, deleted or kept in all histories or only in some.
type Fact struct {
	Clause term.Term
	Always bool
}

// A sortedClauses keeps one theory's changeable clauses in order, and is moved from each step's theory to the next.
type sortedClauses struct {
	// changing has the predicates whose clauses can differ between states.
	changing []term.Indicator
	// clauses has the followed theory's clauses of those predicates, in the standard order of terms.
	clauses  []term.Term
	followed meta.Theory
	// spare is the buffer in which the next list is made.
	spare []term.Term
}

// summarise counts, for each clause, the edges into a new layer that add, delete and
// keep it. States are compared by their differences, so the cost follows those.
func (l *sortedClauses) summarise(ctx context.Context, layer []*state) (Change, error) {
	added, deleted, kept := tally{}, tally{}, tally{}
	first, edges := layer[0].theory, 0
	for _, s := range layer {
		for _, e := range s.in {
			if ctx.Err() != nil {
				break
			}
			gone, come := e.from.theory.Diff(s.theory)
			deleted.count(ctx, gone, 1)
			added.count(ctx, come, 1)
			kept.count(ctx, come, -1)
		}
		if err := ctx.Err(); err != nil {
			return Change{}, err
		}
		weight := max(len(s.in), 1) // a start has no edge
		lacks, also := first.Diff(s.theory)
		kept.count(ctx, lacks, -weight)
		kept.count(ctx, also, weight)
		edges += weight
	}
	if err := l.follow(ctx, first); err != nil {
		return Change{}, err
	}
	unlisted := len(l.clauses)
	for _, c := range kept {
		if err := ctx.Err(); err != nil {
			return Change{}, err
		}
		if first.Has(c.clause) {
			kept.count(ctx, []term.Term{c.clause}, edges)
		}
		if _, found := slices.BinarySearchFunc(l.clauses, c.clause, term.Compare); found {
			unlisted--
		}
	}
	for i, more := 0, min(maxListed, unlisted); more > 0; i++ {
		if _, counted := kept[syntax.Format(l.clauses[i])]; !counted {
			kept.count(ctx, l.clauses[i:i+1], edges)
			more, unlisted = more-1, unlisted-1
		}
	}
	return Change{added.facts(ctx, edges), deleted.facts(ctx, edges), kept.facts(ctx, edges), unlisted}, ctx.Err()
}

// follow updates the list to have the clauses of another theory.
func (l *sortedClauses) follow(ctx context.Context, theory meta.Theory) error {
	gone, come := cmp.Or(l.followed, theory.Empty()).Diff(theory)
	come = slices.DeleteFunc(come, func(clause term.Term) bool {
		return ctx.Err() != nil || !slices.Contains(l.changing, term.PredicateOf(clause))
	})
	changed := slices.Concat(gone, come)
	if len(changed) > 0 {
		slices.SortFunc(changed, order(ctx))
		rest, merged := l.clauses, l.spare[:0]
		for i := 0; i < len(changed) && ctx.Err() == nil; i++ {
			before, found := slices.BinarySearchFunc(rest, changed[i], term.Compare)
			merged, rest = append(merged, rest[:before]...), rest[before:]
			if found {
				rest = rest[1:]
			} else if theory.Has(changed[i]) {
				merged = append(merged, changed[i])
			}
		}
		merged = append(merged, rest...)
		l.clauses, l.spare = merged, l.clauses
	}
	l.followed = theory
	return ctx.Err()
}

// order is the standard order of terms until the context ends. Then all are equal, which ends a sort quickly.
func order(ctx context.Context) func(a, b term.Term) int {
	return func(a, b term.Term) int {
		if ctx.Err() != nil {
			return 0
		}
		return term.Compare(a, b)
	}
}

// A tally counts clauses, by their text.
type tally map[string]counted

type counted struct {
	clause term.Term
	n      int
}

func (t tally) count(ctx context.Context, clauses []term.Term, by int) {
	for _, clause := range clauses {
		if ctx.Err() != nil {
			return
		}
		text := syntax.Format(clause)
		t[text] = counted{clause, t[text].n + by}
	}
}

// facts returns the clauses whose count is positive. One whose count is times came about in all histories.
func (t tally) facts(ctx context.Context, times int) []Fact {
	var facts []Fact
	for _, c := range t {
		if c.n > 0 {
			facts = append(facts, Fact{c.clause, c.n == times})
		}
	}
	compare := order(ctx)
	slices.SortFunc(facts, func(a, b Fact) int { return compare(a.Clause, b.Clause) })
	return facts
}
