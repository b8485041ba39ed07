package step

import (
	"context"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

var atomDoing = term.NewAtom("doing")

// Together returns the state after some steps that are taken at once, during which doing(Step) holds for each.
func (s *Stepper) Together(ctx context.Context, state meta.Theory, steps ...term.Term) (meta.Theory, error) {
	var doing []term.Term
	for _, step := range steps {
		if fact := term.New(atomDoing, step); term.IsGround(step) && !state.Has(fact) {
			doing = append(doing, fact)
		}
	}
	meanwhile, err := state.Add(doing...)
	if err != nil || len(steps) == 0 {
		return state, err
	}
	var c Change
	for _, step := range steps {
		a, b, err := s.lookUp(step)
		if err == nil {
			_, err = a.checkCondition(ctx, meanwhile, step, b)
		}
		if err == nil {
			err = a.gather(ctx, meanwhile, b, &c)
		}
		if err != nil {
			return state, err
		}
	}
	next, err := meanwhile.Replace(c.Delete, c.Add)
	if err == nil {
		next, err = s.React(ctx, next, MaxRounds)
	}
	if err == nil {
		err = s.checkConstraints(ctx, next, term.And(steps...))
	}
	if err == nil { // a world may have a doing/1 of its own, which an effect adds
		next, err = next.Delete(slices.DeleteFunc(doing, c.adds)...)
	}
	if err == nil {
		err = s.checkConstraints(ctx, next, term.And(steps...))
	}
	if err != nil {
		return state, err
	}
	return next, nil
}

func (c *Change) adds(clause term.Term) bool {
	return slices.ContainsFunc(c.Add, func(t term.Term) bool { return term.Equal(t, clause) })
}
