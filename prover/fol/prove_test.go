package fol_test

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/term"
)

var groupAxioms = []string{"m(e, X) = X", "m(i(X), X) = e", "m(m(X, Y), Z) = m(X, m(Y, Z))"}

func TestEquations(t *testing.T) {
	for _, test := range []struct {
		extra []string
		want  fol.Status
	}{
		{[]string{"? i(m(a, b)) != m(i(b), i(a))"}, fol.Unsatisfiable},
		{[]string{"m(X, X) = e", "? m(a, b) != m(b, a)"}, fol.Unsatisfiable},
		{[]string{"? m(a, b) != m(b, a)"}, fol.Satisfiable}, // the axioms complete to ten rules
	} {
		text := clauses(groupAxioms...) + clauses(test.extra...)
		if got := prove(t, text, fol.Options{Strategy: "ordered", Inferences: 2000}); got.Status != test.want {
			t.Errorf("%v: %s, want %s", test.extra, got.Status, test.want)
		}
	}
}

func TestOneCoreIsRepeatable(t *testing.T) {
	text := clauses(groupAxioms...) + clauses("m(X, m(X, X)) = e", "? m(a, m(b, m(a, b))) != m(i(b), m(i(a), a))")
	options := fol.Options{Cores: 1, Inferences: 3000}
	if first, second := prove(t, text, options), prove(t, text, options); !reflect.DeepEqual(first, second) || len(first.Work) < 2 {
		t.Errorf("first %+v, then %+v", first.Work, second.Work)
	}
}

// Only an infinite order satisfies these, and no strategy can tell.
var endless = clauses("less(X, f(X))", "less(X, Z) | ~less(X, Y) | ~less(Y, Z)", "? ~less(X, X)")

func TestLimitsAreNotAnswers(t *testing.T) {
	if got := prove(t, endless, fol.Options{Inferences: 100}); got.Status != fol.GaveUp {
		t.Errorf("at the limit of inferences: %s", got.Status)
	}
	late, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	if got, err := fol.Prove(late, read(t, endless), fol.Options{}); got.Status != fol.Timeout || err != nil {
		t.Errorf("past the deadline: %s, %v", got.Status, err)
	}
	partial := read(t, clauses("p"))
	partial.Partial = true
	if got, err := fol.Prove(t.Context(), partial, fol.Options{}); got.Status != fol.GaveUp || err != nil {
		t.Errorf("a partial problem: %s, %v", got.Status, err)
	}
}

func TestConjectures(t *testing.T) {
	for text, want := range map[string]fol.Status{
		"fof(a, axiom, p). fof(c, conjecture, p). fof(d, conjecture, q).":                 fol.CounterSatisfiable,
		"fof(a, axiom, p & q). fof(c, conjecture, p). fof(d, conjecture, q).":             fol.Theorem,
		"cnf(a, axiom, p(a)). cnf(c, conjecture, p(X)).":                                  fol.CounterSatisfiable,
		"fof(c, conjecture, ? [X] : (drinks(X) => ! [Y] : drinks(Y))).":                   fol.Theorem,
		"fof(c, conjecture, (! [X] : ? [Y] : r(X, Y)) => ? [Y] : ! [X] : r(X, Y)).":       fol.CounterSatisfiable,
		"fof(a, axiom, p(sk1) & p(sk2)). fof(c, conjecture, ! [X] : p(X)).":               fol.CounterSatisfiable,
		"fof(a, axiom, a = b). fof(b, axiom, a). fof(c, conjecture, b).":                  fol.CounterSatisfiable,
		"fof(a, axiom, ! [X] : (? [X] : p(X) & q(X))). fof(c, conjecture, ! [X] : q(X)).": fol.Theorem,
		`fof(c, conjecture, "one" != "two").`:                                             fol.Theorem,
		"fof(c, conjecture, 1 != 2).":                                                     fol.Theorem,
		"fof(c, conjecture, $true).":                                                      fol.Theorem,
		"fof(c, conjecture, $false).":                                                     fol.CounterSatisfiable,
	} {
		if got := prove(t, text, fol.Options{Inferences: 10_000}); got.Status != want {
			t.Errorf("%s, want %s, for %s", got.Status, want, text)
		}
	}
}

