package planner

// Reactions that go round in a cycle are an error, so no plan has a step that sets them
// off. Whether a search comes across such a step is chance. So every search passes it
// by, and the cycle is reported if there turns out to be no plan without it.
// A search also passes by a step whose reactions outlast the limit, but then proves less.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

var errEndless = fmt.Errorf("%w: the reactions have not ended after %d rounds", meta.ErrLimit, task.MostRounds)

// React fires the reactions in rounds, all that apply together, until nothing changes.
// It is an error if they go round in a cycle. It does not look at the constraints.
func (s *Stepper) React(ctx context.Context, state meta.Theory) (meta.Theory, error) {
	return s.react(ctx, state, task.MostRounds)
}

func (s *Stepper) react(ctx context.Context, state meta.Theory, rounds int) (meta.Theory, error) {
	if len(s.reactions) == 0 {
		return state, nil
	}
	now, earlier := state, state // earlier is from the last round that was a power of two
	for round := 1; round <= rounds; round++ {
		var c change
		for i := range s.reactions {
			if err := s.reactions[i].gather(ctx, now, nil, &c); err != nil {
				return state, err
			}
		}
		next, err := now.Replace(c.delete, c.add)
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
	return state, errEndless
}

const cycleHint = `give a reaction a "when" that its own effects make false, and let no other undo them`

// cycle reports one round of a cycle, at a reaction that has a part in it.
func (s *Stepper) cycle(ctx context.Context, from, to meta.Theory) error {
	gone, come := from.Diff(to)
	clause := append(come, gone...)[0]
	isClause := func(t term.Term) bool { return term.Equal(t, clause) }
	i := slices.IndexFunc(s.reactions, func(r schema) bool {
		var c change
		return r.gather(ctx, from, nil, &c) == nil && slices.ContainsFunc(append(c.add, c.delete...), isClause)
	})
	return s.reactions[max(i, 0)].errorf(cycleHint, "the reactions go round in a cycle, in which %s comes and goes", syntax.Format(clause))
}

func isCycle(err error) bool {
	fault, ok := errors.AsType[*syntax.Error](err)
	return ok && fault.Hint == cycleHint
}

// blameCycle returns the error of a cycle that a problem with no plan runs into, if one is known or soon found.
func (r *run) blameCycle(ctx context.Context) error {
	if r.impasse == nil && len(r.reactions) > 0 {
		if open, err := r.open(ctx); err == nil { // whatever stops this search, there is still no plan
			outcome, _ := search.Cheapest(ctx, open, nil, nil, search.Limits{Memory: r.Memory, Work: 2 * search.Moment})
			r.impasse = stepsOf(open, outcome.Impasse)
		}
	}
	if r.impasse == nil {
		return nil
	}
	_, err := r.Validate(ctx, r.start, r.impasse)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && isCycle(err) {
		fault.Message += ", after " + syntax.Writer{MaxBytes: 200}.Format(term.And(r.impasse...))
	}
	return err
}
