package heuristic

// A race shows only its winner, so here each search runs alone, on random tasks, beside a blind one.

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

func randomTask(r *rand.Rand) *task.Task {
	const facts = 12
	t := &task.Task{Facts: facts, Rules: make([][]task.Conjunction, facts), Start: search.State{r.Uint64() & r.Uint64() % (1 << facts)}}
	conjunction := func(n int) (c task.Conjunction) {
		for _, a := range r.Perm(facts)[:n] {
			c = append(c, task.Atom(a).True()|task.Literal(r.IntN(5)/4))
		}
		slices.Sort(c)
		return c
	}
	for range 24 {
		p := r.Perm(facts)
		effects := []task.Effect{{Add: []task.Atom{task.Atom(p[0])}, Delete: []task.Atom{task.Atom(p[1])}}}
		if r.IntN(4) == 0 {
			effects = append(effects, task.Effect{When: conjunction(1), Add: []task.Atom{task.Atom(p[2])}})
		}
		cost := []float64{0, 0.57, 1, 1, 1. / 3, 700}[r.IntN(6)]
		t.Operators = append(t.Operators, task.Operator{If: conjunction(1 + r.IntN(2)), Cost: cost, Effects: effects})
	}
	t.Goal = []task.Conjunction{conjunction(5)}
	return t
}

// visited returns the states of a plan, having checked it.
func visited(t *testing.T, problem *task.Task, plan *search.Plan) []search.State {
	t.Helper()
	space, states, cost := task.NewSpace(t.Context(), problem), []search.State{problem.Start}, 0.0
	for i, move := range plan.Moves {
		next := search.State{0}
		if op := problem.Operators[move]; !op.If.Holds(states[i]) || space.Apply(states[i], move, next) != nil {
			t.Fatalf("step %d is impossible", i+1)
		}
		states, cost = append(states, next), cost+problem.Operators[move].Cost
	}
	if isGoal, _ := space.IsGoal(states[len(states)-1]); !isGoal || math.Abs(cost-plan.Cost) > 1e-9 {
		t.Fatalf("the plan misses the goal, or its cost is %v and not %v", cost, plan.Cost)
	}
	return states
}

func TestEachSearchIsSoundAndComplete(t *testing.T) {
	ctx, solvable := t.Context(), 0
	for seed := range uint64(300) {
		problem := randomTask(rand.New(rand.NewPCG(seed, 1)))
		g, space := NewGraph(problem), task.NewSpace(t.Context(), problem)
		landmarks := FindLandmarks(g, problem.Start)
		best, _ := search.Cheapest(ctx, space, nil, nil, search.Limits{})
		if best.Plan != nil {
			solvable++
		}
		astar, _ := search.Cheapest(ctx, space, NewLMCut(g), nil, search.Limits{})
		greedy, _ := search.Greedy(ctx, space, []search.Heuristic{NewFF(g), NewCount(g, landmarks)}, search.Limits{})
		scout, _ := search.Greedy(ctx, space, []search.Heuristic{NewScout(g, problem, space), NewCount(g, landmarks)}, search.Limits{})
		width, _ := search.Width(ctx, space, NewCompass(g, 1), search.Limits{})
		for name, plan := range map[string]*search.Plan{"astar": astar.Plan, "greedy": greedy.Plan, "scout": scout.Plan, "width": width.Plan} {
			if (plan == nil) != (best.Plan == nil) || name == "astar" && plan != nil && math.Abs(plan.Cost-best.Plan.Cost) > 1e-9 {
				t.Fatalf("seed %d: %s found %v, and the best is %v", seed, name, plan, best.Plan)
			}
			if plan == nil {
				continue
			}
			states := visited(t, problem, plan)
			for _, l := range landmarks.literals {
				if !slices.ContainsFunc(states, l.In) {
					t.Fatalf("seed %d: the plan of %s misses the landmark %d", seed, name, l)
				}
			}
			shorter, polished := space.Shorten(ctx, plan), search.Polish(ctx, space, plan, 1e6)
			visited(t, problem, shorter)
			visited(t, problem, polished)
			if max(shorter.Cost, polished.Cost) > plan.Cost+1e-9 {
				t.Fatalf("seed %d: the plan of %s went from %v to %v and %v", seed, name, plan.Cost, shorter.Cost, polished.Cost)
			}
		}
	}
	if solvable < 100 || solvable > 290 {
		t.Errorf("%d tasks are solvable, which leaves one case too little tested", solvable)
	}
}

// ring is n places in a circle. Operator 2i goes from i to the next, and 2i+1 comes back.
func ring(n, goal task.Atom) *task.Task {
	t := &task.Task{Facts: int(n), Rules: make([][]task.Conjunction, n), Start: search.State{1}, Goal: []task.Conjunction{{goal.True()}}}
	for i := range n {
		for _, way := range [][2]task.Atom{{i, (i + 1) % n}, {(i + 1) % n, i}} {
			effects := []task.Effect{{Delete: way[:1], Add: way[1:]}}
			t.Operators = append(t.Operators, task.Operator{If: task.Conjunction{way[0].True()}, Cost: 1, Effects: effects})
		}
	}
	return t
}

func TestDetoursAreRemoved(t *testing.T) {
	space := task.NewSpace(t.Context(), ring(6, 4))
	wandering := &search.Plan{Moves: []int32{0, 2, 3, 2, 4, 6}, Cost: 6}
	if got := space.Shorten(t.Context(), wandering); got.Cost != 4 {
		t.Errorf("shortened to %v", got)
	}
	if got := search.Polish(t.Context(), space, wandering, 1e6); !slices.Equal(got.Moves, []int32{11, 9}) {
		t.Errorf("polished to %v", got)
	}
}

func TestLMCutInheritsItsCuts(t *testing.T) {
	problem := ring(40, 10)
	outcome, err := search.Cheapest(t.Context(), task.NewSpace(t.Context(), problem), NewLMCut(NewGraph(problem)), nil, search.Limits{})
	if err != nil || outcome.Plan.Cost != 10 || outcome.Expanded != 10 {
		t.Errorf("got %+v, %v", outcome, err)
	}
	h := NewLMCut(NewGraph(problem))
	first, memo := h.Estimate(problem.Start, search.NoMemo, 0)
	if towards := h.After(memo, 0); first != 10 || towards != 9 {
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
