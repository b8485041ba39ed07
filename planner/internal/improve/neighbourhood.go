package improve

// A plan can often be improved by a short cut between two of its states. Plan neighbourhood
// graph search takes the states near the plan, finds the cheapest path through those alone,
// and goes on with ever wider neighbourhoods.

import (
	"context"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
)

// A neighbourhood is a space in which only the states near a plan have moves.
type neighbourhood struct {
	search.Space
	near *search.Registry
	size int // how many states of near, from the first, have moves
}

func (n *neighbourhood) Moves(s search.State, moves []search.Move) ([]search.Move, error) {
	if id, ok := n.near.Find(s); !ok || id >= n.size {
		return moves, nil
	}
	return n.Space.Moves(s, moves)
}

// neighbourhoodSearch returns a plan that is no dearer, after about so much work.
func neighbourhoodSearch(ctx context.Context, space search.Space, plan *search.Plan, work int64) *search.Plan {
	perState := search.SuccessorWork(space.Start())
	for states := 4 * (len(plan.Moves) + 1); work > 0 && ctx.Err() == nil; {
		n, spent := newNeighbourhood(space, plan, states, work/perState/2)
		if n == nil {
			break
		}
		outcome, _ := search.AStar(ctx, n, nil, plan, search.Limits{Work: work}) // whatever stops it, it has a plan
		improved := outcome.Plan != plan
		plan, work = outcome.Plan, work-perState*spent-outcome.Work
		if n.size < states {
			break // that was the whole space
		} else if !improved {
			states *= 4
		}
	}
	return plan
}

// newNeighbourhood finds so many states near a plan, breadth first, and counts the successors that it
// made on the way. It gives up if the states seem to have more successors than can be afforded.
func newNeighbourhood(space search.Space, plan *search.Plan, states int, affordable int64) (n *neighbourhood, generated int64) {
	s, next := slices.Clone(space.Start()), slices.Clone(space.Start())
	near := search.NewRegistry(len(s), 0)
	near.Add(s)
	for _, move := range plan.Moves {
		_ = space.Apply(s, move, next) // it is a step of a plan
		s, next = next, s
		near.Add(s)
	}
	var moves []search.Move
	for id := 0; id < near.Len() && near.Len() < states; id++ {
		s := near.At(id)
		moves, _ = space.Moves(s, moves[:0])
		generated += int64(len(moves))
		if generated*int64(states) > affordable*int64(id+1) {
			return nil, generated
		}
		for _, move := range moves {
			if space.Apply(s, move.ID, next) == nil {
				near.Add(next)
			}
		}
	}
	return &neighbourhood{space, near, min(states, near.Len())}, generated
}
