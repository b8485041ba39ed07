// Package step says what an action means: its condition, its effects, the reactions that
// follow it, and the constraints on its result. It is the one definition, against which the
// faster forms of later stages are tested.
//
// Its input is a [Problem]. A [Stepper] takes any given step in any theory, through Demo and
// Replace. Its output is a [Generator], which also lists the steps that are possible.
package step

import (
	"cmp"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Problem has the fields of the planner's public type, whose doc comments describe them. So do the types of its parts.
type Problem struct {
	Start       meta.Theory
	Actions     []Action
	Constraints []Constraint
	Reactions   []Effect
	Advice      []Hint
	Goal        syntax.Sentence
}

// An Action replaces clauses.
type Action struct {
	Name, If, Cost term.Term
	Effects        []Effect
	Variables      []string
	Pos            syntax.Pos
}

// An Effect applies once for every answer of When.
type Effect struct {
	When        term.Term
	Delete, Add []term.Term
	Variables   []string
	Pos         syntax.Pos
}

// A Constraint is a goal that must never hold.
type Constraint struct {
	Name string
	Goal syntax.Sentence
}

// A Hint advises a step in the states where a goal holds.
type Hint struct {
	Do, When  term.Term
	Variables []string
	Pos       syntax.Pos
}

// Features names what the problem uses beyond conditions, effects and a goal.
// A planner that does not handle them all can thus refuse the rest by name.
func (p *Problem) Features() (names []string) {
	for name, used := range map[string]bool{
		"advice": len(p.Advice) > 0, "constraints": len(p.Constraints) > 0, "reactions": len(p.Reactions) > 0,
		"costs": slices.ContainsFunc(p.Actions, func(a Action) bool { return a.Cost != nil }),
	} {
		if used {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Fluents returns the predicates whose clauses some action or reaction adds or
// deletes, in order of first mention.
func (p *Problem) Fluents() []term.Indicator {
	var fluents []term.Indicator
	listed := map[term.Indicator]bool{}
	for e := range p.effects {
		for _, clause := range e.Clauses() {
			if pred := term.PredicateOf(clause); pred != (term.Indicator{}) && !listed[pred] {
				listed[pred], fluents = true, append(fluents, pred)
			}
		}
	}
	return fluents
}

// effects yields the effects of the actions, and then the reactions.
func (p *Problem) effects(yield func(Effect) bool) {
	for _, a := range append(slices.Clip(p.Actions), Action{Effects: p.Reactions}) {
		for _, e := range a.Effects {
			if !yield(e) {
				return
			}
		}
	}
}

// Clauses returns the clauses that the effect deletes, and then those that it adds.
func (e Effect) Clauses() []term.Term { return slices.Concat(e.Delete, e.Add) }

// predicates returns the predicates that a state can have clauses for.
func (p *Problem) predicates() map[term.Indicator]bool {
	all := map[term.Indicator]bool{}
	for _, pred := range p.Fluents() {
		all[pred] = true
	}
	if p.Start != (meta.Theory{}) {
		for _, pred := range p.Start.Predicates() {
			all[pred] = true
		}
	}
	return all
}

// rules returns every rule that a state can have.
func (p *Problem) rules() []term.Term {
	rules := p.Start.Rules()
	for e := range p.effects {
		for _, clause := range e.Add {
			if term.IsRule(clause) {
				rules = append(rules, clause)
			}
		}
	}
	return rules
}

// slots returns the first slot that the action does not use.
func (a *Action) slots() int {
	n := max(term.Slots(a.Name), term.Slots(a.If), term.Slots(a.Cost))
	for _, e := range a.Effects {
		for _, t := range append(e.Clauses(), e.When) {
			n = max(n, term.Slots(t))
		}
	}
	return n
}

// MayCall reports whether taking a step or testing the goal can involve a predicate. If it cannot tell, it returns true.
func (p *Problem) MayCall(target term.Indicator) bool {
	bodies := map[term.Indicator][]term.Term{}
	for _, rule := range p.rules() {
		head, body := term.HeadAndBody(rule)
		name, _, _ := term.Callable(head)
		bodies[name] = append(bodies[name], body)
	}
	pending := []term.Term{p.Goal.Term}
	for _, a := range p.Actions {
		pending = append(pending, a.If)
	}
	for e := range p.effects {
		pending = append(pending, e.When)
	}
	for _, c := range p.Constraints {
		pending = append(pending, c.Goal.Term)
	}
	for i := 0; i < len(pending); i++ {
		for goal := range sld.Goals(cmp.Or(pending[i], term.Term(term.True))) {
			name, _, known := term.Callable(goal)
			_, isTest := sld.LookupPrimitive(name)
			if !known || name == target || sld.Builtin(name) && !isTest && goal != term.Term(term.True) {
				return true
			}
			pending, bodies[name] = append(pending, bodies[name]...), nil
		}
	}
	return slices.Contains(p.Fluents(), target)
}

// FixedCost returns the action's cost, unless that is an expression.
func (a *Action) FixedCost() (float64, bool) {
	if a.Cost == nil {
		return 1, true
	}
	return number(a.Cost)
}

func number(t term.Term) (float64, bool) {
	switch t := t.(type) {
	case term.Int:
		return float64(t), true
	case term.Float:
		return float64(t), true
	}
	return 0, false
}
