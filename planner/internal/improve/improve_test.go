package improve

import (
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

func TestDetoursAreRemoved(t *testing.T) {
	space := task.NewSpace(t.Context(), plantest.Ring(6, 4))
	wandering := &search.Plan{Moves: []int32{0, 2, 3, 2, 4, 6}, Cost: 6}
	if got := eliminateActions(t.Context(), space, wandering); got.Cost != 4 {
		t.Errorf("without its needless steps the plan is %v", got)
	}
	if got := Plan(t.Context(), space, wandering, 1e6); !slices.Equal(got.Moves, []int32{11, 9}) {
		t.Errorf("with its short cuts the plan is %v", got)
	}
}

func TestAnImprovedPlanIsValidAndNoDearer(t *testing.T) {
	ctx, improved := t.Context(), 0
	for seed := range uint64(300) {
		problem := plantest.RandomTask(seed)
		space := task.NewSpace(ctx, problem)
		found, _ := search.Greedy(ctx, space, search.Limits{}, search.Blind{})
		if found.Plan == nil {
			continue
		}
		for _, better := range []*search.Plan{eliminateActions(ctx, space, found.Plan), neighbourhoodSearch(ctx, space, found.Plan, 1e6)} {
			plantest.Visited(t, problem, better)
			if search.Cheaper(found.Plan.Cost, better.Cost) {
				t.Fatalf("seed %d: the cost went from %v to %v", seed, found.Plan.Cost, better.Cost)
			} else if search.Cheaper(better.Cost, found.Plan.Cost) {
				improved++
			}
		}
	}
	if improved < 20 {
		t.Errorf("only %d plans were improved", improved)
	}
}
