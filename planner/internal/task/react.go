package task

import (
	"context"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
)

// MostRounds bounds reactions that neither end nor repeat, such as a counter that counts for ever.
// A search that has met such reactions once will meet them again, and allows only [FewRounds] from then on.
const (
	MostRounds = 1 << 18
	FewRounds  = 1 << 10
)

// A reactor fires reactions in rounds. It finds a cycle as Brent does, by comparing
// each state with the one after the last round that was a power of two.
type reactor struct {
	reactions       []Operator
	atoms           *deriver
	triggers        *index
	rounds          int // the most that it allows
	fired           []int32
	before, earlier search.State
}

func newReactor(t *Task, levels []int32) *reactor {
	triggers := t.triggers()
	return &reactor{reactions: t.Reactions, rounds: MostRounds, atoms: newDeriver(t, levels, triggers), triggers: newIndex(triggers, len(t.Rules))}
}

func (r *reactor) clone() *reactor {
	if r == nil {
		return nil
	}
	return &reactor{reactions: r.reactions, rounds: r.rounds, atoms: r.atoms.clone(), triggers: r.triggers.clone()}
}

// settle changes a state until no reaction does. Reactions that go round in a cycle are an impasse.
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
			return search.ErrImpasse
		case ctx.Err() != nil:
			return ctx.Err()
		case round&(round-1) == 0:
			copy(r.earlier, s)
		}
	}
	r.rounds = FewRounds
	return search.ErrUnknown
}
