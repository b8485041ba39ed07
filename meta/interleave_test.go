package meta_test

import (
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

const meansEnds = `
join([], L, L).
join([H|T], L, [H|R]) :- join(T, L, R).
among(X, [X|_]).
among(X, [_|T]) :- among(X, T).
makes(mill, grain, flour). makes(knead, flour, dough). makes(bake, dough, bread). makes(toast, bread, toast).
plan(Have, Want, [], Have) :- among(Want, Have).
plan(Have, Want, Plan, [Want|Then]) :-
    join(Plan, _, _), join(Before, [Step], Plan), makes(Step, Need, Want), plan(Have, Need, Before, Then).

price(1). price(1).
total([T]) :- aggregate_all(sum(P), price(P), T).
priced(Plan, T) :- join(Plan, _, _), plan([grain], bread, Plan, _), total([T]).
main :- plan([grain], toast, P, _), write(P).
`

func TestAFirstAnswerCostsLittleMoreThanDepthFirst(t *testing.T) {
	ask := func(text string, search meta.Search) (string, meta.Stats) {
		theory, err := meta.Read(t.Context(), "plan.pl", meansEnds)
		if err != nil {
			t.Fatal(err)
		}
		goal, err := syntax.Parse(text, syntax.Pos{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		result, err := theory.Query(t.Context(), goal, meta.QueryOptions{Search: search, Limit: 1})
		if err != nil || len(result.Answers) != 1 {
			t.Fatalf("%s gives %v, %v", text, result, err)
		}
		return result.Answers[0].String(), theory.Stats()
	}
	const goal = "plan([grain], toast, P, _)"
	want, plain := ask(goal, meta.DepthFirst)
	got, work := ask(goal, meta.Tree)
	if got != want || work.Nodes > 5000 || work.Resolutions > 2*plain.Resolutions+5000 {
		t.Errorf("got %s for %+v; depth first gives %s for %+v", got, work, want, plain)
	}
	if _, work := ask("main", meta.Tree); work.Nodes > 5000 {
		t.Errorf("to write the plan takes %+v", work)
	}
	// An aggregate has the tree's value, whoever is first.
	if got, _ := ask("priced(_, T)", meta.Tree); got != "T = 1" {
		t.Errorf("got %s, want T = 1", got)
	}
}
