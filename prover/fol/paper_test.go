package fol_test

import (
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/fol"
)

// The examples of Stickel's "A Prolog Technology Theorem Prover" (1987), and the figures that it gives for them.

// A group in which every square is the identity is commutative.
var group2 = clauses(
	"p(X, e, X)",
	"p(e, X, X)",
	"p(X, V, W) | ~p(X, Y, U) | ~p(Y, Z, V) | ~p(U, Z, W)",
	"p(U, Z, W) | ~p(X, Y, U) | ~p(Y, Z, V) | ~p(X, V, W)",
	"p(X, X, e)",
	"p(a, b, c)",
	"? ~p(b, a, c)")

// Any number above 1 has a prime divisor.
var prim = clauses(
	"d(X, X)",
	"~d(X, Y) | ~d(Y, Z) | d(X, Z)",
	"p(X) | d(g(X), X)",
	"p(X) | l(1, g(X))",
	"p(X) | l(g(X), X)",
	"~l(1, X) | ~l(X, a) | p(f(X))",
	"~l(1, X) | ~l(X, a) | d(f(X), X)",
	"l(1, a)",
	"? ~p(X) | ~d(X, a)")

// progress returns the bounds that were searched, and the inferences so far after each.
func progress(w fol.Work) (bounds []int, totals []int64) {
	var total int64
	for _, level := range w.Levels {
		total += level.Inferences
		bounds, totals = append(bounds, level.Bound), append(totals, total)
	}
	return bounds, totals
}

func TestThePapersExamples(t *testing.T) {
	for name, want := range map[string]struct {
		text, answer    string
		goals, subgoals int
		bounds          []int
		totals          []int64
	}{
		"GROUP2": {group2, "", 1, 9, []int{0, 3, 6, 9}, []int64{0, 8, 157, 1136}},
		"PRIM": {prim, "a | f(g(a))", 2, 11, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
			[]int64{0, 3, 9, 27, 57, 110, 194, 355, 593, 1082, 1828, 3104}},
	} {
		result := prove(t, want.text, fol.Options{Strategy: "pttp"})
		if result.Status != fol.Unsatisfiable {
			t.Fatalf("%s is %s", name, result.Status)
		}
		if p := result.Proofs[0]; p.Goals != want.goals || p.Subgoals != want.subgoals || answers(result) != want.answer {
			t.Errorf("%s: depth %d+%d, answer %q", name, p.Goals, p.Subgoals, answers(result))
		}
		if bounds, totals := progress(result.Work[0]); !slices.Equal(bounds, want.bounds) || !slices.Equal(totals, want.totals) {
			t.Errorf("%s: levels %v after %v inferences", name, bounds, totals)
		}
	}
}

func TestBounds(t *testing.T) {
	for _, test := range []struct {
		options fol.Options
		status  fol.Status
		bounds  []int
	}{
		{fol.Options{Min: 9}, fol.Unsatisfiable, []int{9, 10, 11}},
		{fol.Options{Increment: 4}, fol.Unsatisfiable, []int{0, 4, 8, 12}},
		{fol.Options{Min: 8, Max: 10}, fol.GaveUp, []int{8, 9, 10}},
		{fol.Options{Increment: 5, Max: 11}, fol.Unsatisfiable, []int{0, 5, 10, 11}},
	} {
		test.options.Strategy = "pttp"
		result := prove(t, prim, test.options)
		if bounds, _ := progress(result.Work[0]); result.Status != test.status || !slices.Equal(bounds, test.bounds) {
			t.Errorf("%+v: %s after levels %v", test.options, result.Status, bounds)
		}
	}
}

func TestParallelLevelsAreEachSearchedOnce(t *testing.T) {
	// There is no proof and no end, so the first level that outlasts a turn leaves the next to another core.
	endless := clauses("p(X) | ~p(f(X))", "p(X) | ~p(g(X))", "? ~p(a)")
	result := prove(t, endless, fol.Options{Parallel: true, Cores: 3, Min: 12, Max: 15})
	bounds, totals := progress(result.Work[0])
	_, alone := progress(prove(t, endless, fol.Options{Strategy: "pttp", Min: 12, Max: 15}).Work[0])
	if result.Status != fol.GaveUp || !slices.Equal(bounds, []int{12, 13, 14, 15}) || !slices.Equal(totals, alone) {
		t.Errorf("%s after levels %v and %v inferences, want %v", result.Status, bounds, totals, alone)
	}
}

