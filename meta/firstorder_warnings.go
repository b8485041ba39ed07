package meta

import (
	"context"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// FirstOrderWarnings is [Theory.Warnings] for a goal that is read as [Theory.FirstOrder] reads it. It warns of
// a predicate, in the goal or in a rule that the goal reaches, which is in no head or constraint and is not declared.
// One that is used both with and without a negation gets no warning, since a proof may go by its two cases.
func (t Theory) FirstOrderWarnings(ctx context.Context, goal syntax.Sentence) ([]*syntax.Error, error) {
	stated, rules := map[term.Indicator]bool{}, map[term.Indicator][]term.Term{}
	maps.Copy(stated, t.program.config.Declared)
	used := map[signedPredicate]bool{}
	use := func(_ term.Term, p signedPredicate) { used[p] = true }
	visitAtoms(ctx, goal.Term, false, use)
	for _, clause := range t.Clauses() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		head, body := term.HeadAndBody(unwrapFormula(clause))
		if head == term.Term(term.False) { // a constraint says something of each of its atoms
			head, body = body, term.True
		}
		visitAtoms(ctx, body, false, use)
		visitAtoms(ctx, head, false, func(_ term.Term, p signedPredicate) {
			stated[p.Indicator] = true
			if body != term.Term(term.True) {
				rules[p.Indicator] = append(rules[p.Indicator], clause)
			}
		})
	}

	warnings, reached := slices.Clone(t.program.warnings), map[term.Indicator]bool{}
	var waiting []term.Term
	check := func(s syntax.Sentence, body term.Term) {
		visitAtoms(ctx, body, false, func(atom term.Term, p signedPredicate) {
			if reached[p.Indicator] {
				return
			}
			reached[p.Indicator], waiting = true, append(waiting, rules[p.Indicator]...)
			if !stated[p.Indicator] && !used[signedPredicate{p.Indicator, !p.negated}] {
				warning := syntax.Errorf(s.PosOf(atom), "%s has no clauses, so nothing is known of it", p.Indicator)
				if len(warnings) < maxHints {
					warning.Hint = nearestStated(p.Indicator, stated)
				}
				warnings = append(warnings, warning)
			}
		})
	}
	check(goal, goal.Term)
	for ; len(waiting) > 0; waiting = waiting[1:] {
		rule := t.program.asWritten(waiting[0])
		_, body := term.HeadAndBody(rule.Term)
		check(rule, body)
	}
	return warnings, ctx.Err()
}

// A signedPredicate is a predicate, and whether it is under an odd number of negations.
type signedPredicate struct {
	term.Indicator
	negated bool
}

// visitAtoms visits the atoms of a formula in Prolog's notation, but for equations, until the context ends.
func visitAtoms(ctx context.Context, formula term.Term, negated bool, visit func(term.Term, signedPredicate)) {
	pred, args, ok := term.Callable(formula)
	if !ok || ctx.Err() != nil {
		return
	}
	switch pred.String() {
	case "true/0", "false/0", "fail/0", "=/2", `\=/2`:
	case `\+/1`, "not/1":
		visitAtoms(ctx, args[0], !negated, visit)
	case ",/2", ";/2":
		visitAtoms(ctx, args[0], negated, visit)
		visitAtoms(ctx, args[1], negated, visit)
	default:
		visit(formula, signedPredicate{pred, negated})
	}
}

// nearestStated names the predicate that may have been meant.
func nearestStated(pred term.Indicator, stated map[term.Indicator]bool) string {
	var names []string
	for other := range stated {
		names = append(names, other.String())
	}
	return syntax.DidYouMean(pred.String(), names, "if that is meant, declare it with :- dynamic "+pred.String()+".")
}
