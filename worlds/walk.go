package worlds

import (
	"context"
	"iter"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file goes through what has been read. Each walk stops short once the
// context has ended, and [read] then returns the context's error.

// each yields the sentences of some lists.
func (r *reader) each(lists ...[]syntax.Sentence) iter.Seq[syntax.Sentence] {
	return func(yield func(syntax.Sentence) bool) {
		for _, list := range lists {
			for _, s := range list {
				if r.ctx.Err() != nil || !yield(s) {
					return
				}
			}
		}
	}
}

// allGoals yields the facts, heads and goals of some lists, each with its sentence.
func (r *reader) allGoals(lists ...[]syntax.Sentence) iter.Seq2[syntax.Sentence, term.Term] {
	return func(yield func(syntax.Sentence, term.Term) bool) {
		for s := range r.each(lists...) {
			whole := s.Term
			if term.IsRule(whole) {
				whole = term.And(term.HeadAndBody(whole))
			}
			for goal := range sld.Goals(whole) {
				if r.ctx.Err() != nil || !yield(s, goal) {
					return
				}
			}
		}
	}
}

// subterms yields some terms and all that is inside them, breadth first.
func subterms(ctx context.Context, terms ...term.Term) iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		var room [16]term.Term // a small term is walked without allocating
		for pending := append(room[:0], terms...); len(pending) > 0 && ctx.Err() == nil && yield(pending[0]); pending = pending[1:] {
			_, args, _ := term.Callable(pending[0])
			pending = append(pending, args...)
		}
	}
}

// functor returns the name and the arity of a term, or the zero Indicator if it is not callable.
func functor(t term.Term) term.Indicator {
	pred, _, _ := term.Callable(t)
	return pred
}
