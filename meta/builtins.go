package meta

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// A host gives the depth-first machine the predicates of the meta level.
type host struct {
	file func() (Theory, error)
	// pure is set for the tree's opaque steps, within which nothing may write or assert.
	pure bool
}

type solutions = iter.Seq2[term.Term, error]

// A call is a frozen goal of one of the meta level's built-ins.
type call struct {
	pred term.Indicator
	args []term.Term
}

type builtin func(context.Context, call) solutions

// Builtin reports whether a predicate has a meaning in every theory, without clauses.
func Builtin(pred term.Indicator) bool { return sld.Builtin(pred) || host{}.lookup(pred) != nil }

// lookup returns the built-in for a predicate, or nil.
func (h host) lookup(pred term.Indicator) sld.Foreign {
	run := h.builtin(pred.String())
	if run == nil {
		return nil
	}
	return func(ctx context.Context, goal term.Term) solutions {
		_, args, _ := term.Callable(goal)
		return run(ctx, call{pred, args})
	}
}

func (h host) builtin(indicator string) builtin {
	switch indicator {
	case "theory/1":
		return h.fromFile(func(t Theory) Theory { return t })
	case "empty_theory/1":
		return h.fromFile(Theory.Empty)
	case "add/3":
		return deriving(func(t Theory, args []term.Term) (Theory, error) { return t.Add(args[1]) })
	case "delete/3":
		return orFromList(deriving(func(t Theory, args []term.Term) (Theory, error) { return t.Delete(args[1]) }))
	case "replace/4":
		return deriving(func(t Theory, args []term.Term) (Theory, error) { return t.Replace(args[1:2], args[2:3]) })
	case "demo/2", "demo/3":
		return onTheory(h.demo)
	case "revise/4":
		return onTheory(revise)
	case "entails/3":
		return onTheory(entails)
	case "resolutions/2":
		return h.resolutions
	}
	return nil
}

func (h host) fromFile(derive func(Theory) Theory) builtin {
	return func(_ context.Context, c call) solutions {
		t, err := h.file()
		if err != nil {
			return failWith(err)
		}
		return c.result(nil, derive(t))
	}
}

// onTheory makes a built-in whose first argument must be a theory.
func onTheory(run func(context.Context, call, Theory) solutions) builtin {
	return func(ctx context.Context, c call) solutions {
		if t, ok := c.args[0].(Theory); ok {
			return run(ctx, c, t)
		}
		return failWith(c.typeError("theory", c.args[0]))
	}
}

// deriving makes a built-in that leads from the theory in its first argument to that in its last.
func deriving(derive func(Theory, []term.Term) (Theory, error)) builtin {
	return onTheory(func(_ context.Context, c call, t Theory) solutions {
		next, err := derive(t, c.args)
		return c.result(err, next)
	})
}

// orFromList leaves a call on a list to the library, which has a delete/3 too.
func orFromList(run builtin) builtin {
	return func(ctx context.Context, c call) solutions {
		if _, tail := term.Items(c.args[0]); tail == term.Term(term.Nil) {
			return sld.Solve(ctx, sld.Config{Program: sld.NewDatabase(nil, nil), Pure: true}, term.New(c.pred.Name, c.args...))
		}
		return run(ctx, c)
	}
}

// demo is demo/2 and demo/3, by which the depth-first machine takes answers from the tree.
func (h host) demo(ctx context.Context, c call, t Theory) solutions {
	goal := c.args[1]
	if _, _, ok := term.Callable(goal); !ok {
		return failWith(c.typeError("callable", goal))
	}
	if c.pred.Arity == 3 {
		return t.demonstrateWithProofs(ctx, c, goal)
	}
	fallback := t.Solve(ctx, goal)
	if h.pure {
		fallback = failWith(sld.ErrEffect)
	}
	return func(yield func(term.Term, error) bool) {
		t.demonstrate(ctx, goal, fallback)(func(answer term.Term, err error) bool {
			if answer != nil {
				answer = term.New(c.pred.Name, t, answer)
			}
			return yield(answer, err)
		})
	}
}

// demonstrate gives the machine a goal's answers from the tree. If the goal turns
// out to write or assert, which it cannot do there, it gives the fallback instead.
func (t Theory) demonstrate(ctx context.Context, goal term.Term, fallback solutions) solutions {
	return func(yield func(term.Term, error) bool) {
		for b, err := range t.batches(ctx, goal) {
			if errors.Is(err, sld.ErrEffect) {
				fallback(yield)
				return
			}
			for i, answer := range b.answers {
				if b.last && err == nil && i == len(b.answers)-1 {
					yield(answer, io.EOF)
				} else if !yield(answer, nil) {
					return
				}
			}
			if err != nil {
				yield(nil, err)
			}
		}
	}
}

func (t Theory) demonstrateWithProofs(ctx context.Context, c call, goal term.Term) solutions {
	return func(yield func(term.Term, error) bool) {
		var seen term.Index
		for want := 1; ; want = 2*seen.Len() + 1 {
			why, err := t.explain(ctx, goal, want, true)
			for _, proof := range sortedProofs(why.Proofs) {
				if seen.Add(proof.Goal) && !yield(term.New(c.pred.Name, t, proof.Goal, proofTerm(proof)), nil) {
					return
				}
			}
			if err := cmp.Or(err, why.View.Decided()); err != nil {
				yield(nil, err)
				return
			}
			if why.View.Complete() {
				return
			}
		}
	}
}

// revise is revise(Theory, Candidates, Culprits, Revised).
func revise(ctx context.Context, c call, t Theory) solutions {
	candidates, tail := term.Items(c.args[1])
	if tail != term.Term(term.Nil) {
		return failWith(c.typeError("list", c.args[1]))
	}
	revised, culprits, err := t.Revise(ctx, candidates)
	if errors.Is(err, ErrInconsistent) {
		return fail
	}
	return c.result(err, term.List(culprits...), revised)
}

// resolutions runs a goal once in the file's theory, and counts the work. That depends
// on what was asked before, so like output it is an effect, and never kept on the tree.
func (h host) resolutions(ctx context.Context, c call) solutions {
	t, err := h.file()
	if h.pure {
		err = sld.ErrEffect
	}
	if err != nil {
		return failWith(err)
	}
	before := t.Stats().Resolutions
	for solution, err := range t.Solve(ctx, c.args[0]) {
		return c.result(err, solution, term.Int(t.Stats().Resolutions-before))
	}
	return fail
}

// result gives the one solution of a call, in which its last arguments have the given values.
func (c call) result(err error, values ...term.Term) solutions {
	if err != nil {
		return failWith(err)
	}
	inputs := c.args[:len(c.args)-len(values)]
	solution := term.New(c.pred.Name, slices.Concat(inputs, values)...)
	return func(yield func(term.Term, error) bool) { yield(solution, io.EOF) }
}

func fail(func(term.Term, error) bool) {}

func failWith(err error) solutions {
	return func(yield func(term.Term, error) bool) { yield(nil, err) }
}

func (c call) typeError(expected string, culprit term.Term) error {
	formal := term.New(term.NewAtom("type_error"), term.NewAtom(expected), culprit)
	if _, unbound := culprit.(term.Slot); unbound {
		formal = term.NewAtom("instantiation_error")
	}
	where := term.New(term.NewAtom("/"), c.pred.Name, term.Int(c.pred.Arity))
	where = term.New(term.NewAtom("context"), where, term.Slot(term.Slots(formal)))
	return &sld.Exception{Ball: term.Freeze(term.New(term.NewAtom("error"), formal, where))}
}
