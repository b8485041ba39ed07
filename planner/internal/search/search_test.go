package search_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

func TestLimitsLeaveALowerBound(t *testing.T) {
	space := task.NewSpace(t.Context(), plantest.Ring(60, 30))
	outcome, err := search.AStar(t.Context(), space, nil, nil, search.Limits{Work: 5000})
	if !errors.Is(err, search.ErrEffort) || outcome.Plan != nil || outcome.LowerBound < 2 || outcome.LowerBound > 29 {
		t.Errorf("got %+v, %v", outcome, err)
	}
	if _, err := search.Greedy(t.Context(), space, search.Limits{Memory: 1}, search.Blind{}); !errors.Is(err, search.ErrMemory) {
		t.Errorf("the error is %v", err)
	}
}

// depth is a path-dependent evaluator that notes the length of each path.
type depth struct {
	search.Blind
	deepest uint64
}

func (*depth) NoteSize() int { return 1 }

func (d *depth) Evaluate(n *search.Node) (search.Estimate, error) {
	if n.Parent != nil {
		n.Note[0] = n.ParentNote[0] + 1
	}
	d.deepest = max(d.deepest, n.Note[0])
	return search.Estimate{}, nil
}

func TestOneEvaluatorServesEverySearch(t *testing.T) {
	ctx, space := t.Context(), task.NewSpace(t.Context(), plantest.Ring(20, 7))
	for name, find := range map[string]func(search.Evaluator) (search.Outcome, error){
		"astar": func(h search.Evaluator) (search.Outcome, error) {
			return search.AStar(ctx, space, h, nil, search.Limits{})
		},
		"greedy": func(h search.Evaluator) (search.Outcome, error) {
			return search.Greedy(ctx, space, search.Limits{}, &depth{}, h)
		},
		"width": func(h search.Evaluator) (search.Outcome, error) { return search.Width(ctx, space, search.Limits{}, h) },
	} {
		h := &depth{}
		if outcome, err := find(h); err != nil || outcome.Plan.Cost != 7 || h.deepest != 6 {
			t.Errorf("%s: got %+v, %v, at a depth of %d", name, outcome, err, h.deepest)
		}
	}
}

func TestAPortfolioGoesByWorkAndThenByCost(t *testing.T) {
	memory := make([]int64, 4)
	member := func(i int, work int64, cost float64, err error) search.Member {
		return search.Member{Share: float64(i+1) / 10, Search: func(_ context.Context, limits search.Limits) (search.Outcome, error) {
			memory[i] = limits.Memory
			return search.Outcome{Plan: &search.Plan{Cost: cost}, Work: work}, err
		}}
	}
	outcome, err := search.Portfolio(t.Context(), search.Limits{Memory: 1000},
		member(0, 1, 9, nil), member(1, search.BriefEffort, 8, nil), member(2, 2*search.BriefEffort, 7, nil), member(3, 1, 6, search.ErrMemory))
	if err != nil || outcome.Plan.Cost != 8 || !slices.Equal(memory, []int64{100, 200, 300, 400}) {
		t.Errorf("got %+v, %v, with the shares %v", outcome, err, memory)
	}
}

func TestTheRegistryKeepsItsNumbersAsItGrows(t *testing.T) {
	const states = 50_000
	r := search.NewRegistry(2, 0)
	for i := range uint64(2 * states) {
		r.Add(search.State{i % states, 7})
	}
	for i := range states {
		if n, ok := r.Find(search.State{uint64(i), 7}); !ok || n != i || r.At(n)[0] != uint64(i) || r.Len() != states {
			t.Fatalf("state %d is number %d of %d", i, n, r.Len())
		}
	}
}

func TestCosts(t *testing.T) {
	tenth := 0.1
	if search.Cheaper(0.3, tenth+0.2) || !search.Cheaper(1e15, 1e15+0.5) || search.RoundsAway(1e15, 0.5) || !search.RoundsAway(0.01, 1e15) {
		t.Error("rounding is taken for a difference, or a difference for rounding")
	}
}
