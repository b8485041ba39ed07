package worlds

import (
	"errors"
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This file chooses between two readings of a scalar, where a person may have meant it otherwise than YAML reads it.

// A parser reads the Prolog text of a scalar.
type parser func(*document.Node) ([]syntax.Sentence, error)

// resolveDoubt reads a scalar as the standard has it, with a warning if the reading
// that a person may have meant is Prolog too, and says something else.
// If only that other reading is Prolog, it is the one that is taken.
func (r *reader) resolveDoubt(n *document.Node, parse parser) ([]syntax.Sentence, error) {
	switch {
	case n.Doubt == nil:
		return parse(n)
	case n.Doubt.Typed == nil:
		return r.resolveDash(n, parse)
	}
	before := r.ops // either reading may declare operators
	typed, typedErr := parse(n.Doubt.Typed)
	typedOps := r.ops
	r.ops = before
	standard, err := parse(n)
	switch {
	case typedErr != nil:
	case err != nil && r.ctx.Err() == nil:
		r.ops = typedOps
		r.warnf(n.Doubt.Warning.Pos, n.Doubt.Warning.Hint,
			"%s; that is no Prolog, so the text is read as it was typed", n.Doubt.Warning.Message)
		return typed, nil
	case !slices.EqualFunc(standard, typed, func(a, b syntax.Sentence) bool { return term.Equal(a.Term, b.Term) }):
		r.Warnings = append(r.Warnings, n.Doubt.Warning)
	}
	return standard, err
}

// resolveDash reads a scalar in which a line starts with a dash. That is a minus, unless
// it leaves the text without sense: then it is the dash of an item that is indented too far.
func (r *reader) resolveDash(n *document.Node, parse parser) ([]syntax.Sentence, error) {
	dash := n.Doubt.Warning
	sentences, err := parse(n)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.Pos.Line == dash.Pos.Line {
		return nil, dash
	}
	compared := false
	for _, goal := range r.allGoals(sentences) {
		pred, args, _ := term.Callable(goal)
		if pred == minus || pred == negative {
			return nil, dash
		}
		compared = compared || isEquality(pred) && subtractsGoal(args[1])
	}
	if compared {
		r.Warnings = append(r.Warnings, dash)
	}
	return sentences, err
}

// subtractsGoal reports whether a term has a minus before something that is neither a variable nor a number.
func subtractsGoal(t term.Term) bool {
	args, ok := term.ArgsOf(t, minus.Name, 2)
	if ok {
		_, _, ok = term.Callable(args[1])
	}
	return ok
}

// isEquality reports whether a predicate compares two terms without evaluating them.
func isEquality(pred term.Indicator) bool {
	return pred.Arity == 2 && slices.Contains([]string{"=", "==", `\=`, `\==`}, pred.Name.String())
}
