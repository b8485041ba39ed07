package meta_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// The claims of the design, and the mechanisms of Shanahan's papers, in counted steps.

var free meta.Stats

func TestDerivingATheoryCopiesNoClause(t *testing.T) {
	for _, n := range []int{100, 20_000} {
		parent := load(t, blockRules+towers(n))
		expect(t, parent, "on(b9, X)", "on(b9, b8)")
		old, moved := []term.Term{parse(t, "on(b9, b8)")}, []term.Term{parse(t, "on(b9, table)")}

		var child meta.Theory
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		work := cost(parent, func() { child, _ = parent.Replace(old, moved) })
		runtime.ReadMemStats(&after)
		if objects := after.Mallocs - before.Mallocs; work != free || objects > 20 {
			t.Errorf("among %d blocks a move took %+v and made %d objects", n, work, objects)
		}
		if !slices.Equal(child.Clauses()[:20], parent.Clauses()[:20]) {
			t.Error("the child's clauses are not the very terms of the parent")
		}
		expect(t, child, "on(b9, X)", "on(b9, table)")
		if work := expect(t, parent, "on(b9, X)", "on(b9, b8)"); work != free {
			t.Errorf("the parent's answers took %+v", work)
		}
	}
}

func TestAskingAgainIsALookup(t *testing.T) {
	theory := load(t, blockRules+towers(100))
	goal := parse(t, "above(X, Y)")
	if first := cost(theory, func() { ask(t, theory, "above(X, Y)") }); first.Resolutions == 0 {
		t.Fatal("the first time took no resolution")
	}
	ask(t, change(t, theory, "-on(b5, b4)"), "above(X, Y)") // take the tree's focus elsewhere
	var allocations float64
	work := cost(theory, func() {
		allocations = testing.AllocsPerRun(10, func() {
			answers, _ := theory.Ask(t.Context(), goal)
			count := 0
			for range answers.All() {
				count++
			}
			if count != 450 {
				t.Errorf("got %d answers", count)
			}
		})
	})
	if work != free || allocations > 0 {
		t.Errorf("asking again took %+v and %v allocations", work, allocations)
	}
}

func TestAnUnrelatedChangeCostsNothing(t *testing.T) {
	theory := load(t, blockRules+towers(100))
	const answers = "above(b2, b0) above(b2, b1)"
	expect(t, theory, "above(b2, X)", answers)
	for _, edits := range [][]string{{"+colour(b2, red)"}, {"-on(b19, b18)", "+on(b19, b9)"}, {"+tall(X) :- above(X, _)"}} {
		if work := expect(t, change(t, theory, edits...), "above(b2, X)", answers); work != free {
			t.Errorf("after %v it took %+v", edits, work)
		}
	}
}

func TestEqualSetsAreEqualHandles(t *testing.T) {
	theory := load(t, "p(a). q(X) :- p(X).")
	if change(t, theory, "+p(b)", "+p(c)") != change(t, theory, "+p(c)", "-p(a)", "+p(b)", "+p(a) :- true") {
		t.Error("two paths to the same clauses give different theories")
	}
	if change(t, theory, "+q(Y) :- p(Y)", "-p(z)") != theory || change(t, theory, "-q(Z) :- p(Z)", "-p(a)") != theory.Empty() {
		t.Error("clauses are not matched up to renaming")
	}
}

// Figures 1 to 4 of the 1988 paper: a new block makes a stack, and taking it away unmakes it.
func TestTheStackGrowsAndShrinks(t *testing.T) {
	two := load(t, "stack(X, Y, Z) :- on(X, Y), on(Y, Z). on(a, b). on(d, e).")
	if work := expect(t, two, "stack(X, Y, Z)", ""); work.Resolutions != 3 {
		t.Errorf("the first tree took %+v, want the rule and two facts", work)
	}
	three := change(t, two, "+on(c, a)")
	if work := expect(t, three, "stack(X, Y, Z)", "stack(c, a, b)"); work.Resolutions != 2 {
		t.Errorf("the new branch took %+v, want just on(c, a) and on(a, b)", work)
	}
	// Another fact makes these new theories, whose answers are not on record.
	for i, c := range []struct {
		theory meta.Theory
		want   string
	}{{change(t, three, "-on(c, a)"), ""}, {three, "stack(c, a, b)"}} {
		work := expect(t, change(t, c.theory, fmt.Sprintf("+time(%d)", i)), "stack(X, Y, Z)", c.want)
		if work.Resolutions != 0 || work.Nodes != 0 || work.Switches != 2 {
			t.Errorf("switching the branch took %+v, want its two edges and nothing else", work)
		}
	}
}

func TestTheCostOfAChangeFollowsItsDependents(t *testing.T) {
	var costs []meta.Stats
	for _, n := range []int{20, 2000} {
		theory := load(t, blockRules+towers(n))
		askAll := func() {
			for _, goal := range []string{"stack(X, Y, Z)", "above(X, Y)", "clear(X)"} {
				ask(t, theory, goal)
			}
		}
		askAll()
		theory = change(t, theory, "-on(b9, b8)", "+on(b9, b19)")
		costs = append(costs, cost(theory, askAll))
	}
	if costs[0] != costs[1] || costs[0].Resolutions > 12 {
		t.Errorf("one move took %+v among 20 blocks, and %+v among 2000", costs[0], costs[1])
	}
}

