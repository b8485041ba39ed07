package sld

import (
	"iter"
	"slices"
	"strconv"

	"github.com/cairn/cairn/prover/term"
)

var (
	atomBar     = term.NewAtom("|")
	atomCall    = term.NewAtom("call")
	atomFail    = term.NewAtom("fail")
	atomSoftCut = term.NewAtom("*->")
	atomUnify   = term.NewAtom("=")
)

// Goals yields the leaf goals of a body from the left, looking through control constructs
// and meta-predicates such as findall/3 and maplist/3. A variable is a leaf. Where a
// meta-predicate adds arguments to a goal, [] stands for each of them.
func Goals(body term.Term) iter.Seq[term.Term] {
	return leaves(body, func(pred term.Indicator, args []term.Term) []term.Term {
		if inner := controlArgs(pred, args); inner != nil {
			return inner
		}
		var inner []term.Term
		for i, mode := range metaArguments[pred] {
			if extra, err := strconv.Atoi(string(mode)); err == nil {
				inner = append(inner, extend(args[i], slices.Repeat([]term.Term{term.Nil}, extra)))
			}
		}
		if pred.Name == atomCall && pred.Arity > 0 {
			inner = append(inner, extend(args[0], args[1:]))
		}
		return inner
	})
}

// metaArguments has a character for each argument: for a goal, the number of arguments that it lacks.
var metaArguments = byIndicator(map[string]string{
	"not/1": "0", "tnot/1": "0", "once/1": "0", "ignore/1": "0", "forall/2": "00", "catch/3": "0-0", "^/2": "-0", ":/2": "-0",
	"findall/3": "-0-", "findall/4": "-0--", "bagof/3": "-0-", "setof/3": "-0-", "aggregate_all/3": "-0-", "limit/2": "-0",
	"maplist/2": "1", "maplist/3": "2", "maplist/4": "3", "maplist/5": "4", "foldl/4": "3", "foldl/5": "4",
	"include/3": "1", "exclude/3": "1", "partition/4": "1", "convlist/3": "2", "predsort/3": "3",
})

// leaves walks a body with a stack of its own. A goal for which inside returns nothing is a leaf.
// It stops short in a body that is too large to compile.
func leaves(body term.Term, inside func(term.Indicator, []term.Term) []term.Term) iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		for pending, met := []term.Term{body}, 0; len(pending) > 0 && met <= 2*maxGoals; met++ {
			goal := term.Deref(pending[len(pending)-1])
			pending = pending[:len(pending)-1]
			pred, args, _ := term.Callable(goal)
			inner := inside(pred, args)
			if len(inner) == 0 && !yield(goal) {
				return
			}
			for _, goal := range slices.Backward(inner) {
				pending = append(pending, goal)
			}
		}
	}
}

// controlArgs returns the goals that a control construct connects, or nil for any other goal.
func controlArgs(pred term.Indicator, args []term.Term) []term.Term {
	switch pred.Name {
	case term.Comma, term.Semicolon, term.Arrow, atomSoftCut, atomBar:
		if pred.Arity == 2 {
			return args
		}
	case term.Not:
		if pred.Arity == 1 {
			return args
		}
	}
	return nil
}

// extend adds arguments to a goal. A term that is not callable stays as it is.
func extend(goal term.Term, extra []term.Term) term.Term {
	pred, args, ok := term.Callable(goal)
	if !ok || len(extra) == 0 {
		return goal
	}
	return term.New(pred.Name, slices.Concat(args, extra)...)
}
