package sld_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A model is a database as a plain list.
type model []term.Term

func unifiable(a, b term.Term) bool {
	var tr term.Trail
	return tr.Unify(tr.Thaw(a), tr.Thaw(b))
}

func (m model) texts() (texts []string) {
	for _, fact := range m {
		texts = append(texts, syntax.Format(fact))
	}
	return texts
}

// instances returns what a call of the pattern gives.
func (m model) instances(pattern term.Term) (found model) {
	for _, fact := range m {
		var tr term.Trail
		if live := tr.Thaw(pattern); tr.Unify(live, tr.Thaw(fact)) {
			found = append(found, term.Freeze(live))
		}
	}
	return found
}

func (m model) without(other model) model {
	set := map[string]term.Term{}
	for _, fact := range m {
		set[syntax.Format(fact)] = fact
	}
	for _, text := range other.texts() {
		delete(set, text)
	}
	return slices.SortedFunc(maps.Values(set), term.Compare)
}

func randomFact(t *testing.T, random *rand.Rand, oneUnboundIn int) term.Term {
	value := func(values int) string {
		if random.IntN(oneUnboundIn) == 0 {
			return "_"
		}
		return fmt.Sprint(random.IntN(values))
	}
	return parse(t, fmt.Sprintf("p(%s, f(%s))", value(4), value(12)))
}

// Random changes, made while a call is under way, agree with a list.
func TestDatabaseAgreesWithModel(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		db := sld.NewDatabase(nil, nil)
		var now, reported model
		change := func() {
			verb, fact := "assertz", randomFact(t, random, 2+int(seed))
			matches := func(other term.Term) bool { return unifiable(fact, other) }
			switch n := random.IntN(40); {
			case n < 16:
				now = append(now, fact)
			case n < 26:
				verb, now = "asserta", slices.Insert(now, 0, fact)
			case n == 26:
				verb, now = "retractall", slices.DeleteFunc(now, matches)
			default:
				verb = "retract"
				if slices.ContainsFunc(now, matches) {
					i := slices.IndexFunc(now, matches)
					now = slices.Delete(now, i, i+1)
				}
			}
			must(t, firstError(t.Context(), sld.Config{Program: db}, term.New(term.NewAtom("ignore"), term.New(term.NewAtom(verb), fact))))
		}
		for round := range 60 {
			change()
			pattern := randomFact(t, random, 3)
			want := now.instances(pattern)
			var got, all model
			for solution, err := range sld.Solve(t.Context(), sld.Config{Program: db}, pattern) {
				must(t, err)
				got = append(got, solution)
				if len(got) < 5 {
					change()
				}
			}
			for c := range db.All() {
				all = append(all, c.Term())
			}
			added, removed := db.Changes()
			for what, pair := range map[string][2]model{
				"the call": {got, want}, "All": {all, now}, "added": {added, now.without(reported)}, "removed": {removed, reported.without(now)},
			} {
				if !slices.Equal(pair[0].texts(), pair[1].texts()) {
					t.Fatalf("seed %d, round %d: %s is %v, want %v", seed, round, what, pair[0].texts(), pair[1].texts())
				}
			}
			reported = slices.Clone(now)
			if round%20 == 0 {
				db = db.Fork()
			}
		}
	}
}

func manyFacts(t *testing.T) *sld.Database {
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, "p(%d, a, b, s(%d)).\n", i, i)
	}
	return program(t, text.String())
}

func TestAnyArgumentIsIndexed(t *testing.T) {
	db := manyFacts(t)
	for _, goal := range []string{"p(7, _, _, _)", "p(_, a, _, s(7))"} {
		pred, args, _ := term.Callable(new(term.Trail).Thaw(parse(t, goal)))
		if clauses, defined, _ := db.Clauses(pred, args); len(clauses) != 1 || !defined {
			t.Errorf("%s has %d candidates", goal, len(clauses))
		}
	}
}

func TestForksAreIndependent(t *testing.T) {
	base := manyFacts(t)
	var forks sync.WaitGroup
	for i := range 8 {
		forks.Go(func() {
			config := sld.Config{Program: base.Fork()}
			expect(t, config, "p(_, _, _, s(3))", "p(3, a, b, s(3))")
			expect(t, config, fmt.Sprintf("retract(p(%d, _, _, _)), fail", i))
			expect(t, config, `aggregate_all(count, p(_, _, _, _), N), N \= 999`)
		})
	}
	forks.Wait()
	if n := len(slices.Collect(base.All())); n != 1000 {
		t.Errorf("the base has %d clauses left", n)
	}
}

// heapProbe notes the live heap at each write.
type heapProbe []uint64

func (h *heapProbe) Write(text []byte) (int, error) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	*h = append(*h, stats.HeapAlloc)
	return len(text), nil
}

func TestMemoryDoesNotGrow(t *testing.T) {
	db := program(t, `
		churn(N, N) :- !.
		churn(I, N) :- J is I + 1, assertz(p(J)), retract(p(I)), churn(J, N).
		main :- forall(between(-20, 0, I), assertz(p(I))), p(_), churn(0, 1000), nl, churn(1000, 1001000), nl.`)
	var heap heapProbe
	must(t, firstError(t.Context(), sld.Config{Program: db, Output: &heap}, parse(t, "main")))
	if heap[1] > heap[0]+1<<20 {
		t.Errorf("a million changes took the heap from %d bytes to %d", heap[0], heap[1])
	}
}
