package saturate

import (
	"cmp"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// An order is Knuth and Bendix's, with weights of one: the larger term is the greater,
// provided it has each variable as often. So what holds of two terms holds of their instances.
type order struct {
	precedence map[term.Indicator]int
	weightless term.Indicator // this symbol weighs nothing, which only the greatest may, and only if it is unary
	balance    []int          // for each slot, its occurrences in one term less those in the other
}

// newOrder ranks symbols by arity, and then the rarer higher, but distinct constants lowest. If inverses is set
// it puts a unary function above all, so that i(m(X, Y)) rewrites to m(i(Y), i(X)).
func newOrder(problem logic.Problem, inverses bool, meter *logic.Meter) order {
	var symbols, unary []term.Indicator
	counts := map[term.Indicator]int{}
	for _, c := range problem.Clauses {
		for _, l := range c.Literals {
			logic.Walk(l.Atom, meter, func(t term.Term) {
				symbol, _, ok := term.Callable(t)
				if !ok {
					return
				}
				counts[symbol]++
				if counts[symbol] == 1 {
					symbols = append(symbols, symbol)
					if symbol.Arity == 1 && t != l.Atom {
						unary = append(unary, symbol)
					}
				}
			})
		}
	}
	slices.SortStableFunc(symbols, func(a, b term.Indicator) int {
		if !meter.Spend(1) {
			return 0
		}
		return cmp.Or(a.Arity-b.Arity, counts[b]-counts[a])
	})
	o := order{precedence: map[term.Indicator]int{}}
	for rank, symbol := range symbols {
		if meter.Spend(1) {
			o.precedence[symbol] = rank
		}
	}
	members := problem.Distinct.Members()
	for i, member := range members {
		if symbol, _, ok := term.Callable(member); ok && meter.Spend(1) {
			o.precedence[symbol] = i - len(members)
		}
	}
	if inverses && len(unary) > 0 {
		o.weightless = slices.MaxFunc(unary, func(a, b term.Indicator) int { return counts[a] - counts[b] })
		o.precedence[o.weightless] = len(symbols)
	}
	return o
}

// greater compares two stored terms.
func (o *order) greater(a, b term.Term) bool {
	if logic.IsVariable(a) {
		return false
	}
	slots := max(term.Slots(a), term.Slots(b))
	o.balance = slices.Grow(o.balance[:0], slots)[:slots]
	clear(o.balance)
	lead := o.weigh(a, +1) - o.weigh(b, -1)
	if lead < 0 || slices.ContainsFunc(o.balance, func(n int) bool { return n < 0 }) {
		return false
	} else if lead > 0 {
		return true
	}
	f, left, aIsNamed := term.Callable(a)
	g, right, bIsNamed := term.Callable(b)
	switch {
	case !aIsNamed && !bIsNamed:
		return term.Compare(a, b) > 0
	case !aIsNamed || !bIsNamed:
		return aIsNamed // a variable, a number or a string is less than any name
	case f != g:
		return o.precedence[f] > o.precedence[g]
	}
	for i := range left {
		if !term.Equal(left[i], right[i]) {
			return o.greater(left[i], right[i])
		}
	}
	return false
}

// weigh returns the size of a term, and adds its variables to one side of the balance.
func (o *order) weigh(t term.Term, side int) int {
	size := 1
	switch t := t.(type) {
	case term.Slot:
		o.balance[t] += side
	case *term.Compound:
		if t.Name() == o.weightless.Name && len(t.Args()) == 1 {
			size = 0
		}
		for _, arg := range t.Args() {
			size += o.weigh(arg, side)
		}
	}
	return size
}

// dominates reports whether one literal is sure to be greater than another. Equations are the least.
func (o *order) dominates(l, m logic.Literal) bool {
	ours, theirs := l.Sides(), m.Sides()
	switch {
	case ours == nil && theirs == nil:
		return o.greater(l.Atom, m.Atom)
	case ours == nil || theirs == nil:
		return ours == nil
	}
	for i, side := range ours {
		if o.greater(side, theirs[0]) && o.greater(side, theirs[1]) {
			return true
		}
		// Of two equations that share a side, the other sides decide.
		for j, their := range theirs {
			if l.Negative == m.Negative && term.Equal(side, their) && o.greater(ours[1-i], theirs[1-j]) {
				return true
			}
		}
	}
	return false
}
