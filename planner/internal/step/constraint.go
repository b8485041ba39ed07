package step

import (
	"context"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Breach is a constraint that a state breaks, and the facts and negations from which that follows.
type Breach struct {
	Constraint string
	Because    []term.Term
}

// Broken returns the first constraint that a state breaks, or nil if it is legal.
func (s *Stepper) Broken(ctx context.Context, state meta.Theory) (*Breach, error) {
	i, err := s.FirstBroken(ctx, state)
	if i < 0 {
		return nil, err
	}
	// Taking the least answer makes the breach independent of earlier questions. Beyond this many answers, any will do.
	const enough = 1000
	answers, err := state.AskFirst(ctx, s.Forbidden[i], enough)
	if answers.Len() == 0 {
		return nil, err
	}
	instance := slices.MinFunc(slices.Collect(answers.All()), term.Compare)
	proof, _, err := state.Why(ctx, instance)
	if proof == nil {
		return nil, err
	}
	breach := &Breach{s.Problem.Constraints[i].Name, leaves(proof)}
	if len(breach.Because) == 0 {
		breach.Because = term.Conjuncts(instance)
	}
	return breach, nil
}

// FirstBroken returns the number of the first constraint that a state breaks, or -1.
func (s *Stepper) FirstBroken(ctx context.Context, state meta.Theory) (int, error) {
	i, err := s.anyForbidden(ctx, state)
	if err == nil {
		return i, nil
	}
	if c := s.Problem.Constraints[i]; !meta.IsLimit(err) {
		err = syntax.Errorf(c.Goal.Pos, "in the constraint %q: %w", c.Name, err)
	}
	return -1, err
}

// leaves returns the first of the goals on which a proof rests, from the left, without its tests.
func leaves(proof *meta.Proof) []term.Term {
	var found []term.Term
	met := map[*meta.Proof]bool{}
	for stack := []*meta.Proof{proof}; len(stack) > 0 && len(found) < prover.MaxObstacles; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if met[p] {
			continue
		}
		met[p] = true
		for _, child := range slices.Backward(p.Children) {
			stack = append(stack, child)
		}
		pred, _, _ := term.Callable(p.Goal)
		_, isTest := sld.LookupPrimitive(pred)
		isLeaf := len(p.Children) == 0 || p.Reason == prover.Absent
		if isLeaf && !isTest && !slices.ContainsFunc(found, func(t term.Term) bool { return term.Equal(t, p.Goal) }) {
			found = append(found, p.Goal)
		}
	}
	return found
}
