package meta

// The tree ends a query at its first answers, and may find those before it comes to
// an effect that Prolog has earlier, as in main :- solve(X), write(X), fail. followed
// by the fact main. This file finds out whether that has happened.

import (
	"context"
	"errors"
	"strings"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

const (
	// effectNames are those of the built-ins that write or assert, each between spaces.
	effectNames = " write writeln writeq print write_canonical write_term portray_clause listing nl tab put_char format " +
		"assert asserta assertz retract retractall nb_setval "
	// effectSteps is how far the machine looks for an effect.
	effectSteps = 1 << 24
)

// hasEarlierEffect reports whether Prolog would write or assert before it has limit answers of a goal.
func (t Theory) hasEarlierEffect(ctx context.Context, goal syntax.Sentence, limit int) bool {
	if !t.program.mayHaveEffect(goal.Term) {
		return false
	}
	for _, err := range t.newRun().solve(ctx, t.trial(effectSteps), host{file: t.program.fileTheory, pure: true}, term.Freeze(goal.Term)) {
		limit--
		if err != nil || limit == 0 {
			return errors.Is(err, sld.ErrEffect)
		}
	}
	return false
}

func (p *program) mayHaveEffect(goal term.Term) bool {
	for call := range sld.Goals(goal) {
		if pred, _, _ := term.Callable(call); p.effectful()[pred] || p.isEffect(pred) {
			return true
		}
	}
	return false
}

func (p *program) isEffect(pred term.Indicator) bool {
	return !p.defined[pred] && strings.Contains(effectNames, " "+pred.Name.String()+" ")
}

// findEffectful returns the predicates from which the file's rules lead to a built-in that writes or asserts.
func (p *program) findEffectful() map[term.Indicator]bool {
	callers := map[term.Indicator][]term.Indicator{}
	for _, rule := range p.rules {
		_, body := term.HeadAndBody(rule.Term)
		for call := range sld.Goals(body) {
			callee, _, _ := term.Callable(call)
			callers[callee] = append(callers[callee], term.PredicateOf(rule.Term))
		}
	}
	var pending []term.Indicator
	for callee := range callers {
		if p.isEffect(callee) {
			pending = append(pending, callee)
		}
	}
	effectful := map[term.Indicator]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if !effectful[pending[0]] {
			effectful[pending[0]] = true
			pending = append(pending, callers[pending[0]]...)
		}
	}
	return effectful
}
