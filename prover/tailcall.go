package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// This file eliminates tail calls that go down a long list.
//
// In member(X, [_|T]) :- member(X, T), each answer of the last call is an answer of the head as it stands. With a table
// for each tail of the list, an answer would be copied into the tables of all the longer tails: n²/2 answers for n items.
// So such a call is inlined: it gets no table, its resolvent follows the call's clauses as a root would,
// and the answers below it go straight to the table in which the walk began.
//
// Resolvents at a tail call are shared, so a call that is reached in many ways, or in a cycle, is still resolved once.

// longList is the fewest items of a list down which a tail call is inlined. Shorter lists have few answers to copy, and share their tables.
const longList = 16

var atomEquals = term.NewAtom("=")

// markTailCalls finds the steps at which a rule ends by calling its own predicate on the tail of a list.
func (r *rule) markTailCalls() {
	pred, head, _ := term.Callable(r.conclusion)
	for _, s := range r.steps {
		if s.kind != call || s.next.kind != conclude || s.predicate.name != pred {
			continue
		}
		_, args, _ := term.Callable(s.goal)
		s.tailCall = takesTail(head, args) || slices.ContainsFunc(r.steps, func(earlier *step) bool {
			sides, _ := term.ArgsOf(earlier.goal, atomEquals, 2)
			return takesTail(sides, args)
		})
		s.shared = s.shared || s.tailCall
	}
}

// takesTail reports whether one of a call's arguments is the variable in which one of some lists ends.
func takesTail(lists, args []term.Term) bool {
	return slices.ContainsFunc(lists, func(list term.Term) bool {
		items, tail := term.Items(list)
		return len(items) > 0 && !term.IsGround(tail) && slices.Contains(args, tail)
	})
}

// inline has a tail call follow its clauses in its caller's table, and reports whether it may. For that the call must
// differ from the table's goal only in ground arguments, and must pass on the head's other arguments unchanged.
// A call that has a table already takes its answers from there, and a ground goal has no answers to copy.
func (tr *tree) inline(r *resolvent, args []value) bool {
	t, s := r.table, r.step
	if t.rule != nil || !holdsSlots(args) {
		return false
	}
	long := false
	for i, arg := range args {
		if arg.ground() && t.args[i].ground() {
			long = long || hasItems(tr.term(arg), tr.longList)
		} else if arg != t.args[i] || s.args[i] != s.rule.head[i] {
			return false
		}
	}
	if !long || tr.findTable(t.predicate, args) != nil {
		return false
	}
	b := tr.watch(t.predicate, args)
	if b.needsMachine() {
		return false
	}
	r.bucket, r.inlined = b, true
	t.inlines, t.recursive = true, true // an inlined call may lead back to itself
	return true
}

// hasItems reports whether a list has at least n items.
func hasItems(list term.Term, n int) bool {
	for range n {
		cell, ok := term.ArgsOf(list, term.Cons, 2)
		if !ok {
			return false
		}
		list = cell[1]
	}
	return true
}

// enterInlined leaves the computation's rule at its tail call, and starts on another rule whose head it unifies with that call.
func (c *computation) enterInlined(r *rule) bool {
	args := c.instance(c.step.args)
	c.begin(r.first)
	if isSimple(args) {
		return c.match(r.head, args)
	}
	c.thaw()
	_, head, _ := term.Callable(r.conclusion)
	return c.trail.MatchAll(head, c.frame, c.thawTuple(args))
}

// asAnswerOf turns an answer of one call of a walk into the same answer of another, by giving it that call's ground arguments.
func asAnswerOf(goal, answer term.Term) term.Term {
	pred, args, _ := term.Callable(goal)
	_, found, _ := term.Callable(answer)
	args = slices.Clone(args)
	for i, arg := range args {
		if !term.IsGround(arg) {
			args[i] = found[i]
		}
	}
	return term.New(pred.Name, args...)
}
