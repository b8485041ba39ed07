package plantest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
)

// Compiled returns the task of a problem, before it is simplified.
func Compiled(tb testing.TB, g *step.Generator) *task.Task {
	tb.Helper()
	labels, err := ground.Close(tb.Context(), g, ground.Limits{Nodes: 1 << 20, Text: 1 << 20})
	if err != nil {
		tb.Fatal(err)
	}
	t, err := task.Compile(tb.Context(), labels)
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// RandomTask returns a task of twelve facts, with negation, conditional effects and costs.
func RandomTask(seed uint64) *task.Task {
	r := rand.New(rand.NewPCG(seed, 1))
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

// Visited returns the states of a plan, having checked it.
func Visited(t *testing.T, problem *task.Task, plan *search.Plan) []search.State {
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

// Ring is n places in a circle. Operator 2i goes from i to the next, and 2i+1 comes back.
func Ring(n, goal task.Atom) *task.Task {
	t := &task.Task{Facts: int(n), Rules: make([][]task.Conjunction, n), Start: search.State{1}, Goal: []task.Conjunction{{goal.True()}}}
	for i := range n {
		for _, way := range [][2]task.Atom{{i, (i + 1) % n}, {(i + 1) % n, i}} {
			effects := []task.Effect{{Delete: way[:1], Add: way[1:]}}
			t.Operators = append(t.Operators, task.Operator{If: task.Conjunction{way[0].True()}, Cost: 1, Effects: effects})
		}
	}
	return t
}
