package task

// A greedy search makes detours. To find them, leave out one step, and with it every
// later step that is then impossible. If the goal still holds at the end, none of
// those was needed (Nakhost and Müller's action elimination).

import (
	"context"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
)

// mostShortening bounds the work of one call, since it is quadratic in the length of the plan.
const mostShortening = 200_000_000

// Shorten returns a plan without its redundant steps. If the context ends it has removed only some.
func (s *Space) Shorten(ctx context.Context, plan *search.Plan) *search.Plan {
	moves, limit := slices.Clone(plan.Moves), s.Work()+mostShortening
	state, next := slices.Clone(s.Start()), slices.Clone(s.Start())
	var rest []int32
	for i := 0; i < len(moves) && s.Work() < limit && ctx.Err() == nil; {
		var ok bool
		// Constraints are dear to check, so they come in only once all else is well.
		if rest, ok = s.follow(state, moves[i+1:], rest[:0], false); ok {
			_, ok = s.follow(state, rest, nil, true)
		}
		if ok {
			moves = append(moves[:i], rest...)
			continue
		}
		_ = s.Apply(state, moves[i], next) // it is a step of a plan
		state, next, i = next, state, i+1
	}
	shorter := &search.Plan{Moves: moves}
	for _, move := range moves {
		shorter.Cost += s.operators[move].cost
	}
	return shorter
}

// follow takes those of the moves that are possible, appends them, and reports whether they end at a goal.
func (s *Space) follow(from search.State, moves, taken []int32, checked bool) ([]int32, bool) {
	state, next := slices.Clone(from), slices.Clone(from)
	atoms := s.forMoves.derive(state)
	s.atoms = nil // deriving overwrites them
	for _, move := range moves {
		if s.work += 10; !s.task.Operators[move].If.Holds(atoms) {
			continue
		}
		if s.Apply(state, move, next) != nil {
			return taken, false
		}
		if checked {
			if legal, _ := s.Legal(next); !legal {
				return taken, false
			}
		}
		state, next, taken = next, state, append(taken, move)
		atoms, s.atoms = s.forMoves.derive(state), nil
		s.work += int64(20 + len(state)/2)
	}
	isGoal, _ := s.IsGoal(state)
	return taken, isGoal
}
