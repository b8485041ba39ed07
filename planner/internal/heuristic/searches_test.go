package heuristic

// A portfolio shows only its winner, so here each search runs alone, on random tasks, beside a blind one.

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

func TestEachSearchIsSoundAndComplete(t *testing.T) {
	ctx, solvable := t.Context(), 0
	for seed := range uint64(300) {
		problem := plantest.RandomTask(seed)
		g, space := NewGraph(problem), task.NewSpace(t.Context(), problem)
		landmarks := FindLandmarks(g, problem.Start)
		best, _ := search.AStar(ctx, space, nil, nil, search.Limits{})
		if best.Plan != nil {
			solvable++
		}
		astar, _ := search.AStar(ctx, space, NewLMCut(g), nil, search.Limits{})
		greedy, _ := search.Greedy(ctx, space, search.Limits{}, NewFF(g), NewLandmarkCount(g, landmarks))
		lookahead, _ := search.Greedy(ctx, space, search.Limits{}, NewLookaheadFF(g, space), NewLandmarkCount(g, landmarks))
		width, _ := search.Width(ctx, space, search.Limits{}, NewProgressCounter(g, 1))
		for name, plan := range map[string]*search.Plan{"astar": astar.Plan, "greedy": greedy.Plan, "lookahead": lookahead.Plan, "width": width.Plan} {
			if (plan == nil) != (best.Plan == nil) || name == "astar" && plan != nil && math.Abs(plan.Cost-best.Plan.Cost) > 1e-9 {
				t.Fatalf("seed %d: %s found %v, and the best is %v", seed, name, plan, best.Plan)
			}
			if plan == nil {
				continue
			}
			states := plantest.Visited(t, problem, plan)
			for _, l := range landmarks.literals {
				if !slices.ContainsFunc(states, l.In) {
					t.Fatalf("seed %d: the plan of %s misses the landmark %d", seed, name, l)
				}
			}
		}
	}
	if solvable < 100 || solvable > 290 {
		t.Errorf("%d tasks are solvable, which leaves one case too little tested", solvable)
	}
}

func TestLMCutInheritsItsCuts(t *testing.T) {
	problem := plantest.Ring(40, 10)
	outcome, err := search.AStar(t.Context(), task.NewSpace(t.Context(), problem), NewLMCut(NewGraph(problem)), nil, search.Limits{})
	if err != nil || outcome.Plan.Cost != 10 || outcome.Expanded != 10 {
		t.Errorf("got %+v, %v", outcome, err)
	}
	h := NewLMCut(NewGraph(problem))
	start := search.Node{State: problem.Start, Note: make([]uint64, h.NoteSize())}
	first, _ := h.Evaluate(&start)
	if towards := h.Peek(&search.Node{Parent: start.State, ParentNote: start.Note}); first.Distance != 10 || towards.Distance != 9 {
		t.Errorf("got %v at the start and %v a step on", first, towards)
	}
}

func TestWholeCosts(t *testing.T) {
	if scale, units := wholeCosts([]float64{0.57, 2, 0}, 1e6); scale != 100 || !slices.Equal(units, []int32{57, 200, 0}) {
		t.Errorf("got %v at %v to one", units, scale)
	}
	if scale, units := wholeCosts([]float64{3, 4000}, 1000); scale != 0.25 || !slices.Equal(units, []int32{0, 1000}) {
		t.Errorf("got %v at %v to one", units, scale)
	}
}
