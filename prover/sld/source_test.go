package sld_test

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// A countingSource counts the clauses that it is asked to give or count. It never gives the same pointer twice.
type countingSource struct {
	database *sld.Database
	preds    []term.Indicator
	counts   map[term.Indicator]int
	work     atomic.Int64
	err      error
}

// sourceOf returns the clauses of a text, whose predicates must be in order.
func sourceOf(t *testing.T, text string) *countingSource {
	s := &countingSource{database: program(t, text), counts: map[term.Indicator]int{}}
	for c := range s.database.All() {
		pred := term.PredicateOf(c.Term())
		s.preds = slices.Compact(append(s.preds, pred))
		s.counts[pred]++
	}
	return s
}

func (s *countingSource) Clauses(pred term.Indicator, args []term.Term) ([]*sld.Clause, bool, error) {
	clauses, defined, _ := s.database.Clauses(pred, args)
	for i, c := range clauses {
		clauses[i] = new(*c)
	}
	s.work.Add(int64(1 + len(clauses)))
	return clauses, defined, s.err
}

func (s *countingSource) Count(pred term.Indicator, limit int) int {
	count := min(s.counts[pred], limit)
	s.work.Add(int64(count))
	return count
}

func (s *countingSource) Predicates() []term.Indicator { return s.preds }

func numberedFacts(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "p(%d, k%d).\n", i, i%2)
	}
	return text.String()
}

// A subject is a database with some runs under way on it, and a transcript of all that it has been seen to do.
type subject struct {
	db   *sld.Database
	runs []func() (term.Term, error, bool)
	seen strings.Builder
}

func (s *subject) start(t *testing.T, goal term.Term) {
	next, stop := iter.Pull2(sld.Solve(t.Context(), sld.Config{Program: s.db, Output: &s.seen}, goal))
	t.Cleanup(stop)
	s.runs = append(s.runs, next)
}

func (s *subject) resume(run, solutions int) {
	for range solutions {
		solution, err, _ := s.runs[run]()
		fmt.Fprintln(&s.seen, solution, err)
	}
}

func randomHead(random *rand.Rand, values, oneUnboundIn int) string {
	args := []any{random.IntN(values), random.IntN(3)}
	for i := range args {
		if random.IntN(oneUnboundIn) == 0 {
			args[i] = "_"
		}
	}
	return fmt.Sprintf("p(%v, f(%v))", args...)
}

func randomGoal(random *rand.Rand, values int) string {
	forms := []string{
		"%s", "%s", "clause(%s, _)", "assertz(%s)", "asserta(%s)", "assertz((%s :- q))", "retract(%s)", "retract(%s)", "retract((%s :- _))",
		"retractall(%s)", "(%s, retract(q))", "(%s ; append([], [], []))", "(%s ; assertz(r), r)",
	}
	if random.IntN(100) == 0 {
		return "listing"
	}
	return fmt.Sprintf(forms[random.IntN(len(forms))], randomHead(random, values, 40))
}

// Runs take turns on one database, so that calls and retracts are under way while a predicate is changed and copied.
func TestOverlayAgreesWithEagerDatabase(t *testing.T) {
	hidden := term.Indicator{Name: term.NewAtom("append"), Arity: 3}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		size := 1 << random.IntN(10)
		values := 1 + size/8
		var text strings.Builder
		for range size {
			text.WriteString(randomHead(random, values, 4*size) + []string{".\n", ".\n", " :- q.\n"}[random.IntN(3)])
		}
		text.WriteString("q. q.")
		source := sourceOf(t, text.String())
		eager := &subject{db: sld.NewDatabase(slices.Collect(source.database.All()), []term.Indicator{hidden})}
		lazy := &subject{db: sld.NewOverlay(source, map[term.Indicator]bool{hidden: true})}
		for step := range 100 {
			goal, run, event := parse(t, randomGoal(random, values)), random.IntN(step+1), random.IntN(20)
			for _, s := range []*subject{eager, lazy} {
				s.seen.Reset()
				s.start(t, goal)
				s.resume(step, 1)
				s.resume(max(run, step-3), 2)
				s.resume(run, 2)
				switch {
				case event == 0:
					s.db = s.db.Fork()
				case event < 4:
					added, removed := s.db.Changes()
					fmt.Fprintln(&s.seen, added, removed, s.db.Declared())
				case step == 99:
					for c := range s.db.All() {
						fmt.Fprintln(&s.seen, c.Term())
					}
				}
			}
			if got, want := lazy.seen.String(), eager.seen.String(); got != want {
				t.Fatalf("seed %d, step %d, %v: got\n%s\nwant\n%s", seed, step, goal, got, want)
			}
		}
	}
}

func TestAnOverlayReadsOnlyWhatARunNeeds(t *testing.T) {
	source := sourceOf(t, numberedFacts(10_000))
	for _, goal := range []string{
		"p(7, _)", "clause(p(7, _), true)", "assertz(p(a, b)), asserta(p(c, d)), p(a, b)",
		`retract(p(7, _)), \+ p(7, _)`, "retractall(p(7, _))", "assertz(q), listing(q/0)",
	} {
		source.work.Store(0)
		db := sld.NewOverlay(source, nil)
		must(t, firstError(t.Context(), sld.Config{Program: db}, parse(t, goal)))
		db.Changes()
		db.Fork()
		if work := source.work.Load(); work > 100 {
			t.Errorf("%s reads %d clauses", goal, work)
		}
	}
}

func TestALoopOverAnOverlayReadsTheSourceOnlyAFewTimes(t *testing.T) {
	const size = 2000
	source := sourceOf(t, numberedFacts(size))
	for _, body := range []string{"p(I, _)", "p(_, k0)", "retract(p(_, _))", "retract(p(I, K)), assertz(p(I, K))"} {
		source.work.Store(0)
		goal := fmt.Sprintf("forall(between(0, %d, I), once((%s)))", size-1, body)
		must(t, firstError(t.Context(), sld.Config{Program: sld.NewOverlay(source, nil)}, parse(t, goal)))
		if work := source.work.Load(); work > 6*size {
			t.Errorf("%s reads %d clauses", goal, work)
		}
	}
}

func TestForksOfAnOverlayAreIndependent(t *testing.T) {
	base := sld.NewOverlay(sourceOf(t, numberedFacts(1000)), nil)
	expect(t, sld.Config{Program: base}, "retract(p(999, _)), fail")
	base = base.Fork()
	var forks sync.WaitGroup
	for i := range 8 {
		forks.Go(func() {
			config := sld.Config{Program: base.Fork()}
			expect(t, config, fmt.Sprintf("retract(p(%d, _)), fail", i))
			expect(t, config, `aggregate_all(count, p(_, _), N), N \= 998`)
		})
	}
	forks.Wait()
}

func TestTheErrorOfASourceEndsTheRun(t *testing.T) {
	for _, size := range []int{1, 1000} {
		source := sourceOf(t, numberedFacts(size))
		source.err = errors.New("unreadable")
		for _, goal := range []string{"p(0, _)", "clause(p(0, _), _)", "retract(p(0, _))", "retractall(p(0, _))", "listing(p/2)"} {
			if err := firstError(t.Context(), sld.Config{Program: sld.NewOverlay(source, nil)}, parse(t, goal)); !errors.Is(err, source.err) {
				t.Errorf("%s on %d clauses ends with %v", goal, size, err)
			}
		}
	}
}
