package step

import (
	"cmp"
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// Holds reports whether a goal has an answer.
func Holds(ctx context.Context, state meta.Theory, goal term.Term) (bool, error) {
	if term.IsGround(goal) {
		goal = residue(state, goal)
		if goal == nil {
			return true, nil
		}
	}
	i, err := state.Any(ctx, goal)
	return i == 0 && err == nil, err
}

// residue returns what is left to ask of a ground goal, or nil if it is a fact or a test that passes.
// A long plan has hundreds of thousands of those, each asked once, and none is worth a table on the tree.
func residue(state meta.Theory, goal term.Term) term.Term {
	if either, ok := term.ArgsOf(goal, term.Semicolon, 2); ok {
		if passed, known := runTest(either[0]); passed {
			return nil
		} else if _, _, callable := term.Callable(either[1]); known && callable && either[1] != term.Term(term.False) {
			return residue(state, either[1])
		}
	}
	if passed, _ := runTest(goal); passed || state.Has(goal) {
		return nil
	}
	return goal
}

// runTest runs a ground goal, if it is a primitive that raises no error.
func runTest(goal term.Term) (passed, known bool) {
	pred, args, _ := term.Callable(goal)
	test, ok := sld.LookupPrimitive(pred)
	if !ok {
		return false, false
	}
	passed, err := test(new(term.Trail), args)
	return passed && err == nil, err == nil
}

// each calls visit with a binding extended by each answer of a goal. A nil goal is true.
func each(ctx context.Context, state meta.Theory, goal term.Term, b binding, visit func(binding) error) error {
	if goal == nil {
		return visit(b)
	}
	answers, err := state.Ask(ctx, b.fill(goal))
	if err := cmp.Or(err, answers.Decided()); err != nil {
		return err
	}
	for answer := range answers.All() {
		extended, _ := b.with(goal, answer)
		if err := visit(extended); err != nil {
			return err
		}
	}
	return nil
}
