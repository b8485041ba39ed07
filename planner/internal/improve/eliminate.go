package improve

// A greedy search makes detours. To find them, leave out one step, and with it every
// later step that is then impossible. If the goal still holds at the end, none of
// those was needed. This is called action elimination.

import (
	"context"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

// maxEliminationWork bounds the work of one call, since it is quadratic in the length of the plan.
const maxEliminationWork = 200_000_000

type eliminator struct {
	*task.Space
	operators []task.Operator
	work      int64 // beside that of the space
}

// eliminateActions returns a plan without its redundant steps. If the context ends it has removed only some.
func eliminateActions(ctx context.Context, space *task.Space, plan *search.Plan) *search.Plan {
	e := eliminator{space, space.Task().Operators, -space.Work()}
	moves, state, next := slices.Clone(plan.Moves), slices.Clone(e.Start()), slices.Clone(e.Start())
	var rest []int32
	for i := 0; i < len(moves) && e.work+e.Work() < maxEliminationWork && ctx.Err() == nil; {
		var ok bool
		rest, ok = e.follow(state, moves[i+1:], rest[:0], false)
		if ok { // Constraints are slow to check, so that is done only for steps that reach the goal.
			_, ok = e.follow(state, rest, nil, true)
		}
		if ok {
			moves = append(moves[:i], rest...)
			continue
		}
		if e.Apply(state, moves[i], next) != nil {
			break
		}
		state, next, i = next, state, i+1
	}
	shorter := &search.Plan{Moves: moves}
	for _, move := range moves {
		shorter.Cost += e.operators[move].Cost
	}
	return shorter
}

// follow takes those of the moves that are possible, appends them, and reports whether they end at a goal.
func (e *eliminator) follow(from search.State, moves, taken []int32, checked bool) ([]int32, bool) {
	state, next := slices.Clone(from), slices.Clone(from)
	atoms := e.Atoms(state)
	for _, move := range moves {
		e.work += 10
		if !e.operators[move].If.Holds(atoms) {
			continue
		}
		if e.Apply(state, move, next) != nil {
			return taken, false
		}
		if checked {
			if legal, _ := e.Legal(next); !legal {
				return taken, false
			}
		}
		state, next, taken = next, state, append(taken, move)
		atoms = e.Atoms(state)
		e.work += int64(20 + len(state)/2)
	}
	isGoal, _ := e.IsGoal(state)
	return taken, isGoal
}
