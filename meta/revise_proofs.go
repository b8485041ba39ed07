package meta

import (
	"cmp"
	"context"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// This file proves the breaches of a constraint at a cost that follows them, and not the facts that the constraint reads.
//
// Reading a proof off the tree takes a walk over the goal's table, and the table of a constraint such as
// at(O, A), at(O, B), A \= B has a node for every fact. So each answer is proved as a goal of its own, whose table is small.

// enoughProofs is the number of proofs that give enough nogoods for one round.
const enoughProofs = 256

// someProofs returns proofs of some answers of a goal. There is an error only if there are none.
func (t Theory) someProofs(ctx context.Context, goal term.Term) ([]*Proof, error) {
	if proofs := t.instanceProofs(ctx, goal); len(proofs) > 0 {
		return proofs, nil
	}
	why, err := t.context.Why(ctx, goal, enoughProofs)
	if len(why.Proofs) > 0 {
		return why.Proofs, nil
	}
	return nil, cmp.Or(err, why.View.Decided())
}

// instanceProofs proves some answers of a goal one by one. It returns nil if one has no proof that is sure to serve the goal itself.
func (t Theory) instanceProofs(ctx context.Context, goal term.Term) (proofs []*Proof) {
	answers, _ := t.AskFirst(ctx, goal, enoughProofs) // the answers that came before an error will do
	for instance := range answers.All() {
		proof, _, _ := t.Why(ctx, instance)
		if proof == nil || slices.ContainsFunc(postorder(proof), testsItsArguments) {
			return nil
		}
		proofs = append(proofs, proof)
		if len(proofs) == enoughProofs {
			break
		}
	}
	return proofs
}

// testsItsArguments reports whether a step of a proof uses a rule that may hold only because its call had values,
// as p(X) :- X \= a, q(X) does. Such a rule gives a variable of its head to a built-in before any call has bound it.
func testsItsArguments(step *Proof) bool {
	if step.Clause == nil {
		return false
	}
	head, body := term.HeadAndBody(step.Clause)
	unbound := slices.Collect(term.Variables(head))
	for _, goal := range term.Conjuncts(body) {
		pred, _, _ := term.Callable(goal)
		for v := range term.Variables(goal) {
			if slices.Contains(unbound, v) && Builtin(pred) {
				return true
			}
			unbound = slices.DeleteFunc(unbound, func(u term.Term) bool { return u == v })
		}
	}
	return false
}