func TestRulesHaveDependenciesToo(t *testing.T) {
	theory := load(t, "p(X) :- a(X). q(X) :- p(X). a(1). b(2)."+blockRules+towers(100))
	expect(t, theory, "q(X)", "q(1)")
	ask(t, theory, "above(X, Y)")
	replaced := change(t, theory, "-p(X) :- a(X)", "+p(X) :- b(X)")
	if work := expect(t, replaced, "q(X)", "q(2)"); work.Resolutions != 2 {
		t.Errorf("replacing the rule took %+v, want the new rule and b(2)", work)
	}
	if work := cost(theory, func() { ask(t, replaced, "above(X, Y)") }); work != free {
		t.Errorf("another goal took %+v", work)
	}
}

func TestAReplacementGraftsTheBranchesBelow(t *testing.T) {
	theory := load(t, "seen(X, Y) :- camera(_), above(X, Y), clear(X). camera(left)."+blockRules+towers(1000))
	before := ask(t, theory, "seen(X, Y)").Len()
	theory = change(t, theory, "-camera(left)", "+camera(right)")
	var after int
	work := cost(theory, func() { after = ask(t, theory, "seen(X, Y)").Len() })
	if want := (meta.Stats{Resolutions: 1, Switches: 2}); work != want || after != before {
		t.Errorf("it took %+v for %d answers, want %+v for %d", work, after, want, before)
	}
}

func TestCatchingUpIsLazy(t *testing.T) {
	theory := load(t, blockRules+towers(20))
	ask(t, theory, "above(X, Y)")
	ask(t, theory, "on(X, Y)")
	meanwhile := cost(theory, func() {
		for i := range 1000 {
			theory = change(t, theory, fmt.Sprintf("-on(visitor%d, b9)", i-1), fmt.Sprintf("+on(visitor%d, b9)", i))
			ask(t, theory, "on(X, Y)")
		}
	})
	if meanwhile.Nodes != 1000 {
		t.Errorf("on/2 took %+v, want one node a change and none for above/2", meanwhile)
	}
	// It starts afresh from the present answers of on/2, and does not go through their history.
	if work := cost(theory, func() { ask(t, theory, "above(X, Y)") }); work.Switches > 40 {
		t.Errorf("catching up took %+v", work)
	}
}

func TestTheTreeGrowsOnlyWhereItsLabelsHold(t *testing.T) {
	theory := load(t, `
		p(X) :- careful, next(X).
		next(1).
		next(Y) :- reckless, next(X), Y is X + 1.
		careful.`)
	expect(t, theory, "p(X)", "p(1)")
	// In the union of these two theories next/1 has no end.
	if work := expect(t, change(t, theory, "-careful", "+reckless"), "p(X)", ""); work.Nodes != 0 {
		t.Errorf("it took %+v", work)
	}
}

func TestAnOpaqueStepIsRedoneOnlyWhenWhatItReadChanges(t *testing.T) {
	theory := load(t, "load(B, L) :- findall(X, on(X, B), L).\n"+towers(20))
	expect(t, theory, "load(b3, L)", "load(b3, [b4])")
	if work := expect(t, change(t, theory, "+on(cup, b9)"), "load(b3, L)", "load(b3, [b4])"); work != free {
		t.Errorf("a change to another block took %+v", work)
	}
	expect(t, change(t, theory, "+on(cup, b3)", "+on(bowl, b3)"), "load(b3, L)", "load(b3, [b4, bowl, cup])")
}

func TestReplayGivesTheSameTreeForMoreResolutions(t *testing.T) {
	var work [2]meta.Stats
	for i, options := range [][]meta.Option{nil, {meta.WithReplay()}} {
		theory := load(t, blockRules+towers(10), options...)
		ask(t, theory, "stack(X, Y, b8)")
		work[i] = expect(t, change(t, theory, "+on(cup, b9)"), "stack(X, Y, b8)", "stack(cup, b9, b8)")
	}
	if work[0].Nodes != work[1].Nodes || work[0].Resolutions >= work[1].Resolutions {
		t.Errorf("stored bindings took %+v, and replay %+v", work[0], work[1])
	}
}

func TestTheLeastRecentlyAskedGoalIsEvicted(t *testing.T) {
	theory := load(t, blockRules+towers(1000), meta.WithBudget(200_000))
	const favourite, answer = "above(b1, X)", "above(b1, b0)"
	expect(t, theory, favourite, answer)
	expect(t, theory, "above(b11, X)", "above(b11, b10)")
	for i := 20; i < 1000; i++ {
		if _, err := theory.Query(t.Context(), sentence(t, fmt.Sprintf("above(b%d, X)", i)), meta.QueryOptions{Why: true}); err != nil { // a proof needs a record
			t.Fatal(err)
		}
		if work := expect(t, theory, favourite, answer); work != free {
			t.Fatalf("the goal that is always asked took %+v", work)
		}
	}
	if work := expect(t, theory, "above(b11, X)", "above(b11, b10)"); work.Resolutions == 0 {
		t.Error("the goal that was asked once, long ago, is still kept")
	}
}
