package search

// A plan can often be improved by a short cut between two of its states. Polish takes
// the states near the plan, finds the cheapest path through those alone, and goes
// on with ever wider neighbourhoods (Nakhost and Müller's plan neighbourhood graph search).

import (
	"context"
	"slices"
)

// A neighbourhood is a space that can be left only from some of its states.
type neighbourhood struct {
	Space
	near *registry
	size int // the first so many of near
}

func (n *neighbourhood) Moves(s State, moves []Move) ([]Move, error) {
	if id, ok := n.near.find(s); !ok || int(id) >= n.size {
		return moves, nil
	}
	return n.Space.Moves(s, moves)
}

// Polish returns a plan that is no dearer, after about so much work.
func Polish(ctx context.Context, space Space, plan *Plan, work int64) *Plan {
	perState := successorWork(space.Start())
	for states := 4 * (len(plan.Moves) + 1); work > 0 && ctx.Err() == nil; {
		n, spent := surround(space, plan, states, work/perState/2)
		if n == nil {
			break
		}
		outcome, _ := Cheapest(ctx, n, nil, plan, Limits{Work: work}) // whatever stops it, it has a plan
		improved := outcome.Plan != plan
		if plan, work = outcome.Plan, work-perState*spent-outcome.Work; n.size < states {
			break // that was the whole space
		} else if !improved {
			states *= 4
		}
	}
	return plan
}

// surround finds so many states near a plan, breadth first, and counts the successors that it
// made on the way. It gives up if the states seem to have more successors than can be afforded.
func surround(space Space, plan *Plan, states int, affordable int64) (n *neighbourhood, generated int64) {
	s, next := slices.Clone(space.Start()), slices.Clone(space.Start())
	near := newRegistry(len(s), 0)
	near.intern(s, tagOf(s))
	for _, move := range plan.Moves {
		_ = space.Apply(s, move, next) // it is a step of a plan
		s, next = next, s
		near.intern(s, tagOf(s))
	}
	var moves []Move
	for id := 0; id < near.count && near.count < states; id++ {
		s := near.state(stateID(id))
		moves, _ = space.Moves(s, moves[:0])
		if generated += int64(len(moves)); generated*int64(states) > affordable*int64(id+1) {
			return nil, generated
		}
		for _, move := range moves {
			if space.Apply(s, move.ID, next) == nil {
				near.intern(next, tagOf(next))
			}
		}
	}
	return &neighbourhood{space, near, min(states, near.count)}, generated
}
