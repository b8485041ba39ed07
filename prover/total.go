package prover

import (
	"errors"
	"math"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file keeps counts and sums up to date by their changes.
//
// The goals aggregate_all(count, G, N) and aggregate_all(sum(E), G, S) are opaque steps, which the machine would
// redo whole. If G's table has just one answer for each of the machine's solutions, the step instead reads that table's
// delta log from where it left off. Whenever the result or the error might differ from the machine's, the machine runs.
//
// A single call has a table anyway. A conjunction's table is a join, which takes memory that the machine
// does not need. So it is grown only when the step is redone in another context, and only if the machine found it small.

// A total is what a count or a sum keeps between runs of its step.
type total struct {
	// The sum is that of the answers of callee, up to the cursor. A callee of nil says that the machine gave the last result.
	callee *table
	cursor cursor
	sum    int64
	// magnitude is the sum of the addends' absolute values. While it fits an integer, no order of adding overflows.
	magnitude int64

	// joinAfter is the value of tree.moves after which a conjunction may have a table.
	joinAfter uint64
}

// A join gets a table only if it is expected to take at most one joinShare-th of the tree's memory.
const joinShare = 8

var (
	atomCount = term.NewAtom("count")
	atomSum   = term.NewAtom("sum")
	atomIs    = term.NewAtom("is")
)

// An aggregate is a count or a sum that may be read off a table.
type aggregate struct {
	goal   term.Term // it is frozen
	addend term.Term // it has the slots of goal, and is nil for a count
	join   bool      // the goal is more than a single call
}

// solveOrTotal gives an opaque step its answers, by their changes if it can and otherwise on the machine.
func (run *opaqueRun) solveOrTotal() error {
	tr, t := run.tree, run.table
	a, ok := run.aggregate()
	if !ok {
		t.total = nil
		return run.solvePastLoops()
	}
	if t.total == nil {
		t.total = &total{joinAfter: math.MaxUint64}
	}
	if !a.join || tr.moves > t.total.joinAfter {
		if done, err := run.readTotal(a); done || err != nil {
			return err
		}
	}
	*t.total = total{joinAfter: math.MaxUint64}
	err := run.solvePastLoops()
	if err == nil && run.consumed*(nodeSize+resolventSize+edgeSize) <= tr.Memory/joinShare {
		t.total.joinAfter = tr.moves
	}
	return err
}

// aggregate takes the step's goal apart, if it is a count or a sum over calls of the theory's predicates, primitives and their negations.
func (run *opaqueRun) aggregate() (a aggregate, ok bool) {
	tr := run.tree
	pred, args, _ := term.Callable(tr.goalOf(run.table))
	if pred != (term.Indicator{Name: atomAggregateAll, Arity: 3}) || !tr.keepsTotals || tr.fluents != nil ||
		!tr.predicate(pred).fromLibrary() || tr.Host != nil && tr.Host(pred) != nil {
		return a, false
	}
	if summed, isSum := term.ArgsOf(args[0], atomSum, 1); isSum {
		_, both, _ := term.Callable(term.Freeze(term.New(term.Comma, args[1], summed[0])))
		a.goal, a.addend = both[0], both[1]
	} else if args[0] == term.Term(atomCount) {
		a.goal = term.Freeze(args[1])
	}
	if a.goal == nil || term.Slots(a.addend) > term.Slots(a.goal) {
		return a, false
	}
	rewritten := run.onTree(a.goal, 0)
	for _, conjunct := range term.Conjuncts(rewritten) {
		pred, args, _ := term.Callable(conjunct)
		// The machine leaves a negated conjunction at its first solution, and so may miss an error that the tree would meet.
		if negated, isNegation := tr.negation(pred, args); isNegation {
			pred, _, _ = term.Callable(negated)
		}
		if _, primitive := sld.LookupPrimitive(pred); !primitive && pred != (term.Indicator{Name: atomTree, Arity: 1}) {
			return a, false
		}
	}
	_, single := term.ArgsOf(rewritten, atomTree, 1)
	a.join = !single
	return a, true
}

// readTotal completes the table of an aggregate's goal, and gives the step its answer. It reports false if the machine must do that.
func (run *opaqueRun) readTotal(a aggregate) (done bool, err error) {
	tr, t := run.tree, run.table
	tr.hasJoins = tr.hasJoins || a.join
	callee, err := run.evaluate(a.goal)
	switch {
	case err != nil && a.join && !errors.Is(err, errSpent) && tr.ctx.Err() == nil:
		// The machine may come to another error first. It runs in the next round, since this one has left tables open.
		t.total.joinAfter, run.thrown = tr.moves, nil
		return false, errAgain
	case err != nil:
		return false, err
	case callee.state == open && callee.low == unfinished:
		return false, errUnfinished
	case callee.state == open || !countable(callee):
		return false, nil
	}
	result := int64(callee.answers.count)
	if a.addend != nil {
		if !tr.catchUp(t.total, callee, a.addend) {
			return false, nil
		}
		result = t.total.sum
	}
	t.total.callee = callee
	run.depend(callee, nil)
	instance := tr.trail.Thaw(t.goal)
	if _, args, _ := term.Callable(instance); tr.trail.Unify(args[2], term.Int(result)) {
		answer, _ := tr.factor(t, instance)
		run.link(tr.graftAnswer(t, answer))
	}
	return true, nil
}

// countable reports whether a complete table has one true answer for each solution that the machine would find.
// In a join, two solutions are one answer if they differ only in how general an answer of a call was, and the
// machine refuses a call with an undefined answer even if no solution comes of it.
func countable(t *table) bool {
	return t.undefined == 0 && (t.rule == nil || !t.tookVariables && !t.inNegativeLoop)
}

// outdated reports whether a total rests on a table that can no longer be counted, although its answers may be the same.
func (s *total) outdated() bool { return s != nil && s.callee != nil && !countable(s.callee) }

// catchUp brings a sum up to date with a table. It reports false at an addend that is not an integer, or if the sum might overflow.
func (tr *tree) catchUp(s *total, callee *table, addend term.Term) bool {
	log := &callee.answers
	at, afresh := log.resume(s.cursor)
	if afresh || s.callee != callee {
		tr.trim(log)
		at, s.sum, s.magnitude = 0, 0, 0
	}
	for _, entry := range log.entries[at:] {
		tr.work.Switches++ // an entry counts as the edge that a resolvent would switch for it
		n, ok := tr.addendOf(tr.node(max(entry, -entry)), addend)
		size := max(n, -n)
		switch {
		case !ok || size < 0 || entry > 0 && size > math.MaxInt64-s.magnitude:
			return false
		case entry > 0:
			s.sum, s.magnitude = s.sum+n, s.magnitude+size
		default:
			s.sum, s.magnitude = s.sum-n, s.magnitude-size
		}
	}
	s.cursor = log.end()
	return true
}

// addendOf returns the value of an expression in an answer, if that is an integer.
func (tr *tree) addendOf(answer *node, addend term.Term) (int64, bool) {
	var room [8]term.Term
	value := instantiate(addend, tr.termsOf(room[:0], tr.tupleOf(answer)))
	if _, isInt := value.(term.Int); !isInt && term.IsGround(value) {
		is, _ := sld.LookupPrimitive(term.Indicator{Name: atomIs, Arity: 2})
		result := tr.trail.NewVar()
		_, _ = is(&tr.trail, []term.Term{result, value}) // an error leaves the result unbound, and is the machine's to report
		value = term.Deref(result)
	}
	n, ok := value.(term.Int)
	return int64(n), ok
}
