package meta_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

// A writer makes random clauses with all that the naive evaluator lacks: cuts,
// conditions, aggregates, tests of instantiation, and answers that keep their variables.
type writer struct{ *rand.Rand }

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w writer) arg() string { return w.pick("X", "Y", "Z", "X", "Y", "_", "a", "b") }

func (w writer) call() string { return fmt.Sprintf("p%d(%s, %s)", w.IntN(5), w.arg(), w.arg()) }

func (w writer) goal(depth int) string {
	form := w.pick("call", "call", "call", "call", "test", "control")
	switch {
	case form == "test":
		return w.pick("X = Y", "Y = a", `X \= Z`, "X == Y", "var(Y)", "member(Z, [a, X])")
	case form == "call" || depth == 0:
		return w.call()
	}
	goal := w.pick(`\+ (#)`, `\+ (#)`, "(# ; #)", "(# ; #)", "(# -> # ; #)", "(# *-> # ; #)", "once((#))", "forall((#), (#))", "aggregate_all(count, (#), 1)", "!")
	for strings.Contains(goal, "#") {
		goal = strings.Replace(goal, "#", w.body(depth-1), 1)
	}
	return goal
}

func (w writer) body(depth int) string {
	goals := make([]string, 1+w.IntN(2))
	for i := range goals {
		goals[i] = w.goal(depth)
	}
	return strings.Join(goals, ", ")
}

func (w writer) clause() string {
	if w.IntN(2) == 0 {
		return fmt.Sprintf("p%d(%s, %s)", w.IntN(3), w.pick("a", "b", "f(a)", "_"), w.pick("a", "b", "1"))
	}
	return fmt.Sprintf("p%d(%s, %s) :- %s", 2+w.IntN(3), w.arg(), w.arg(), w.body(2))
}

// TestAChangedTheoryAgreesWithAFreshOne compares a theory that was reached by changes with the same clauses loaded anew.
func TestAChangedTheoryAgreesWithAFreshOne(t *testing.T) {
	t.Parallel()
	const tabled = ":- table p0/2, p1/2, p2/2, p3/2, p4/2.\n"
	compared := 0
	for seed := range uint64(150) {
		w := writer{rand.New(rand.NewPCG(seed, 3))}
		text := tabled
		for range 6 + w.IntN(8) {
			text += w.clause() + ".\n"
		}
		options := [][]meta.Option{nil, {meta.WithBudget(2000)}, {meta.WithReplay()}}[seed%3]
		theories, goals := []meta.Theory{load(t, text, options...)}, []string{w.call(), "p4(X, Y)", "p3(X, Y)", w.body(1)}
		for range 20 {
			theory := theories[w.IntN(len(theories))]
			if all := theory.Clauses(); len(all) > 0 && w.IntN(2) == 0 {
				theory, _ = theory.Delete(all[w.IntN(len(all))])
			} else {
				theory = change(t, theory, "+"+w.clause())
			}
			theories, text = append(theories, theory), tabled
			for _, clause := range theory.Clauses() {
				text += syntax.Format(clause) + ".\n"
			}
			goal := sentence(t, w.pick(goals...))
			got, err := theory.Query(t.Context(), goal, meta.QueryOptions{Why: w.IntN(3) == 0})
			want, freshErr := load(t, text).Query(t.Context(), goal, meta.QueryOptions{})
			if err != nil || freshErr != nil || got.Stopped != nil || want.Stopped != nil {
				continue // which fault is met first may depend on the order of work
			}
			compared++
			if fmt.Sprint(got.Status, got.Answers) != fmt.Sprint(want.Status, want.Answers) {
				t.Fatalf("seed %d: %s gives %v, want %v, in\n%s", seed, syntax.Format(goal.Term), got.Answers, want.Answers, text)
			}
		}
	}
	if compared < 2000 {
		t.Errorf("only %d goals were compared", compared)
	}
}
