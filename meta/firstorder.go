package meta

import (
	"context"
	"fmt"
	"slices"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file reads a theory classically, for the first-order prover. No other file of the package imports that prover.
// This one must: Theory.FirstOrder returns its Problem, and entails/3 works in a program that imports meta alone.

// atomClassical wraps a head that Prolog does not allow, as in classical((a ; b)) :- c.
var atomClassical = term.NewAtom("classical")

// WithClassical lets the head of a clause be a disjunction or a negation. Such a head is wrapped in classical/1.
func WithClassical() Option { return func(s *settings) { s.classical = true } }

func isCompoundFormula(head term.Term) bool {
	pred, _, _ := term.Callable(head)
	return slices.Contains([]string{";/2", `\+/1`, "not/1"}, pred.String())
}

func wrapFormula(sentence term.Term) term.Term {
	head, body := term.HeadAndBody(sentence)
	if !isCompoundFormula(head) {
		return sentence
	}
	return term.New(term.Neck, term.New(atomClassical, head), body)
}

func unwrapFormula(clause term.Term) term.Term {
	head, body := term.HeadAndBody(clause)
	if formula, ok := term.ArgsOf(head, atomClassical, 1); ok && isCompoundFormula(formula[0]) {
		return term.New(term.Neck, formula[0], body)
	}
	return clause
}

// FirstOrder returns the problem of whether some instance of a goal follows from the theory in
// classical logic, for [fol.Prove]. Constraints count, as do the heads that classical/1
// wraps, and what cannot be proved is not thereby false.
// See [fol.FromProlog] for how clauses are read.
func (t Theory) FirstOrder(goal syntax.Sentence) (fol.Problem, error) {
	return t.FirstOrderContext(context.Background(), goal)
}

// FirstOrderContext is [Theory.FirstOrder], but stops with the error of its context when that ends.
func (t Theory) FirstOrderContext(ctx context.Context, goal syntax.Sentence) (fol.Problem, error) {
	clauses := t.Clauses()
	for i, clause := range clauses {
		if err := ctx.Err(); err != nil {
			return fol.Problem{}, err
		}
		clauses[i] = unwrapFormula(clause)
	}
	return fol.FromPrologContext(ctx, clauses, goal)
}

// entailsEffort is how many inferences each strategy may make for one call of entails/3.
const entailsEffort = 1_000_000

// entails is entails(Theory, Goal, Instances). It runs on one core, so it always gives the same answer.
func entails(ctx context.Context, c call, t Theory) solutions {
	goal := syntax.Sentence{Term: c.args[1]}
	if _, _, ok := term.Callable(goal.Term); !ok {
		return failWith(c.typeError("callable", goal.Term))
	}
	for slot := range term.Slots(goal.Term) {
		goal.Variables = append(goal.Variables, fmt.Sprint("X", slot))
	}
	problem, err := t.FirstOrderContext(ctx, goal)
	if err != nil {
		return failWith(err)
	}
	result, err := fol.Prove(ctx, problem, fol.Options{Cores: 1, Inferences: entailsEffort})
	switch {
	case err != nil:
		return failWith(err)
	case result.Status == fol.CounterSatisfiable:
		return fail
	case ctx.Err() != nil:
		return failWith(ctx.Err())
	case result.Status != fol.Theorem:
		return failWith(fmt.Errorf("%w: entails/3 found neither a proof nor that there is none", ErrLimit))
	}
	// The instances have variables of their own, beyond those of the call.
	offset := term.Slot(max(term.Slots(goal.Term), term.Slots(c.args[2])))
	var instances []term.Term
	for _, row := range result.Proofs[0].Answer {
		instances = append(instances, term.Substitute(goal.Term, func(v term.Term) term.Term {
			if i := slices.Index(result.Variables, goal.Variables[v.(term.Slot)]); i >= 0 {
				return term.Substitute(row[i], func(w term.Term) term.Term { return w.(term.Slot) + offset })
			}
			return v
		}))
	}
	if len(result.Variables) == 0 {
		instances = append(instances, goal.Term)
	}
	return c.result(nil, term.List(instances...))
}
