package solve

import (
	"context"
	"math"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/improve"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/replay"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/simplify"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/term"
)

func TestThePolicyCoversEveryRequest(t *testing.T) {
	for mode := range modes {
		for _, kind := range []treeKind{closedTree, openTree} {
			r, on := &run{Request: Request{Mode: mode}}, &tree{kind: kind}
			first, _ := r.portfolio(on, anyPlan)
			then, brief := r.portfolio(on, cheapestPlan)
			r.Optimal = true
			proof, briefProof := r.portfolio(on, cheapestPlan)
			if first == nil && (then == nil || brief) || proof == nil || briefProof {
				t.Errorf("mode %d has no search that is sure to end with a plan, or with a proof, on tree %d", mode, kind)
			}
			for _, members := range [][]search.Member{first, proof} {
				sum := 0.0
				for _, m := range members {
					sum += m.Share
				}
				if members != nil && math.Abs(sum-1) > 1e-9 {
					t.Errorf("in mode %d the shares on tree %d add up to %v", mode, kind, sum)
				}
			}
		}
	}
}

func TestTheStagesAreCalledAsThePolicySays(t *testing.T) {
	for _, c := range []struct {
		mode           Mode
		closes         bool
		calls          string
		provedCheapest bool
	}{
		{Greedy, true, "ground improve replay ", false},
		{Auto, true, "ground improve replay ", true},
		{AStar, true, "ground replay ", true},
		{Auto, false, "ground replay ", true}, // the open tree's brief turn is enough
		{Meta, true, "replay ", false},
	} {
		calls := ""
		stages := Stages{
			Ground: func(_ context.Context, g *step.Generator, _ ground.Limits) (*task.Task, error) {
				calls += "ground "
				if !c.closes {
					return nil, meta.ErrOpen
				}
				return simplify.Relevance(plantest.Compiled(t, g)), nil
			},
			Improve: func(ctx context.Context, space *task.Space, plan *search.Plan, work int64) *search.Plan {
				calls += "improve "
				return improve.Plan(ctx, space, plan, work)
			},
			Replay: func(ctx context.Context, s *step.Stepper, from meta.Theory, steps []term.Term) (replay.Verdict, error) {
				calls += "replay "
				return replay.Plan(ctx, s, from, steps)
			},
		}
		r, err := Run(t.Context(), plantest.Generator(t, plantest.Corridor+"goal(at(4))."), stages, Request{Mode: c.mode, Memory: 1 << 32})
		if err != nil || r.Cost != 8 || r.Optimal != c.provedCheapest || calls != c.calls {
			t.Errorf("%+v: got %+v, %v, after %s", c, r, err, calls)
		}
	}
}
