package step

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// MaxRounds bounds reactions that neither end nor repeat, such as a counter that counts for ever.
// A search that has met such reactions once will meet them again, and allows only FewRounds from then on.
const (
	MaxRounds = 1 << 18
	FewRounds = 1 << 10
)

// ErrEndless is the limit of reactions that have used up their rounds.
var ErrEndless = fmt.Errorf("%w: the reactions have not ended after %d rounds", meta.ErrLimit, MaxRounds)

// React fires the reactions in rounds, all that apply together, until nothing changes.
// It finds a cycle by Brent's method: each state is compared with the one saved after round 1, 2, 4, 8 and so on.
func (s *Stepper) React(ctx context.Context, state meta.Theory, rounds int) (meta.Theory, error) {
	if len(s.reactions) == 0 {
		return state, nil
	}
	now, earlier := state, state
	for round := 1; round <= rounds; round++ {
		next, err := s.round(ctx, now)
		switch {
		case err != nil:
			return state, err
		case next == now:
			return now, nil
		case next == earlier:
			return state, s.cycle(ctx, now, next)
		case ctx.Err() != nil:
			return state, ctx.Err()
		case round&(round-1) == 0:
			earlier = next
		}
		now = next
	}
	return state, ErrEndless
}

// round fires each reaction once for each of its answers.
func (s *Stepper) round(ctx context.Context, state meta.Theory) (meta.Theory, error) {
	if m := s.recall(state); m != nil {
		defer m.mu.Unlock()
		if next, err := m.reactor.round(ctx, state); err == nil || meta.IsLimit(err) { // a fault is found again below, and placed
			return next, err
		}
	}
	var c Change
	for i := range s.reactions {
		if err := s.reactions[i].gather(ctx, state, nil, &c); err != nil {
			return state, err
		}
	}
	return state.Replace(c.Delete, c.Add)
}

const cycleHint = `give a reaction a "when" that its own effects make false, and let no other undo them`

// cycle reports one round of a cycle, at a reaction that has a part in it.
func (s *Stepper) cycle(ctx context.Context, from, to meta.Theory) error {
	gone, come := from.Diff(to)
	clause := append(come, gone...)[0]
	isClause := func(t term.Term) bool { return term.Equal(t, clause) }
	i := slices.IndexFunc(s.reactions, func(r schema) bool {
		var c Change
		return r.gather(ctx, from, nil, &c) == nil && slices.ContainsFunc(append(c.Add, c.Delete...), isClause)
	})
	return s.reactions[max(i, 0)].errorf(cycleHint, "the reactions go round in a cycle, in which %s comes and goes", syntax.Format(clause))
}

// IsCycle reports whether an error is that of reactions which go round in a cycle.
func IsCycle(err error) bool {
	fault, ok := errors.AsType[*syntax.Error](err)
	return ok && fault.Hint == cycleHint
}
