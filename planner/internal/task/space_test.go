package task_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/open"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/simplify"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/term"
)

// A task is a prepared form of Demo and Replace, so a walk on it must meet what one on the theories does.
func TestASpaceAgreesWithTheTheories(t *testing.T) {
	g := plantest.Generator(t, plantest.Corridor+`
		reached(1). reached(B) :- reached(A), door(A, B), \+ locked(B).
		reaction((at(4), held), [held], []).
		never(lost, (at(4), \+ key(4))).
		goal((reached(4), at(2))).`)
	problem := simplify.Relevance(plantest.Compiled(t, g))
	theories, _ := open.NewTree(t.Context(), g)
	spaces := [2]search.Space{task.NewSpace(t.Context(), problem), theories}
	names := [2]func([]int32) []term.Term{problem.Steps, theories.Steps}
	states := [2]search.State{slices.Clone(problem.Start), theories.Start()}
	random, goals := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 500 {
		var seen [2]struct {
			steps         string
			legal, isGoal bool
		}
		choice := random.Int()
		for k, space := range spaces {
			moves, _ := space.Moves(states[k], nil)
			var ids []int32
			for _, move := range moves {
				ids = append(ids, move.ID)
			}
			slices.SortFunc(ids, func(a, b int32) int { return term.Compare(names[k]([]int32{a})[0], names[k]([]int32{b})[0]) })
			if err := space.Apply(slices.Clone(states[k]), ids[choice%len(ids)], states[k]); err != nil {
				t.Fatal(err)
			}
			seen[k].steps = plantest.Show(names[k](ids))
			seen[k].legal, _ = space.Legal(states[k])
			seen[k].isGoal, _ = space.IsGoal(states[k])
		}
		if seen[0] != seen[1] {
			t.Fatalf("at step %d the task has %v, and the theory %v", i, seen[0], seen[1])
		} else if seen[0].isGoal {
			goals++
		}
	}
	if goals == 0 {
		t.Error("the walk never reached the goal")
	}
}