// Multiplied out, each of these would have 2^40 clauses.
func TestSubformulasAreNamed(t *testing.T) {
	var pairs []string
	chain := "p"
	for i := range 40 {
		pairs, chain = append(pairs, fmt.Sprintf("(a%d(X) & b%d(X))", i, i)), fmt.Sprintf("(q%d <=> %s)", i, chain)
	}
	for _, formula := range []string{"! [X] : (" + strings.Join(pairs, " | ") + ")", chain} {
		if got := prove(t, "fof(a, axiom, "+formula+").", fol.Options{Inferences: 10_000}); got.Status != fol.Satisfiable {
			t.Errorf("%s for %s", got.Status, formula)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []fol.Options{{Strategy: "guess"}, {Strategy: "hyper", Answers: 2}, {Min: 3, Max: 2}, {Parallel: true, Answers: 2}} {
		if _, err := fol.Prove(t.Context(), read(t, group2), options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestBadFormulas(t *testing.T) {
	live := term.New(term.NewAtom("p"), new(term.Trail).NewVar())
	for _, f := range []fol.Formula{{}, fol.Not(fol.Formula{}), fol.Atom(nil), fol.Atom(term.Slot(0)), fol.Or(fol.Atom(term.Int(1))), fol.Atom(live)} {
		_, err := fol.Prove(t.Context(), fol.Problem{Statements: []fol.Statement{{Name: "odd", Formula: f}}}, fol.Options{})
		if err == nil || !strings.Contains(err.Error(), `statement "odd"`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestNoStatementsHaveAModel(t *testing.T) {
	if got, err := fol.Prove(t.Context(), fol.Problem{}, fol.Options{}); got.Status != fol.Satisfiable || err != nil {
		t.Errorf("%s, %v", got.Status, err)
	}
}

// Superposition makes X != b | q(X) of these. Only a strategy that keeps that clause may claim a model.
func TestEliminatingAVariableIsAShortcut(t *testing.T) {
	text := clauses("k(X, d) = X", "k(X, Y) != b | q(X)")
	for strategy, want := range map[string]fol.Status{"superposition": fol.GaveUp, "ordered": fol.Satisfiable} {
		if got := prove(t, text, fol.Options{Strategy: strategy, Inferences: 1000}).Status; got != want {
			t.Errorf("%s says %s, want %s", strategy, got, want)
		}
	}
}

func TestDeepTerms(t *testing.T) {
	deep := func(inner string) string { return strings.Repeat("f(", 300) + inner + strings.Repeat(")", 300) }
	text := clauses("p("+deep("X")+", Y)", "~p("+deep("h(Z)")+", Z) | q(Z)", "? ~q(a)")
	if got := prove(t, text, fol.Options{Strategy: "ordered", Inferences: 100}); got.Status != fol.Unsatisfiable {
		t.Error(got.Status)
	}
}

// A term that shares its parts can double at each step. No strategy may spend its turn on walking one.
func TestDoublingTerms(t *testing.T) {
	text := clauses("p(a, 0)", "p(f(X, X), s(N)) | ~p(X, N)", "q(X) | ~q(f(X, X))", "? ~q(Y)",
		"? ~p(X, "+strings.Repeat("s(", 60)+"0"+strings.Repeat(")", 60)+") | ~q(X)")
	for _, strategy := range fol.Strategies() {
		if got := prove(t, text, fol.Options{Strategy: strategy, Inferences: 2000}); len(got.Proofs) > 0 {
			t.Errorf("%s says %s", strategy, got.Status)
		}
	}
}

// With an equality of its own, a ring has endless ways to write each fact.
func TestAnEqualityByAxioms(t *testing.T) {
	text := clauses("sum(0, X, X)", "sum(n(X), X, 0)", "sum(X, Y, add(X, Y))", "product(X, Y, mul(X, Y))",
		"sum(Y, X, Z) | ~sum(X, Y, Z)",
		"sum(X, V, W) | ~sum(X, Y, U) | ~sum(Y, Z, V) | ~sum(U, Z, W)",
		"sum(P, Q, R) | ~product(X, Y, P) | ~product(X, Z, Q) | ~sum(Y, Z, S) | ~product(X, S, R)",
		"same(U, V) | ~sum(X, Y, U) | ~sum(X, Y, V)",
		"sum(X, Y, V) | ~same(U, V) | ~sum(X, Y, U)",
		"? ~same(mul(a, 0), 0)")
	if got := prove(t, text, fol.Options{Cores: 1, Inferences: 20_000}); got.Status != fol.Unsatisfiable {
		t.Errorf("%s after %+v", got.Status, got.Work)
	}
}

func TestPigeons(t *testing.T) {
	for pigeons, want := range map[int]fol.Status{5: fol.Satisfiable, 6: fol.Unsatisfiable} {
		text := ""
		for i := range pigeons {
			text += clauses(strings.ReplaceAll("in(P, a) | in(P, b) | in(P, c) | in(P, d) | in(P, e)", "P", fmt.Sprint(i)))
			for j := range i {
				text += clauses(fmt.Sprintf("~in(%d, Hole) | ~in(%d, Hole)", i, j))
			}
		}
		if got := prove(t, text, fol.Options{Strategy: "ground"}); got.Status != want {
			t.Errorf("%d pigeons: %s", pigeons, got.Status)
		}
	}
}
