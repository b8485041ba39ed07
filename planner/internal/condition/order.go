package condition

import (
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// Order returns the conjuncts of a goal, each after those that bind what it needs.
// Without cardinalities it moves them as little as it can. With them it also puts the most
// selective first. Some variables may be bound already. A nil goal has no conjuncts.
func (m Modes) Order(goal term.Term, bound Variables, sizes *Cardinalities) []term.Term {
	if goal == nil {
		return nil
	}
	own := Variables{}
	maps.Copy(own, bound)
	return m.order(term.Conjuncts(goal), own, sizes)
}

// A conjunct is a goal that has not been given its place.
type conjunct struct {
	goal     term.Term
	binds    Variables
	mayBind  Variables // those that it surely binds, and more
	computes bool
}

// order is [Modes.Order] for a list of conjuncts. It adds to bound the variables that they bind.
func (m Modes) order(goals []term.Term, bound Variables, sizes *Cardinalities) []term.Term {
	if slices.ContainsFunc(goals, hasCut) {
		return goals
	}
	ordered := make([]term.Term, 0, len(goals))
	var waiting []conjunct
	binders := map[term.Slot]int{} // how many of the waiting conjuncts bind each variable
	for _, goal := range goals {
		if len(waiting) == 0 && bound.cover(goal) {
			ordered = append(ordered, goal)
			continue
		}
		w := conjunct{goal, m.Binds(goal), m.MayBind(goal), m.Computes(goal)}
		for v := range w.binds {
			binders[v]++
		}
		waiting = append(waiting, w)
	}
	for len(waiting) > 0 {
		i := m.choose(waiting, binders, bound, sizes)
		w := waiting[i]
		ordered, waiting = append(ordered, m.orderWithin(w.goal, bound, sizes)), slices.Delete(waiting, i, i+1)
		for v := range w.binds {
			binders[v]--
			bound[v] = true
		}
	}
	return ordered
}

// choose returns the conjunct to place next. If each waits for another, it is the first that binds something.
func (m Modes) choose(waiting []conjunct, binders map[term.Slot]int, bound Variables, sizes *Cardinalities) int {
	best, least := -1, joinCost{}
	for i, w := range waiting {
		if !m.ready(waiting, i, binders, bound) {
			continue
		}
		if sizes == nil {
			return i
		}
		if best >= 0 && w.computes && !bound.cover(w.goal) && len(m.needs(w.goal, Variables{})) == 0 {
			continue // it may need variables that its mode does not show, so it stays behind the earlier goals
		}
		if p := sizes.joinCost(w, bound); best < 0 || p.below(least) {
			best, least = i, p
		}
	}
	if best < 0 {
		best = slices.IndexFunc(waiting, func(w conjunct) bool { return len(w.mayBind) > 0 })
	}
	return max(best, 0)
}

// ready reports whether no other conjunct binds, or may bind, what this one needs.
// Of two that only may bind it, the one that is written first goes first.
func (m Modes) ready(waiting []conjunct, i int, binders map[term.Slot]int, bound Variables) bool {
	w := waiting[i]
	for v := range m.needs(w.goal, bound) {
		if binders[v] > 1 || binders[v] == 1 && !w.binds[v] {
			return false
		}
		mayBind := func(other conjunct) bool { return other.mayBind[v] }
		onlyMay := w.mayBind[v] && !w.binds[v]
		if slices.ContainsFunc(waiting[:i], mayBind) || !onlyMay && slices.ContainsFunc(waiting[i+1:], mayBind) {
			return false
		}
	}
	return true
}

// orderWithin orders the conjunctions inside a negation or a disjunction.
func (m Modes) orderWithin(goal term.Term, bound Variables, sizes *Cardinalities) term.Term {
	inner := func(goal term.Term) term.Term { return term.And(m.Order(goal, bound, sizes)...) }
	if negated, ok := term.ArgsOf(goal, term.Not, 1); ok {
		return term.New(term.Not, inner(negated[0]))
	}
	if left, right, ok := branches(goal); ok {
		return term.New(term.Semicolon, inner(left), inner(right))
	}
	return goal
}

// Parts groups conjuncts so that no two groups share a variable, other than those
// that are bound. Each group can then be asked on its own. The order is kept.
// A cut ties all the goals together.
func Parts(goals []term.Term, bound Variables) []term.Term {
	if slices.ContainsFunc(goals, hasCut) {
		return []term.Term{term.And(goals...)}
	}
	leader := make([]int, len(goals)) // a union-find forest, whose roots are the earliest members
	find := func(i int) int {
		for ; leader[i] != i; i = leader[i] {
			leader[i] = leader[leader[i]]
		}
		return i
	}
	first := map[term.Term]int{}
	for i, goal := range goals {
		leader[i] = i
		for v := range term.Variables(goal) {
			if j, met := first[v]; met {
				a, b := find(i), find(j)
				leader[max(a, b)] = min(a, b)
			} else if !bound[v.(term.Slot)] {
				first[v] = i
			}
		}
	}
	groups := make([][]term.Term, len(goals))
	for i, goal := range goals {
		groups[find(i)] = append(groups[find(i)], goal)
	}
	var parts []term.Term
	for _, group := range groups {
		if group != nil {
			parts = append(parts, term.And(group...))
		}
	}
	return parts
}
