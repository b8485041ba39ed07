package simplify_test

import (
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/simplify"
	"github.com/cairn/cairn/planner/internal/task"
)

func TestFactsThatNothingReadsAreDropped(t *testing.T) {
	for goal, facts := range map[string]int{"at(4)": 10, "(at(4), seen(1))": 11} {
		before := plantest.Compiled(t, plantest.Generator(t, plantest.Corridor+"goal("+goal+")."))
		all, after := before.Facts, simplify.Relevance(before)
		if all != 14 || after.Facts != facts || !slices.IsSorted(after.Derived) {
			t.Errorf("%s: %d facts became %d, and the derived atoms are %v", goal, all, after.Facts, after.Derived)
		}
	}
}

func TestTheCheapestPlanStays(t *testing.T) {
	for seed := range uint64(100) {
		var costs [2]float64
		for i, problem := range []*task.Task{plantest.RandomTask(seed), simplify.Relevance(plantest.RandomTask(seed))} {
			outcome, _ := search.AStar(t.Context(), task.NewSpace(t.Context(), problem), nil, nil, search.Limits{})
			costs[i] = -1
			if outcome.Plan != nil {
				costs[i] = outcome.Plan.Cost
			}
		}
		if costs[0] != costs[1] {
			t.Errorf("seed %d: the cheapest plans cost %v", seed, costs)
		}
	}
}
