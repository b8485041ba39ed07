package fol_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/term"
)

// series fills a pattern with each number from 1 to n.
func series(pattern, separator string, n int) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = strings.ReplaceAll(pattern, "#", fmt.Sprint(i+1))
	}
	return strings.Join(texts, separator)
}

func TestThousandsOfConstantsDiffer(t *testing.T) {
	const n = 2000
	for _, pattern := range []string{`"key #"`, "#", "#.5", "k#"} {
		facts := series("fof(k, axiom, key("+pattern+")).", "\n", n)
		if pattern == "k#" {
			facts += "fof(all, axiom, $distinct(" + series(pattern, ", ", n) + "))."
		}
		names := strings.NewReplacer("ONE", strings.ReplaceAll(pattern, "#", "999"), "TWO", strings.ReplaceAll(pattern, "#", "1998"))
		for _, question := range []string{
			"fof(c, conjecture, ONE != TWO).",
			"fof(a, axiom, held = ONE). fof(c, conjecture, held != TWO).",
			"fof(a, axiom, ! [X, Y] : (f(X) = f(Y) => X = Y)). fof(c, conjecture, f(ONE) != f(TWO)).",
			"fof(c, conjecture, ? [X, Y, Z] : (X != Y & Y != Z & X != Z)).",
			"fof(c, conjecture, ? [X] : (key(X) & X != ONE & X != TWO)).",
		} {
			problem := read(t, facts+names.Replace(question))
			result, err := fol.Prove(t.Context(), problem, fol.Options{Cores: 1, Inferences: 20 * n})
			if err != nil || result.Status != fol.Theorem || len(problem.Statements) > n+3 {
				t.Errorf("%s with %s: %s and %v, from %d statements", question, pattern, result.Status, err, len(problem.Statements))
			}
		}
	}
}

func TestALongListOfAlternatives(t *testing.T) {
	for _, text := range []string{
		"cnf(a, axiom, " + series("day = #", " | ", 1000) + "). fof(c, conjecture, day != 0).",
		"cnf(a, axiom, " + series("X = #", " | ", 1000) + "). cnf(b, axiom, p(0)).",
	} {
		if got := prove(t, text, fol.Options{Strategy: "superposition", Inferences: 100}); len(got.Proofs) == 0 {
			t.Errorf("%s for %.40s", got.Status, text)
		}
	}
}

func TestEachStrategyKnowsDistinctConstants(t *testing.T) {
	for _, text := range []string{
		`cnf(a, axiom, c = "x"). cnf(b, axiom, c = "y").`,
		`cnf(a, axiom, X = c). cnf(b, axiom, $distinct(a, b)).`,
		`cnf(a, axiom, $distinct(a, b)). cnf(b, axiom, $distinct(c, d)). cnf(c, axiom, a = c). cnf(d, axiom, c = b).`,
		`cnf(a, axiom, p(X) | X = 1). cnf(b, negated_conjecture, ~p(2)).`,
	} {
		for _, strategy := range fol.Strategies() {
			got := prove(t, text, fol.Options{Strategy: strategy, Inferences: 10_000}).Status
			if incomplete := strategy == "committed"; got != fol.Unsatisfiable && (!incomplete || got != fol.GaveUp) {
				t.Errorf("%s says %s for %s", strategy, got, text)
			}
		}
	}
}

func TestWhatDiffers(t *testing.T) {
	for text, want := range map[string]fol.Status{
		`fof(c, conjecture, 1 != 2.5 & 1/3 != 0.333 & 1e4000 != 1e4001).`:                      fol.Theorem,
		`fof(c, conjecture, 1 = 2).`:                                                           fol.CounterSatisfiable,
		`fof(c, conjecture, 1/2 != 0.5).`:                                                      fol.GaveUp,
		`fof(c, conjecture, 1e30 != 1000000000000000000000000000000).`:                         fol.GaveUp,
		`fof(a, axiom, p(2) & p(3)). fof(c, conjecture, 2.0 != 3.0).`:                          fol.Theorem,
		`fof(a, axiom, p(1) & ~p(1.0)).`:                                                       fol.GaveUp,
		`fof(c, conjecture, "1" != 1).`:                                                        fol.GaveUp,
		`fof(c, conjecture, "a" != a).`:                                                        fol.CounterSatisfiable,
		`fof(a, axiom, $distinct(a, b, a)).`:                                                   fol.Unsatisfiable,
		`fof(a, axiom, $distinct(a)).`:                                                         fol.Satisfiable,
		`fof(a, axiom, $distinct(a, b) & $distinct(b, c)). fof(c, conjecture, a != c).`:        fol.CounterSatisfiable,
		`fof(a, axiom, p | $distinct(a, b)). fof(c, conjecture, a != b).`:                      fol.CounterSatisfiable,
		`fof(a, axiom, ~$distinct(a, b, c) & a != b & b != c). fof(c, conjecture, a = c).`:     fol.Theorem,
		`fof(a, axiom, $distinct(a, b, c)). fof(c, conjecture, $distinct(c, a)).`:              fol.Theorem,
		`fof(a, axiom, ! [X] : $distinct(X, f(X), g(X))). fof(c, conjecture, g(a) != f(a)).`:   fol.Theorem,
		`fof(a, axiom, $distinct(sk1, a)). fof(c, conjecture, ! [X] : X != a).`:                fol.CounterSatisfiable,
		`fof(a, axiom, p("a") & p("b") & p("c")). fof(b, axiom, ! [X] : (X = "a" | X = "b")).`: fol.Unsatisfiable,
		`fof(a, axiom, p("a") & p("b")). fof(b, axiom, ! [X] : (X = "a" | X = "b")).`:          fol.Satisfiable,
	} {
		if got := prove(t, text, fol.Options{Cores: 1, Inferences: 2000}).Status; got != want {
			t.Errorf("%s, want %s, for %s", got, want, text)
		}
	}
}

func TestBadListsOfDistinctTerms(t *testing.T) {
	wide := read(t, "fof(c, conjecture, $distinct("+series("k#", ", ", 501)+")).")
	if _, err := fol.Prove(t.Context(), wide, fol.Options{}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("too many pairs: %v", err)
	}
	a := term.NewAtom("a")
	for _, other := range []term.Term{nil, a, term.Slot(0), term.New(a, a)} {
		if _, err := fol.Prove(t.Context(), fol.Problem{Distinct: [][]term.Term{{a, other}}}, fol.Options{}); err == nil {
			t.Errorf("a and %v were accepted", other)
		}
	}
}
