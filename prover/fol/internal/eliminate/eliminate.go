// Package eliminate is Stickel's Prolog technology theorem prover: model
// elimination, searched depth first under a growing bound.
//
// It proves a goal as Prolog does, by extension with a clause, except that any
// literal of a clause may be its head. One more rule makes that complete: by
// reduction, a goal is solved if it unifies with the complement of an ancestor.
package eliminate

import (
	"math"
	"slices"
	"sync"

	"github.com/cairn/cairn/prover/fol/internal/logic"
)

// A Strategy is a choice of refinements. The zero value is the prover of the paper's table, which has
// identical-ancestor pruning, the exact-complement and unit cuts, and unit clauses first.
type Strategy struct {
	// Negative starts from every negative clause, and not only from the goal.
	Negative bool
	// ConditionalCut keeps to a solution that instantiates nothing, and refunds its cost.
	ConditionalCut bool
	// Estimates gives up on a clause whose subgoals are sure to cost more than is left.
	Estimates bool
	// ZeroCost charges nothing for subgoals that cannot lead to an endless branch.
	ZeroCost bool
	// Ordering solves first the subgoals with the fewest free variables.
	Ordering bool
	// Regular looks for an identical ancestor again once a goal has been instantiated.
	Regular bool
	// Lemmas solves a goal at once if it has been solved before.
	Lemmas bool
	// Caching remembers failures: of goals, and of what came after their solutions.
	Caching bool
	// ByDepth bounds the length of a branch, and not the number of subgoals.
	ByDepth bool
	// Committed keeps to the first solution of every goal, which is incomplete.
	Committed bool
}

// A Level is one bounded search.
type Level struct {
	// Bound is the number of subgoals that were allowed.
	Bound int
	// Inferences counts the extensions and reductions at this level alone.
	Inferences int64
}

// A Deepening hands out the bounds of iterative deepening. Several searches can share one, and then take levels in parallel.
type Deepening struct {
	// Min is the first bound, Max is the last if it is positive, and Increment is the least step.
	Min, Max, Increment int

	mu       sync.Mutex
	next     int
	finished bool // the last bound has been handed out
	levels   []Level
}

// take returns the next bound that is at least the given one, if there is any.
func (d *Deepening) take(least int) (int, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	bound := max(d.next, d.Min, least)
	if d.Max > 0 && bound >= d.Max {
		if d.finished || least > d.Max {
			return 0, false
		}
		bound, d.finished = d.Max, true // the last bound is searched even if the increment would step over it
	}
	d.next = bound + max(d.Increment, 1)
	return bound, true
}

func (d *Deepening) record(level Level) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.levels = append(d.levels, level)
}

// Levels returns the levels that were searched, in order of their bounds.
func (d *Deepening) Levels() []Level {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.SortedStableFunc(slices.Values(d.levels), func(a, b Level) int { return a.Bound - b.Bound })
}

// A Refutation is the empty clause, and the size of the tree of goals that gave it.
type Refutation struct {
	*logic.Clause
	// Goals counts the literals of the first clause, and Subgoals all those below them.
	Goals, Subgoals int
}

// Refute passes refutations to found for as long as it returns true.
// It reports whether the search was complete and came to its end, so that there are no others.
func (st Strategy) Refute(problem logic.Problem, bounds *Deepening, meter *logic.Meter, found func(Refutation) bool) bool {
	clauses := slices.Concat(problem.Clauses, logic.EqualityAxioms(problem.Clauses, meter))
	program, ok := compile(clauses, problem.Distinct, st, meter)
	if !ok || meter.Stopped() {
		return false
	}
	s := &search{Strategy: st, program: program, meter: meter, found: found, ancestors: make([]*goal, len(program.rules))}
	s.lemmas, s.failures = map[uint64]*logic.Clause{}, map[uint64]int{}

	// Any contradiction has a negative clause in it, but it need not involve the goal.
	starts, others := startingPoints(problem, st.Negative)
	for least := 0; ; {
		bound, ok := bounds.take(least)
		if !ok {
			return false
		}
		before := meter.Inferences
		ended := s.level(starts, bound)
		if ended && s.excess == math.MaxInt && others != nil {
			starts, others = append(starts, others...), nil
			ended = s.level(starts, bound)
		}
		bounds.record(Level{bound, meter.Inferences - before})
		if !ended || s.excess == math.MaxInt {
			return ended && !st.Committed
		}
		least = bound + s.excess // the levels between would only repeat this one
	}
}

// startingPoints returns the clauses to start from, and the negative ones that are not among them.
func startingPoints(problem logic.Problem, everyNegative bool) (starts, others []*logic.Clause) {
	negativeGoal := slices.ContainsFunc(problem.Clauses, func(c *logic.Clause) bool { return c.IsGoal() && c.Positives() == 0 })
	for _, c := range problem.Clauses {
		switch negative := c.Positives() == 0; {
		case c.IsGoal() && (negative || !negativeGoal && !everyNegative):
			starts = append(starts, c)
		case negative:
			others = append(others, c)
		}
	}
	if len(problem.Distinct.Groups) > 0 {
		others = append(others, distinctStart())
	}
	if everyNegative {
		return append(starts, others...), nil
	}
	return starts, others
}
