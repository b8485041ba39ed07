package condition

// A goal surely binds some variables, only tests others, and may bind the rest, as a disjunction does
// a variable that only one branch mentions. A test has to wait for the goals that may bind its variables too.

import (
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// MayBind returns the variables that a goal does more than test. A nil goal has none.
func (m Modes) MayBind(goal term.Term) Variables {
	open := Variables{}
	if goal == nil {
		return open
	}
	for _, goal := range term.Conjuncts(goal) {
		if left, right, ok := branches(goal); ok {
			maps.Copy(open, m.MayBind(left))
			maps.Copy(open, m.MayBind(right))
			continue
		}
		pred, args, callable := term.Callable(goal)
		if !callable { // whatever it stands for can bind the variables in that
			open.add(goal)
			continue
		}
		how := m.of(pred)
		_, derived := m.derived[pred]
		for i, arg := range args {
			// A rule that tests a compound as a whole can still bind what is in it.
			if _, compound := arg.(*term.Compound); !how.isTested(i) || derived && compound {
				open.add(arg)
			}
		}
	}
	return open
}

// testedBy returns the arguments that a rule tests before anything could have bound them.
func (m Modes) testedBy(head, body term.Term) (tested uint64) {
	_, args, _ := term.Callable(head)
	goals := term.Conjuncts(body)
	for i, arg := range args[:min(len(args), 63)] {
		v, plain := arg.(term.Slot)
		mentions := func(t term.Term) bool { return VariablesOf(t)[v] }
		if !plain || slices.ContainsFunc(args[:i], mentions) || slices.ContainsFunc(args[i+1:], mentions) {
			continue
		}
		if first := slices.IndexFunc(goals, mentions); first >= 0 && !m.MayBind(goals[first])[v] {
			tested |= bit(i)
		}
	}
	return tested
}

// choosesRule reports whether a goal could keep a predicate's rules apart by what is
// bound. Then the test in one of them says nothing about how the predicate may be called.
func choosesRule(goal term.Term) bool {
	pred, _, callable := term.Callable(goal)
	if !callable { // it may stand for such a goal
		return true
	}
	switch pred.String() {
	case "var/1", "nonvar/1", "ground/1", "atom/1", "atomic/1", "number/1", "integer/1", "compound/1", "dif/2":
		return true
	}
	return goal == term.Term(term.Cut)
}
