package open_test

import (
	"testing"

	"github.com/cairn/cairn/planner/internal/open"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/search"
)

func TestEqualTheoriesAreOneState(t *testing.T) {
	g := plantest.Generator(t, "n(0). action(add(N, M), (n(N), member(D, [1, 2]), M is N + D, M < 10), [n(N)], [n(M)]). goal(n(10)).")
	tree, _ := open.NewTree(t.Context(), g)
	if outcome, err := search.AStar(t.Context(), tree, nil, nil, search.Limits{}); err != nil || outcome.Plan != nil || outcome.States != 10 {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestTheGoalCountLeadsThroughAnEndlessSpace(t *testing.T) {
	g := plantest.Generator(t, `n(0). action(up(N, M), (n(N), M is N + 1), [n(N)], [n(M)]). action(light(L), between(1, 6, L), [], [lit(L)]).
		goal((lit(1), lit(2), lit(3), lit(4), lit(5), lit(6))).`)
	tree, _ := open.NewTree(t.Context(), g)
	outcome, err := search.Greedy(t.Context(), tree, search.Limits{}, tree.GoalCount())
	if err != nil || plantest.Show(tree.Steps(outcome.Plan.Moves)) != "light(1), light(2), light(3), light(4), light(5), light(6)" || outcome.Expanded > 12 {
		t.Errorf("got %+v, %v", outcome, err)
	}
}
