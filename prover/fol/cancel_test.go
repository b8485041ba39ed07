package fol_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/prover/tptp"
)

// A limitedLooks is a context that ends once it has been looked at so many times.
type limitedLooks struct {
	context.Context
	allowed, looks int
}

func (c *limitedLooks) Err() error {
	c.looks++
	if c.looks > c.allowed {
		return context.Canceled
	}
	return nil
}

// heeds checks that some work looks at its context often enough, and stops wherever that ends.
// The work reports whether it came to its result.
func heeds(t *testing.T, least int, work func(context.Context) bool) {
	t.Helper()
	whole := &limitedLooks{Context: t.Context(), allowed: 1 << 30}
	if !work(whole) || whole.looks < least {
		t.Fatalf("there was no result, or only %d looks", whole.looks)
	}
	const unwinding = 12 // a look for each strategy, and a few more
	for allowed := 0; allowed < whole.looks-unwinding; allowed += 1 + whole.looks/25 {
		ctx := &limitedLooks{Context: t.Context(), allowed: allowed}
		if done := work(ctx); done || ctx.looks > allowed+unwinding {
			t.Fatalf("with %d of %d looks allowed, it took %d, and its result was %v", allowed, whole.looks, ctx.looks, done)
		}
	}
}

func TestProvingHeedsItsContext(t *testing.T) {
	chain := "fof(a, axiom, p1)." + series("fof(a, axiom, p# => q#).", "", 300) + "fof(c, conjecture, q1)."
	for name, text := range map[string]string{
		"many statements": chain,
		"a long formula":  "fof(a, axiom, $false). fof(b, axiom, " + series("(! [X] : ? [Y] : (p#(X, Y) <=> (q(X) <=> r(Y))))", " | ", 100) + ").",
		"a wide symbol":   "fof(a, axiom, a = b & p(" + series("a", ", ", 80) + ")). fof(c, conjecture, b = a).",
		"pairs":           "fof(a, axiom, $distinct(" + series("f(k#)", ", ", 30) + ")). fof(c, conjecture, f(k1) != f(k2)).",
		"a group":         "fof(a, axiom, $distinct(" + series("k#", ", ", 1500) + ")). fof(c, conjecture, k1 != k2).",
	} {
		t.Run(name, func(t *testing.T) {
			problem := read(t, text)
			heeds(t, 20, func(ctx context.Context) bool {
				result, err := fol.Prove(ctx, problem, fol.Options{Cores: 1})
				if err != nil || len(result.Proofs) == 0 && result.Status != fol.GaveUp {
					t.Fatal(result.Status, err)
				}
				return len(result.Proofs) > 0
			})
		})
	}
}

// A strategy that is cut short has left something out, so it must not claim a model.
func TestNoStrategyMistakesTheEndOfItsContextForAModel(t *testing.T) {
	problem := read(t, series("cnf(a, axiom, p(#)).", "", 5)+"cnf(b, axiom, ~p(X) | X = c).")
	for _, strategy := range fol.Strategies() {
		for allowed := range 30 {
			ctx := &limitedLooks{Context: t.Context(), allowed: allowed}
			if result, err := fol.Prove(ctx, problem, fol.Options{Strategy: strategy, Cores: 1}); err != nil || result.Status == fol.Satisfiable {
				t.Errorf("%s after %d looks: %s, %v", strategy, allowed, result.Status, err)
			}
		}
	}
}

func TestATermThatSharesItsPartsCanBeInterrupted(t *testing.T) {
	huge := term.Term(term.NewAtom("a"))
	for range 80 {
		huge = term.New(term.NewAtom("f"), huge, huge)
	}
	problem := fol.Problem{Statements: []fol.Statement{{Formula: fol.Atom(huge)}}}
	if result, err := fol.Prove(&limitedLooks{Context: t.Context(), allowed: 50}, problem, fol.Options{Cores: 1}); err != nil || result.Status != fol.GaveUp {
		t.Error(result.Status, err)
	}
}

func TestReadingAndWritingHeedTheirContext(t *testing.T) {
	finished := func(_ any, err error) bool {
		if err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		return err == nil
	}
	for _, text := range []string{
		"fof(a, axiom, " + series("p#", " & ", 5000) + ").",
		"fof(a, axiom, p, [" + series("note#", ", ", 5000) + "]).",
		strings.Repeat("% a comment\n", 5000) + "fof(a, axiom, p).",
	} {
		heeds(t, 20, func(ctx context.Context) bool { return finished(tptp.Read(ctx, "long.p", text)) })
	}

	goal, err := syntax.Parse(series(`\+ p(X#)`, ", ", 2000), syntax.Pos{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	heeds(t, 20, func(ctx context.Context) bool {
		return finished(fol.FromPrologContext(ctx, []term.Term{goal.Term}, goal))
	})

	proof := prove(t, series("cnf(a, axiom, p#).", "", 30)+"cnf(b, axiom, "+series("~p#", " | ", 30)+").", fol.Options{}).Proofs[0]
	heeds(t, 30, func(ctx context.Context) bool { return finished(tptp.FormatProofContext(ctx, proof)) })
}
