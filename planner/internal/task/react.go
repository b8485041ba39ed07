package task

import (
	"context"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
)

// A reactor is [step.Stepper.React] on packed states.
type reactor struct {
	reactions       []Operator
	atoms           *deriver
	triggers        *index
	rounds          int // the limit on rounds, which is lowered once it has been reached
	fired           []int32
	before, earlier search.State
}

func newReactor(t *Task, levels []int32) *reactor {
	triggers := t.triggers()
	return &reactor{reactions: t.Reactions, rounds: step.MaxRounds, atoms: newDeriver(t, levels, triggers), triggers: newIndex(triggers, len(t.Rules))}
}

func (r *reactor) clone() *reactor {
	if r == nil {
		return nil
	}
	return &reactor{reactions: r.reactions, rounds: r.rounds, atoms: r.atoms.clone(), triggers: r.triggers.clone()}
}

// settle changes a state until no reaction does. Its errors are those of [search.Space.Apply].
func (r *reactor) settle(ctx context.Context, s search.State) error {
	r.earlier = append(r.earlier[:0], s...)
	for round := 1; round <= r.rounds; round++ {
		r.before = append(r.before[:0], s...)
		r.fired = r.triggers.match(r.atoms.derive(s), r.fired[:0])
		for _, i := range r.fired {
			r.reactions[i].Effects[0].clear(s)
		}
		for _, i := range r.fired {
			r.reactions[i].Effects[0].set(s)
		}
		switch {
		case slices.Equal(s, r.before):
			return nil
		case slices.Equal(s, r.earlier):
			return search.ErrNoState
		case ctx.Err() != nil:
			return ctx.Err()
		case round&(round-1) == 0:
			copy(r.earlier, s)
		}
	}
	r.rounds = step.FewRounds
	return search.ErrUnknown
}
