package step

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Check looks for what would make a step ambiguous or its outcome unknown. It does not need a Start.
func (p *Problem) Check() error {
	named := actionIndex{}
	for i := range p.Actions {
		a := &p.Actions[i]
		if _, _, ok := term.Callable(a.Name); !ok {
			return a.errorf("", "%s cannot be the name of an action", a.Show(a.Name))
		}
		if other := named.find(p.Actions, a.Name); other >= 0 {
			b := &p.Actions[other]
			return a.errorf("give one of them another name", "a step of %s could also be one of %s, at %v", a.Show(a.Name), b.Show(b.Name), b.Pos)
		}
		named.add(a.Name, i)
		if err := a.check(); err != nil {
			return err
		}
	}
	for _, reaction := range p.Reactions {
		a := Action{Variables: reaction.Variables, Pos: reaction.Pos}
		if err := a.checkEffect(reaction, condition.Variables{}, nil); err != nil {
			return err
		}
	}
	for _, c := range p.Constraints {
		if c.Name == "" { // a refusal tells a breach from a failed condition by the name
			return syntax.Errorf(c.Goal.Pos, "this constraint has no name")
		}
	}
	return p.checkAdvice(named)
}

// maxCost keeps the cost of any plan finite.
const (
	maxCost  = 1e15
	costHint = "a cost is zero or more, up to 1.0e15"
)

func (a *Action) check() error {
	named, bound := condition.VariablesOf(a.Name), condition.Modes{}.Binds(a.If)
	for _, e := range a.Effects {
		if err := a.checkEffect(e, named, bound); err != nil {
			return err
		}
	}
	maps.Copy(bound, named)
	if v, ok := bound.Missing(a.Cost); ok {
		return a.errorf(`bind it under "if"`, "the cost %s has the unbound variable %s", a.Show(a.Cost), a.Show(v))
	}
	if cost, ok := a.FixedCost(); ok && cost < 0 {
		return a.errorf(costHint, "the cost of %s is negative", a.Show(a.Name))
	} else if ok && cost > maxCost {
		return a.errorf(costHint, "the cost of %s is too large", a.Show(a.Name))
	}
	return nil
}

// checkEffect looks for a variable that a step would not bind. It is given the variables
// of the action's name, and those that its condition binds.
func (a *Action) checkEffect(e Effect, named, inCondition condition.Variables) error {
	at := Action{Variables: a.Variables, Pos: cmp.Or(e.Pos, a.Pos)}
	for _, t := range append(e.Clauses(), e.When) {
		for v := range term.Variables(t) {
			if inCondition[v.(term.Slot)] && !named[v.(term.Slot)] {
				return at.errorf(fmt.Sprintf("add %s to the name, so that a step says which one it means", a.Show(v)),
					`%s uses %s, which "if" binds but the name %s lacks`, a.Show(t), a.Show(v), a.Show(a.Name))
			}
		}
	}
	bound := condition.Modes{}.Binds(e.When)
	maps.Copy(bound, named)
	for _, clause := range e.Clauses() {
		if head, _ := term.HeadAndBody(clause); head == term.Term(term.False) {
			return at.errorf("write a constraint that tests a fact, and add or delete that fact", "an effect cannot change the constraints, as %s would", a.Show(clause))
		}
		if v, ok := bound.Missing(clause); ok && !term.IsRule(clause) {
			return at.errorf(`bind it under "if" and put it in the name, or bind it under "when"; a constant starts with a small letter`,
				"the effect %s has the unbound variable %s", a.Show(clause), a.Show(v))
		}
	}
	return nil
}

// checkAdvice looks for a hint that could never be followed.
func (p *Problem) checkAdvice(named actionIndex) error {
	for _, h := range p.Advice {
		a := Action{Variables: h.Variables, Pos: h.Pos}
		if named.find(p.Actions, h.Do) < 0 {
			return a.errorf(`"do" names a step, as a plan would`, "there is no action %s", a.Show(h.Do))
		}
		if slot, ok := (condition.Modes{}).Binds(h.When).Missing(h.Do); ok {
			return a.errorf(`bind it under "when"`, "nothing binds %s in %s", a.Show(slot), a.Show(h.Do))
		}
	}
	return nil
}

// Show writes one of the action's terms for a message.
func (a *Action) Show(t term.Term) string {
	return syntax.Writer{Variables: a.Variables, MaxBytes: 200}.Format(t)
}

func (a *Action) errorf(hint, format string, args ...any) error {
	return syntax.Errorf(a.Pos, format, args...).WithHint(hint)
}
