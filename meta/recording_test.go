package meta_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/cairn/cairn/meta"
)

// What the tree records and what it keeps, in counted steps.

// seasoned returns a theory whose tree is past the first goals, which it records whatever they are.
func seasoned(t *testing.T, text string, options ...meta.Option) meta.Theory {
	t.Helper()
	theory := load(t, text, options...)
	for i := range 100 {
		ask(t, theory, fmt.Sprintf("unknown(%d)", i))
	}
	return theory
}

func TestASmallGoalIsRecordedOnceItIsReused(t *testing.T) {
	theory := seasoned(t, blockRules+towers(100))
	var work [3]meta.Stats
	for i := range work {
		theory = change(t, theory, fmt.Sprintf("+time(%d)", i))
		work[i] = expect(t, theory, "above(b2, X)", "above(b2, b0) above(b2, b1)")
	}
	if work[0].Nodes != 0 || work[0].Resolutions == 0 || work[1].Nodes == 0 || work[2] != free {
		t.Errorf("three askings took %+v, want a direct proof, a record and a lookup", work)
	}
}

func TestAGoalWhoseAnswersAllChangeIsNotRecorded(t *testing.T) {
	w := newWorkload(100, 5000)
	theory := load(t, blockRules+towers(w.blocks))
	run := func(moves [][3]string) {
		for _, m := range moves {
			theory = change(t, theory, fmt.Sprintf("-on(%s, %s)", m[0], m[1]), fmt.Sprintf("+on(%s, %s)", m[0], m[2]))
			ask(t, theory, fmt.Sprintf("above(%s, X)", m[0]))
		}
	}
	run(w.moves[:4000])
	if work := cost(theory, func() { run(w.moves[4000:]) }); work.Switches > 1000 {
		t.Errorf("1,000 moves took %+v, where to record one takes about 20 switches", work)
	}
}

func TestBoundGoalsInScatteredTheoriesDoNotMoveTheFocus(t *testing.T) {
	steps := func(n int) int64 {
		theories := []meta.Theory{load(t, "known(X) :- seen(X).")}
		for i := range n {
			theories = append(theories, change(t, theories[i], fmt.Sprintf("+seen(%d)", i)))
		}
		ask(t, theories[n], "known(X)")
		random := rand.New(rand.NewPCG(1, 2))
		work := cost(theories[0], func() {
			for range n {
				version, fact := random.IntN(n), random.IntN(50)
				if got := ask(t, theories[version], fmt.Sprintf("known(%d)", fact)).Len(); (got == 1) != (fact < version) {
					t.Fatalf("version %d has %d answers for %d", version, got, fact)
				}
			}
			ask(t, change(t, theories[n], "+last"), "known(X)")
		})
		return work.Resolutions + work.Nodes + work.Switches
	}
	if small, large := steps(500), steps(5000); large > 12*small {
		t.Errorf("500 versions took %d steps, and 5,000 took %d", small, large)
	}
}

func TestASecondVisitToHeldTheoriesGrowsNothing(t *testing.T) {
	w := newWorkload(1000, 5000)
	for budget, regrows := range map[int64]bool{0: false, 4 << 20: true} {
		held := []meta.Theory{load(t, blockRules+towers(w.blocks), meta.WithBudget(budget))}
		for i, m := range w.moves {
			held = append(held, change(t, held[i], fmt.Sprintf("-on(%s, %s)", m[0], m[1]), fmt.Sprintf("+on(%s, %s)", m[0], m[2])))
		}
		visit := func(fact string) meta.Stats {
			return cost(held[0], func() {
				for i, theory := range held {
					if fact != "" { // the theory itself has the answers on record
						theory = change(t, theory, fact)
					}
					ask(t, theory, "above(X, Y)")
					if i%1000 == 0 {
						runtime.GC()
					}
				}
			})
		}
		if first, second := visit(""), visit("+again"); (second.Nodes > 0) != regrows {
			t.Errorf("with a budget of %d, the first visit took %+v, and the second %+v", budget, first, second)
		}
	}
}

