package prover

import (
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

func TestAComputationUnifiesWithAndWithoutThawing(t *testing.T) {
	for _, c := range []struct {
		goal, fact, want string // want is the goal afterwards, or empty if the two do not match
		thaws            bool
	}{
		{"p(X, Y)", "p(a, b)", "p(a, b)", false},
		{"p(X, X)", "p(a, b)", "", false},
		{"p(a, X)", "p(a, f(b))", "p(a, f(b))", false},
		{"p(f(X), X)", "p(f(b), b)", "p(f(b), b)", true},
		{"p(f(X), X)", "p(f(b), c)", "", true},
	} {
		d, goal := newDictionary(), parse(t, c.goal)
		argsOf := func(t term.Term) []value { return d.tuple(nil, t.(*term.Compound).Args()) }
		state := newComputation(&d, 0)
		state.begin(&step{goal: goal, rule: &rule{slots: term.Slots(goal)}})
		matched := state.match(argsOf(goal), argsOf(parse(t, c.fact)))
		thawed, got := state.thawed, ""
		if matched {
			got = syntax.Format(state.presentGoal())
		}
		if got != c.want || thawed != c.thaws {
			t.Errorf("%s with %s gives %q, and thaws: %v", c.goal, c.fact, got, thawed)
		}
	}
}