var incomplete = map[string]bool{"committed": true, "units": true}

func mayGiveUp(strategy string) bool { return incomplete[strategy] || strategy == "ground" }

func TestEveryStrategy(t *testing.T) {
	for name, test := range map[string]struct {
		text string
		want fol.Status
	}{
		"GROUP2":             {group2, fol.Unsatisfiable},
		"PRIM":               {prim, fol.Unsatisfiable},
		"the occurs check":   {clauses("less(X, s(X))", "? ~less(s(Y), Y)"), fol.Satisfiable},
		"reduction":          {clauses("p | ~q", "q | p", "? ~p"), fol.Unsatisfiable},
		"commutativity ends": {clauses("p(X, Y, Z) | ~p(Y, X, Z)", "? ~p(a, b, c)"), fol.Satisfiable},
		// Without its refund, the conditional cut would spend every bound on p.
		"a greedy first goal":   {clauses("p | ~q(X)", "q(s(X)) | ~q(X)", "q(Y) | ~z(Y)", "z(0)", "r | ~s", "s", "? ~p | ~r"), fol.Unsatisfiable},
		"contradictory axioms":  {clauses("p", "~p", "? ~q"), fol.Unsatisfiable},
		"equals for equals":     {clauses("a = b", "p(f(a))", "? ~p(f(b))"), fol.Unsatisfiable},
		"a variable for a side": {clauses("X = a", "? b != c"), fol.Unsatisfiable},
		"the empty clause":      {clauses("p", "$false"), fol.Unsatisfiable},
	} {
		for _, strategy := range fol.Strategies() {
			got := prove(t, test.text, fol.Options{Strategy: strategy, Inferences: 20_000}).Status
			if incomplete[strategy] && got == fol.Satisfiable {
				t.Errorf("%s: an incomplete strategy claims a model", name)
			} else if got != test.want && (!mayGiveUp(strategy) || got != fol.GaveUp) {
				t.Errorf("%s, by %s: %s, want %s", name, strategy, got, test.want)
			}
		}
	}
}

func TestAnswers(t *testing.T) {
	const question = "fof(q, conjecture, ? [X] : p(X))."
	for _, test := range []struct{ text, want string }{
		{clauses("p(a) | p(b)") + question, "a | b"},
		{clauses("p(a) | p(b) | p(c) | p(d)") + question, "a | b | c | d"},
		{clauses("p(f(X, X)) | ~q(X)", "q(Y)") + question, "f(X1, X1)"},
		{clauses("r") + "fof(q, conjecture, ? [X] : (p(X) | r)).", "X1"},
		{clauses("p(a) | r") + "fof(q, conjecture, ? [X] : (p(X) | r)).", "a"},
	} {
		for _, strategy := range fol.Strategies() {
			if got := answers(prove(t, test.text, fol.Options{Strategy: strategy})); got != test.want && (got != "" || !mayGiveUp(strategy)) {
				t.Errorf("%s gives %q, want %q, for\n%s", strategy, got, test.want, test.text)
			}
		}
	}
}

func TestNoAnswerIsRepeated(t *testing.T) {
	for text, want := range map[string]string{
		clauses("p(0)", "p(s(X)) | ~p(X)", "? ~p(X)"):                   "0; s(0); s(s(0))",
		clauses("p(a) | p(b)", "p(c)", "p(c) | p(d)", "? ~p(X)"):        "c; a | b",
		clauses("p(f(X))", "p(f(a))", "p(f(b)) | ~q", "q", "? ~p(X)"):   "f(X1)",
		clauses("p(a)", "p(a) | ~q", "q", "p(b) | ~q", "? ~p(X) | ~q "): "a; b",
	} {
		if got := answers(prove(t, text, fol.Options{Answers: 3, Max: 6})); got != want {
			t.Errorf("got %q, want %q, for\n%s", got, want, text)
		}
	}
}
