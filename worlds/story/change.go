package story

import (
	"cmp"
	"container/heap"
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

// A sortedClauses counts one theory's changeable clauses and gives the first few. It is moved from each step's theory to the next.
type sortedClauses struct {
	// changing has the predicates whose clauses can differ between states.
	changing []term.Indicator
	followed meta.Theory
	// count is the number of the followed theory's clauses of those predicates.
	count int
	// queue has those clauses. It may also have some twice, and some that have gone.
	queue clauseHeap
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
	l.follow(ctx, first)
	unlisted := l.count
	for _, c := range kept {
		if err := ctx.Err(); err != nil {
			return Change{}, err
		}
		if !first.Has(c.clause) {
			continue
		}
		kept.count(ctx, []term.Term{c.clause}, edges)
		if !l.isFixed(c.clause) {
			unlisted--
		}
	}
	listed := l.first(ctx, min(maxListed, unlisted), kept)
	kept.count(ctx, listed, edges)
	unlisted -= len(listed)
	return Change{added.facts(ctx, edges), deleted.facts(ctx, edges), kept.facts(ctx, edges), unlisted}, ctx.Err()
}

func (l *sortedClauses) isFixed(clause term.Term) bool {
	return !slices.Contains(l.changing, term.PredicateOf(clause))
}

// follow goes on to another theory. It stops short if the context ends.
func (l *sortedClauses) follow(ctx context.Context, theory meta.Theory) {
	gone, come := cmp.Or(l.followed, theory.Empty()).Diff(theory)
	come = slices.DeleteFunc(come, l.isFixed)
	l.followed, l.count = theory, l.count+len(come)-len(slices.DeleteFunc(gone, l.isFixed))
	for i := 0; i < len(come) && ctx.Err() == nil; i++ {
		heap.Push(&l.queue, come[i])
	}
}

// first returns the first n clauses, in the standard order of terms, that a tally has not counted.
func (l *sortedClauses) first(ctx context.Context, n int, counted tally) (found []term.Term) {
	var taken []term.Term
	for len(found) < n && len(l.queue) > 0 && ctx.Err() == nil {
		clause, _ := heap.Pop(&l.queue).(term.Term)
		if !l.followed.Has(clause) || len(taken) > 0 && term.Equal(clause, taken[len(taken)-1]) {
			continue
		}
		taken = append(taken, clause)
		if _, isCounted := counted[syntax.Format(clause)]; !isCounted {
			found = append(found, clause)
		}
	}
	for _, clause := range taken {
		heap.Push(&l.queue, clause)
	}
	return found
}

// A clauseHeap is a [heap.Interface] in the standard order of terms.
type clauseHeap []term.Term

func (h *clauseHeap) Len() int           { return len(*h) }
func (h *clauseHeap) Less(i, j int) bool { return term.Compare((*h)[i], (*h)[j]) < 0 }
func (h *clauseHeap) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *clauseHeap) Push(clause any)    { *h = append(*h, clause.(term.Term)) }

func (h *clauseHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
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