func TestDirectProofsOfEverNewPredicatesKeepToTheBudget(t *testing.T) {
	theory, before := load(t, "", meta.WithBudget(1<<20)), liveBytes()
	for i := range 50_000 {
		ask(t, theory, fmt.Sprintf("u%d(X)", i))
		ask(t, theory, fmt.Sprintf("u%d(X), v(X)", i))
	}
	if grown := liveBytes() - before; grown > 10<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	runtime.KeepAlive(theory)
}

func TestAFactWithManyArgumentsIsFoundEveryWay(t *testing.T) {
	const second = "p(b, 2, 2, 2, 2, 2, 2, 2, 2)"
	text := "p(a, 1, 1, 1, 1, 1, 1, 1, 1). " + second + "."
	for _, theory := range []meta.Theory{load(t, text), seasoned(t, text)} {
		for _, goal := range []string{"p(b, _, _, _, _, _, _, _, _)", "p(_, _, _, _, _, _, _, _, 2)", "p(b, 2, 2, 2, 2, 2, 2, 2, _)"} {
			expect(t, theory, goal, second)
			expect(t, theory, "once("+goal+")", "once("+second+")")
		}
	}
}

func TestAKeptCountMeetsTheErrorThatTheMachineWould(t *testing.T) {
	theory := load(t, "p :- r(_). p :- aggregate_all(count, (q(A), A < 3), _). r(1). q(1).")
	expect(t, theory, "p", "p")
	theory = change(t, theory, "+q(2)")
	expect(t, theory, "p", "p")
	if _, err := change(t, theory, "+q(a)").Ask(t.Context(), parse(t, "p")); err == nil {
		t.Error("comparing a with 3 raised no error")
	}
}

func TestAFactCostsLittleHoweverManyTreesReadIt(t *testing.T) {
	const facts = 200_000
	text, before := towers(facts/2), liveBytes()
	theory := load(t, text)
	lanes := readInLanes(t, theory, 3)
	if each := (liveBytes() - before) / facts; each > 250 {
		t.Errorf("a fact takes %d bytes", each)
	}
	runtime.KeepAlive(lanes)
	runtime.KeepAlive(text)
}

// readInLanes asks about some towers with three call patterns, on so many trees and on the machine.
func readInLanes(tb testing.TB, theory meta.Theory, trees int) (lanes []meta.Lane) {
	tb.Helper()
	for range trees {
		lane := theory.NewLane()
		lanes = append(lanes, lane)
		for _, text := range []string{"on(b5, X)", "on(X, b5)", "on(b5, b4)"} {
			for _, search := range []meta.Search{meta.Tree, meta.DepthFirst} {
				result, err := theory.Query(lane.Enter(tb.Context()), sentence(tb, text), meta.QueryOptions{Search: search})
				if err != nil || len(result.Answers) != 1 {
					tb.Fatalf("%s gives %v and %v", text, result.Answers, err)
				}
			}
		}
	}
	return lanes
}

func TestALargeRecursiveGoalIsRecordedOnceTheTheoryChanges(t *testing.T) {
	const nodes, pairs = 400, 400 * 399 / 2
	text := "path(X, Y) :- edge(X, Y). path(X, Y) :- path(X, Z), edge(Z, Y).\n"
	for i := 1; i < nodes; i++ {
		text += fmt.Sprintf("edge(%d, %d).\n", i, i+1)
	}
	theory := load(t, text)
	var work [3]meta.Stats
	for i := range work {
		work[i] = cost(theory, func() {
			if got := ask(t, theory, "path(X, Y)").Len(); got != pairs+i {
				t.Errorf("got %d answers, want %d", got, pairs+i)
			}
		})
		theory = change(t, theory, fmt.Sprintf("+edge(from%d, to%[1]d)", i))
	}
	if work[0].Switches > pairs/2 || work[1].Switches < pairs || work[2].Switches > 10 {
		t.Errorf("three askings took %+v, want few edges, then all of them, and then only the change", work)
	}
}
