package meta

// The tree ends a query at its first answers, and may find those before it comes to
// an effect that Prolog has earlier, as in main :- solve(X), write(X), fail. followed
// by the fact main. This file finds out whether that has happened.

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

const (
	// effectNames are those of the built-ins that write or assert.
	effectNames = "write writeln writeq print write_canonical write_term portray_clause listing nl tab put_char format " +
		"assert asserta assertz retract retractall nb_setval"
	// effectSteps is how far the machine looks for an effect.
	effectSteps = 1 << 24
)

// hasEarlierEffect reports whether Prolog would write or assert before it has limit answers of a goal.
func (t Theory) hasEarlierEffect(ctx context.Context, goal syntax.Sentence, limit int) bool {
	effectful := t.program.effectful()
	for call := range sld.Goals(goal.Term) {
		if pred, _, _ := term.Callable(call); effectful[pred] {
			_, err := t.firstAnswers(ctx, goal, limit, effectSteps)
			return errors.Is(err, sld.ErrEffect)
		}
	}
	return false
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
	names := strings.Fields(effectNames)
	for callee := range callers {
		if !p.defined[callee] && slices.Contains(names, callee.Name.String()) {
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
