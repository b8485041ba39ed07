package condition

// What an action's condition means is what it says of a given step, with the variables of
// the name bound. A search asks it with those unbound, to list the steps. In pure logic that
// comes to the same. With a cut, once/1 or a test such as atom(B) it need not: the list
// may lack steps that are possible, and then "no plan" and "optimal" would be false.
//
// So a lister takes an order of the goals only if it can show that the order makes no
// difference. If none will do, it first draws candidates from a weaker condition that is
// pure, and then tests each as a given step is tested. Failing that too, it says so.

import (
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A Lister turns conditions into goals that list their steps. It is not safe for concurrent use.
type Lister struct {
	modes Modes
	rules map[term.Indicator][]term.Term
	facts func(term.Indicator) (all []term.Term, fixed bool)

	summaries map[call]summary
	unsettled []call // those whose summaries are still guesses
}

// NewLister is given every clause that a state can have, other than ground facts. The function
// facts, which is seldom needed, returns a predicate's ground facts and whether actions leave it alone.
func NewLister(modes Modes, rules []term.Term, facts func(term.Indicator) (all []term.Term, fixed bool)) *Lister {
	l := &Lister{modes: modes, rules: map[term.Indicator][]term.Term{}, facts: facts, summaries: map[call]summary{}}
	for _, rule := range rules {
		pred := term.PredicateOf(rule)
		l.rules[pred] = append(l.rules[pred], rule)
	}
	return l
}

// A Listing is a conjunction whose answers are the steps of an action.
type Listing struct {
	Goals []term.Term
	// Named is set if every answer is sure to bind all the variables of the name.
	Named bool
	// Doubt, unless it is nil, is a goal because of which some steps may be missing.
	Doubt term.Term
}

// List returns the listing of a condition, given the variables of its action's name.
// It may use slots from spare upwards. The condition and the sizes may be nil.
func (l *Lister) List(condition term.Term, named Variables, spare int, sizes *Cardinalities) Listing {
	forStep, forListing := l.modes.Order(condition, named, nil), l.modes.Order(condition, nil, nil)
	orders := [][]term.Term{forListing, forStep}
	if sizes != nil {
		orders = slices.Insert(orders, 0, l.modes.Order(condition, nil, sizes))
	}
	for _, goals := range orders {
		if ground, doubt := l.compare(goals, nil, forStep, named); doubt == nil {
			return Listing{Goals: goals, Named: ground.include(named)}
		}
	}
	w := weakener{Lister: l, nextSlot: spare, unfoldable: maxUnfolded, unfolding: map[term.Indicator]bool{}}
	candidates := l.modes.Order(w.weaken(w.renameApart(condition, named)), nil, sizes)
	boundByCandidates, _ := l.follow(candidates, nil, nil)
	if ground, doubt := l.compare(forStep, boundByCandidates, forStep, named); doubt == nil {
		return Listing{Goals: append(candidates, Enclose(forStep)...), Named: ground.include(named)}
	}
	_, doubt := l.compare(forListing, nil, forStep, named)
	return Listing{Goals: forListing, Doubt: doubt}
}

// Join is [Modes.Order] with cardinalities, unless that might change the answers.
func (l *Lister) Join(goal term.Term, bound Variables, sizes *Cardinalities) []term.Term {
	forStep, joined := l.modes.Order(goal, bound, nil), l.modes.Order(goal, bound, sizes)
	if _, doubt := l.compare(joined, bound, forStep, bound); doubt != nil {
		return Enclose(forStep)
	}
	return Enclose(joined)
}

// compare looks for a goal because of which two orders of a condition may differ, each with its own
// variables bound beforehand. If there is none, it returns those that the first is sure to bind.
func (l *Lister) compare(goals []term.Term, bound Variables, forStep []term.Term, named Variables) (ground Variables, doubt term.Term) {
	loose := l.reordered(goals, forStep)
	maps.Copy(loose, named)
	ground, doubt = l.follow(goals, bound, loose)
	if doubt == nil {
		_, doubt = l.follow(forStep, named, loose)
	}
	return ground, doubt
}

// reordered returns the variables that some goal may bind, and whose goals come in different orders.
func (l *Lister) reordered(a, b []term.Term) Variables {
	uses := func(goals []term.Term) map[term.Slot][]term.Term {
		all := map[term.Slot][]term.Term{}
		for _, goal := range goals {
			for v := range VariablesOf(goal) {
				all[v] = append(all[v], goal)
			}
		}
		return all
	}
	found, inA, inB := Variables{}, uses(a), uses(b)
	for v := range l.modes.MayBind(term.And(a...)) {
		if len(inA[v]) > 1 && !slices.EqualFunc(inA[v], inB[v], term.Equal) {
			found[v] = true
		}
	}
	return found
}

var atomCall = term.NewAtom("call")

// Enclose returns goals that mean the same in any rule, because no cut of theirs reaches beyond them.
func Enclose(goals []term.Term) []term.Term {
	if slices.ContainsFunc(goals, hasCut) {
		return []term.Term{term.New(atomCall, term.And(goals...))}
	}
	return goals
}

// hasCut reports whether a goal has a cut that would reach beyond it.
func hasCut(goal term.Term) bool {
	for pending := []term.Term{goal}; len(pending) > 0; pending = pending[1:] {
		switch pred, args, _ := term.Callable(pending[0]); {
		case pending[0] == term.Term(term.Cut):
			return true
		case isConnective(pred):
			pending = append(pending, args...)
		}
	}
	return false
}

func isConnective(pred term.Indicator) bool {
	return pred.Arity == 2 && slices.Contains([]term.Atom{term.Comma, term.Semicolon, term.Arrow, softCut}, pred.Name)
}
