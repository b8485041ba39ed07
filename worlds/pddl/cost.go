package pddl

import (
	"math"
	"slices"
	"strconv"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// The one number that may change is total-cost, and nothing may read it. Every other
// function is a table: (= (toll a b) 3) is the fact toll(a, b, 3), which a condition looks up.
// A step whose cost cannot be worked out is not possible, whether or not the metric counts it.

// guards returns the goals that hold if the costs of an effect have values, and that bind their variables.
func (e *effect) guards() []term.Term {
	guards := slices.Clone(e.lookups)
	for _, divisor := range e.divisors {
		guards = append(guards, term.New(atomUnequal, divisor, term.Int(0)))
	}
	return guards
}

func isTotalCost(e sexpr.Expr) bool {
	return e.Word == "total-cost" || e.Head() == "total-cost" && len(e.Items) == 1
}

func (t *task) readMetric(section sexpr.Expr) error {
	parts, err := operands(section, 2, "(:metric minimize (total-cost))")
	if err != nil {
		return err
	}
	t.costed = isTotalCost(parts[1])
	isLength := parts[1].Word == "total-time" || parts[1].Head() == "total-time" // each step takes one unit
	if parts[0].Word != "minimize" || !t.costed && !isLength {
		return refuse(section, "metrics other than minimize (total-cost)")
	}
	if t.metric != nil {
		t.warn("second metric", section.Errorf("remove one of the two", "the problem has a second metric, so the one on line %d is ignored", t.metric.Pos.Line))
	}
	t.metric = &section
	return nil
}

func (p parser) increase(a *action, into *effect, e sexpr.Expr, env *binding) error {
	parts, err := operands(e, 2, "(increase (total-cost) AMOUNT)")
	switch {
	case err != nil:
		return err
	case !isTotalCost(parts[0]):
		return refuse(e, "numeric fluents")
	case into.nested && p.costed:
		return refuse(e, "costs under when or forall")
	}
	amount, err := p.amount(into, parts[1], env)
	switch {
	case err != nil:
		return err
	case parts[1].Word != "" && term.IsGround(amount) && term.Compare(amount, term.Int(0)) < 0:
		return parts[1].Errorf("costs start from 0", "this cost is negative")
	}
	p.checkMetric()
	a.costs = append(a.costs, amount)
	return nil
}

// amount reads an arithmetic expression, and gives an effect its lookups and divisors.
func (p parser) amount(into *effect, e sexpr.Expr, env *binding) (term.Term, error) {
	switch {
	case isTotalCost(e):
		return nil, refuse(e, "numeric fluents")
	case p.functions[e.Word] != nil: // a function without arguments may go without brackets
		return p.amount(into, sexpr.Expr{Items: []sexpr.Expr{e}, Pos: e.Pos}, env)
	case !e.IsList():
		return number(e)
	case slices.Contains([]string{"+", "-", "*", "/"}, e.Head()) && len(e.Items) > 1:
		amounts := make([]term.Term, len(e.Items)-1)
		for i, item := range e.Items[1:] {
			var err error
			amounts[i], err = p.amount(into, item, env)
			if err != nil {
				return nil, err
			}
		}
		if e.Head() == "-" && len(amounts) == 1 {
			amounts = slices.Insert(amounts, 0, term.Term(term.Int(0)))
		}
		for _, divisor := range amounts[1:] {
			if e.Head() == "/" && mayBeZero(divisor) {
				into.divisors = append(into.divisors, divisor)
			}
		}
		return combine(e.Head(), amounts), nil
	}
	f, err := p.call(p.functions, ":functions", e, env)
	if err != nil {
		return nil, err
	}
	value := p.scope.fresh("?"+e.Head(), nil)
	f.args = append(f.args, value)
	into.lookups = append(into.lookups, f.atom())
	return value, nil
}

func mayBeZero(amount term.Term) bool {
	switch amount := amount.(type) {
	case term.Int:
		return amount == 0
	case term.Float:
		return amount == 0
	}
	return true
}

// combine puts an operator between some amounts. None make 0.
func combine(operator string, amounts []term.Term) term.Term {
	if len(amounts) == 0 {
		return term.Int(0)
	}
	whole := amounts[0]
	for _, amount := range amounts[1:] {
		whole = term.New(term.NewAtom(operator), whole, amount)
	}
	return whole
}

// number reads a number, as an integer if it is whole.
func number(e sexpr.Expr) (term.Term, error) {
	f, err := strconv.ParseFloat(e.Word, 64)
	switch {
	case err != nil || math.IsInf(f, 0) || math.IsNaN(f):
		return nil, e.Errorf("write it as in 3 or 2.5", "expected a number, but found %v", e)
	case f == math.Trunc(f) && math.Abs(f) <= 1<<53:
		return term.Int(f), nil
	}
	return term.Float(f), nil
}

// readValue reads (= (FUNCTION OBJECT ...) NUMBER) in :init.
func (t *task) readValue(e sexpr.Expr) error {
	parts, err := operands(e, 2, "(= (FUNCTION OBJECT ...) NUMBER)")
	if err != nil {
		return err
	}
	call := parts[0]
	value, err := number(parts[1])
	switch {
	case err != nil:
		return err
	case isTotalCost(call):
		if value != term.Term(term.Int(0)) {
			t.warn("total-cost", e.Errorf("start it at 0", "the cost of a plan will not include this first %v", parts[1]))
		}
		return nil
	case !call.IsList():
		call.Word, call.Items = "", []sexpr.Expr{call}
	}
	f, err := t.call(t.functions, ":functions", call, nil)
	if err != nil {
		return err
	}
	key := Format(f.atom())
	if earlier, given := t.values[key]; given && earlier != value {
		return e.Errorf("remove one of the two", "%s already has the value %s", key, sexpr.Format(earlier))
	}
	t.values[key], f.args = value, append(f.args, value)
	t.facts = append(t.facts, syntax.Sentence{Term: f.atom(), Pos: e.Pos})
	return nil
}
