package pddl

// A PDDL variable ranges over a type wherever it stands. A Prolog variable is
// bound by the goals to its left, and a negation is right only once they have done
// so. This file orders a formula so that the two agree, and enumerates a type only
// as a last resort.
//
// A conjunction is written in rounds. First go the parts whose variables are all
// bound, which only test. Then one part is chosen to bind some more, each new
// variable is tested for its type unless a fact implies it, and the next round begins.
// A disjunction or an existence can bind variables too: it is told which, and
// every branch then binds them all.

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

var (
	atomEqual     = term.NewAtom("=")
	atomDifferent = term.NewAtom(`\=`)
	atomUnequal   = term.NewAtom(`=\=`)
	atomFail      = term.NewAtom("fail")
)

// An objectSet says whether a translation may count on the problem's objects being all that there are.
type objectSet bool

const (
	fixedObjects objectSet = false
	openObjects  objectSet = true
)

// A writer turns the formulas of one scope into goals. It stops short if the task's context ends.
type writer struct {
	*task
	scope     *scope
	objectSet objectSet
	// given has the variables of a rule's head. They count as unbound, which is safe
	// whatever the caller does, but a part that mentions one is likely to be selective.
	given []term.Slot
	// guarding is set for a goal that only serves the guard of a cost, and so is no part of a world's hash.
	guarding bool
}

func (w writer) typeTest(k *kind, v term.Slot) term.Term {
	if w.objectSet == fixedObjects {
		k.inConditions, k.inGuards = k.inConditions || !w.guarding, k.inGuards || w.guarding
	}
	return w.task.typeTest(k, v)
}

// goal returns the goal for a formula. Its answers bind the unbound variables to objects of their types.
// Any other free variable must be bound before it.
func (w writer) goal(f *formula, unbound []term.Slot) term.Term {
	parts := []*formula{f}
	if f.form == conjunction {
		parts = f.parts
	}
	unbound = slices.Clone(unbound)
	var goals []term.Term
	for pending := slices.Clone(parts); ; {
		pending = slices.DeleteFunc(pending, func(part *formula) bool {
			ready := len(unbound) == 0 || len(among(part.free(), unbound)) == 0
			if ready {
				goals = append(goals, w.part(part, nil))
			}
			return ready
		})
		if len(unbound) == 0 || w.ctx.Err() != nil {
			return conjoin(goals)
		}
		var newly []term.Slot
		if i := w.generator(pending, unbound); i < 0 {
			newly = []term.Slot{unbound[0]}
			goals = append(goals, w.typeTest(w.scope.kinds[unbound[0]], unbound[0]))
		} else {
			part := pending[i]
			newly, pending = among(part.free(), unbound), slices.Delete(pending, i, i+1)
			goals = append(goals, w.part(part, newly))
			if part.form == fact || part.form == equality {
				goals = append(goals, w.typeTests(newly, parts)...)
			}
		}
		unbound = slices.DeleteFunc(unbound, func(v term.Slot) bool { return slices.Contains(newly, v) })
	}
}

// part returns the goal for one part of a conjunction, which is to bind some variables.
func (w writer) part(f *formula, unbound []term.Slot) term.Term {
	var goal term.Term
	switch f.form {
	case fact:
		goal = f.atom()
	case equality:
		if f.negated {
			return term.New(atomDifferent, f.args...)
		}
		goal = term.New(atomEqual, f.args...)
	case existence:
		goal = w.goal(f.parts[0], slices.Concat(unbound, f.variables))
	default:
		goal = w.alternatives(f.parts, unbound)
	}
	if f.negated {
		return term.New(term.Not, goal)
	}
	return goal
}

// alternatives returns a disjunction. It is balanced, so that a long one is not deep.
func (w writer) alternatives(parts []*formula, unbound []term.Slot) term.Term {
	switch half := len(parts) / 2; len(parts) {
	case 0:
		return atomFail
	case 1:
		return w.goal(parts[0], unbound)
	default:
		return term.New(term.Semicolon, w.alternatives(parts[:half], unbound), w.alternatives(parts[half:], unbound))
	}
}

// generator returns the index of the best part with which to bind more variables, or -1 if none can.
// An equality is best. Then comes whatever joins with what is bound, and stored facts before the rest.
func (w writer) generator(pending []*formula, unbound []term.Slot) int {
	best, highest := -1, 0
	for i, part := range pending {
		free := part.free()
		open := among(free, unbound)
		switch {
		case part.negated:
			continue
		case part.form == equality && len(open) == 1 && part.args[0] != part.args[1]:
			return i
		case part.form == equality:
			continue
		}
		score := 1
		if len(open) < len(free) || len(among(free, w.given)) > 0 {
			score += 2
		}
		if part.form == fact && part.pred.rules == nil {
			score++
		}
		if score > highest {
			best, highest = i, score
		}
	}
	return best
}

// typeTests returns the tests for some variables that no part of their conjunction implies.
func (w writer) typeTests(variables []term.Slot, parts []*formula) []term.Term {
	var tests []term.Term
	for _, v := range variables {
		if k := w.scope.kinds[v]; !slices.ContainsFunc(parts, func(part *formula) bool { return w.impliesType(part, v, k) }) {
			tests = append(tests, w.typeTest(k, v))
		}
	}
	return tests
}

// impliesType reports whether a formula can hold only if a variable is of a kind.
func (w writer) impliesType(f *formula, v term.Slot, k *kind) bool {
	for i, arg := range f.args {
		if f.negated || arg != term.Term(v) {
			continue
		}
		if f.form == equality && k.has(f.args[1-i]) {
			return true
		}
		if f.form == fact && f.pred.arguments[i].isWithin(k) && (w.objectSet == fixedObjects || f.pred.arguments[i].staysWithin(k)) {
			return true
		}
	}
	return false
}

// conjoin joins goals, some of which may be conjunctions, into one chain.
func conjoin(goals []term.Term) term.Term { return term.And(term.Conjuncts(term.And(goals...))...) }

// among returns the slots that are also in a set.
func among(slots, set []term.Slot) []term.Slot {
	return slices.DeleteFunc(slices.Clone(slots), func(v term.Slot) bool { return !slices.Contains(set, v) })
}
