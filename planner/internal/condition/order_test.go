package condition_test

import (
	"testing"

	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

func parse(t *testing.T, text string) term.Term {
	t.Helper()
	s, err := syntax.Parse(text, syntax.Pos{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s.Term
}

// expect reads a goal and what should become of it as one term, so that they share their variables.
func expect(t *testing.T, goal, want string, arrange func(term.Term) term.Term) {
	t.Helper()
	both, _ := term.Items(parse(t, "[("+goal+"), ("+want+")]"))
	if got := arrange(both[0]); !term.Equal(got, both[1]) {
		t.Errorf("%s\ngot  %s\nwant %s", goal, syntax.Format(got), syntax.Format(both[1]))
	}
}

func TestGoalsWaitForTheirVariables(t *testing.T) {
	rules, _ := term.Items(parse(t, `[(free(B) :- \+ on(_, B)), (idle(B) :- free(B)), (succ(N, M) :- M is N + 1), (top(B) :- p(B), free(B)),
		(same(X, Y) :- X = Y)]`))
	modes := condition.NewModes(rules, func(term.Indicator) bool { return false })
	for goal, want := range map[string]string{
		`p(X), q(X, Y), r(Y)`:                           `p(X), q(X, Y), r(Y)`,
		`\+ q(X), X \= Y, p(X), p(Y)`:                   `p(X), \+ q(X), p(Y), X \= Y`,
		`\+ q(X), p(Y)`:                                 `\+ q(X), p(Y)`,
		`M > 2, M is N + 1, p(N)`:                       `p(N), M is N + 1, M > 2`,
		`idle(B), p(B)`:                                 `p(B), idle(B)`,
		`top(B), q(B)`:                                  `top(B), q(B)`,
		`succ(N, M), p(N), p(M)`:                        `p(N), succ(N, M), p(M)`,
		`(X = a ; \+ q(X)), p(X)`:                       `p(X), (X = a ; \+ q(X))`,
		`X \= b, (X = a ; q(X))`:                        `(X = a ; q(X)), X \= b`,
		`\+ (\+ q(X), p(X))`:                            `\+ (p(X), \+ q(X))`,
		`N > 1, aggregate_all(count, q(Y, P), N), p(P)`: `p(P), aggregate_all(count, q(Y, P), N), N > 1`,
		`\+ q(Y), same(X, Y), p(X)`:                     `p(X), same(X, Y), \+ q(Y)`,
		`idle(Y), p(X), same(X, Y)`:                     `p(X), same(X, Y), idle(Y)`,
		`same(X, Y), same(Y, Z), p(X)`:                  `p(X), same(X, Y), same(Y, Z)`,
		`\+ q(X), (p(X) ; r)`:                           `(p(X) ; r), \+ q(X)`,
		`\+ q(X), !, p(X)`:                              `\+ q(X), !, p(X)`,
	} {
		expect(t, goal, want, func(goal term.Term) term.Term { return term.And(modes.Order(goal, nil, nil)...) })
	}
}

func TestJoinsFollowLinksAndLeaveTypesToTheEnd(t *testing.T) {
	facts, _ := term.Items(parse(t, `[place(a), place(b), place(c), road(a, b), road(b, c), road(c, a), at(a)]`))
	sizes := condition.NewCardinalities(facts, []term.Indicator{{Name: term.NewAtom("at"), Arity: 1}})
	expect(t, `place(A), place(B), place(C), road(B, C), road(A, B), at(A)`, `at(A), place(A), road(A, B), place(B), road(B, C), place(C)`,
		func(goal term.Term) term.Term { return term.And(condition.Modes{}.Order(goal, nil, sizes)...) })
}

func TestPartsShareNoVariable(t *testing.T) {
	expect(t, `p(X), q(Y), r, s(Z), t(X, Z)`, `[(p(X), s(Z), t(X, Z)), q(Y), r]`,
		func(goal term.Term) term.Term { return term.List(condition.Parts(term.Conjuncts(goal), nil)...) })
}
