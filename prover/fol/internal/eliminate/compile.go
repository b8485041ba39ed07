package eliminate

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/internal/keys"
	"github.com/cairn/cairn/prover/term"
)

// A program has the contrapositives of some clauses, as Prolog has its procedures.
type program struct {
	numbers  map[term.Indicator]predicate
	rules    [][]*rule // the rules of each predicate, units first
	least    []int     // the cost of each predicate's cheapest rule
	horn     bool
	distinct logic.Distinct
	unequal  predicate // the negation of =, if there are distinct constants, and otherwise -1
	largest  int       // the size of the largest literal
}

// A predicate is numbered with its sign in the lowest bit, which is set if it is negated.
type predicate int

func (p predicate) complement() predicate { return p ^ 1 }

// A pattern is a literal to be proved.
type pattern struct {
	predicate predicate
	name      term.Atom
	args      []term.Term
}

// A rule is a contrapositive: one literal of a clause follows if all the others are false.
type rule struct {
	keys   keys.Keys
	cost   int
	slots  int
	head   pattern
	body   []pattern
	clause *logic.Clause
}

// maxSubgoals bounds a program, in which a clause takes the square of its length.
const maxSubgoals = 5_000_000

// compile makes the contrapositives of some clauses. It reports false if it was stopped, or the program would be too large.
func compile(clauses []*logic.Clause, distinct logic.Distinct, st Strategy, meter *logic.Meter) (program, bool) {
	p, subgoals := program{numbers: map[term.Indicator]predicate{}, horn: true, distinct: distinct, unequal: -1}, 0
	for _, c := range clauses {
		subgoals += len(c.Literals) * (len(c.Literals) - 1)
		if subgoals > maxSubgoals {
			return p, false
		}
		p.horn = p.horn && c.Positives() <= 1
		for i, l := range c.Literals {
			p.largest = max(p.largest, logic.Size(logic.Args(l.Atom), math.MaxInt))
			r := p.contrapositive(c, i, st)
			p.rules[r.head.predicate] = append(p.rules[r.head.predicate], r)
			if !meter.Spend(len(c.Literals)) {
				return p, false
			}
		}
	}
	p.least = make([]int, len(p.rules))
	for i, rules := range p.rules {
		if !meter.Spend(1) {
			return p, false
		}
		slices.SortStableFunc(rules, func(a, b *rule) int { return min(len(a.body), 1) - min(len(b.body), 1) })
		if len(rules) > 0 {
			p.least[i] = slices.MinFunc(rules, func(a, b *rule) int { return cmp.Compare(a.cost, b.cost) }).cost
		}
	}
	if len(distinct.Groups) > 0 {
		p.unequal = p.numbers[term.Indicator{Name: logic.Equals, Arity: 2}].complement()
		p.least[p.unequal] = 0
	}
	return p, true
}

// contrapositive returns the rule whose head is a given literal of a clause. If head is -1, the rule is a query.
func (p *program) contrapositive(c *logic.Clause, head int, st Strategy) *rule {
	r := &rule{clause: c, slots: logic.Slots(c.Literals)}
	for i, l := range c.Literals {
		if i == head {
			r.head = p.pattern(l.Atom, l.Negative)
		} else {
			r.body = append(r.body, p.pattern(l.Atom, !l.Negative))
		}
	}
	r.keys, r.cost = keys.Of(r.head.args), len(r.body)
	if st.Ordering {
		r.order()
	}
	if st.ZeroCost {
		r.exemptZeroCost()
	}
	return r
}

func (p *program) pattern(atom term.Term, negative bool) pattern {
	indicator, args, _ := term.Callable(atom)
	number, ok := p.numbers[indicator]
	if !ok {
		number = predicate(len(p.rules))
		p.numbers[indicator], p.rules = number, append(p.rules, nil, nil)
	}
	if negative {
		number = number.complement()
	}
	return pattern{number, indicator.Name, args}
}

// order puts first the subgoal with the fewest variables that nothing before it has.
func (r *rule) order() {
	const longest = 16 // to order a longer body would take more time than it saves
	if len(r.body) > longest {
		return
	}
	met := make([]bool, r.slots)
	count := func(p pattern, meet bool) (free int) {
		for _, arg := range p.args {
			for v := range term.Variables(arg) {
				if slot := v.(term.Slot); !met[slot] {
					free, met[slot] = free+1, meet
				}
			}
		}
		return free
	}
	count(r.head, true)
	for i := range r.body {
		slices.SortStableFunc(r.body[i:], func(a, b pattern) int { return count(a, false) - count(b, false) })
		count(r.body[i], true)
	}
}

// exemptZeroCost makes free the subgoals that an identical ancestor must soon stop: propositions, and
// those of rules that only permute their arguments, as commutativity and taxonomies do.
func (r *rule) exemptZeroCost() {
	for _, subgoal := range r.body {
		if len(subgoal.args) == 0 || len(r.body) == 1 && permutes(r.head.args, subgoal.args) {
			r.cost--
		}
	}
}

func permutes(from, to []term.Term) bool {
	variables := map[term.Term]bool{}
	for _, arg := range from {
		if _, ok := arg.(term.Slot); !ok || variables[arg] {
			return false
		}
		variables[arg] = true
	}
	return !slices.ContainsFunc(to, func(arg term.Term) bool { return !variables[arg] })
}
