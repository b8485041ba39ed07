package step

import (
	"math"
	"slices"
	"sync"

	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/term"
)

// A Stepper is a problem with its goals put in order, for taking many steps from any theory. It is safe for concurrent use.
type Stepper struct {
	Problem Problem
	// Goal is the problem's, in parts that share no variable. Forbidden has the goals of its constraints.
	Goal, Forbidden []term.Term

	modes              condition.Modes
	named              actionIndex
	actions, reactions []schema
	memory             *memory // nil unless it is from [Stepper.Incremental]
}

// A schema is an action with its conditions in the order that suits a given step, which binds the variables of the name.
// A reaction is a schema with one effect and no name.
type schema struct {
	*Action
	parts []term.Term // the parts of If, which share no variables but those of the name
	whens []term.Term // by effect; nil if it is unconditional
	// costGoal evaluates the cost, if that is an expression. It ends the last part.
	costGoal term.Term
	cost     term.Term // a number, or the slot that costGoal binds
}

var atomIs = term.NewAtom("is")

// NewStepper prepares a problem, which should have passed [Problem.Check] and must not change afterwards.
func NewStepper(p *Problem) *Stepper {
	s := &Stepper{Problem: *p, named: actionIndex{}}
	defined := sync.OnceValue(s.Problem.predicates) // it is seldom needed
	s.modes = condition.NewModes(p.rules(), func(pred term.Indicator) bool { return defined()[pred] })
	for i := range s.Problem.Actions {
		s.named.add(p.Actions[i].Name, i)
		s.actions = append(s.actions, s.prepare(&s.Problem.Actions[i]))
	}
	for _, e := range p.Reactions {
		s.reactions = append(s.reactions, s.prepare(&Action{Effects: []Effect{e}, Variables: e.Variables, Pos: e.Pos}))
	}
	for _, c := range p.Constraints {
		s.Forbidden = append(s.Forbidden, s.Order(c.Goal.Term))
	}
	if p.Goal.Term != nil {
		for _, part := range condition.Parts(term.Conjuncts(p.Goal.Term), nil) {
			if !term.IsGround(part) {
				part = s.Order(part)
			}
			s.Goal = append(s.Goal, part)
		}
	}
	return s
}

func (s *Stepper) prepare(a *Action) schema {
	named := condition.VariablesOf(a.Name)
	prepared := schema{Action: a}
	goals := s.modes.Order(a.If, named, nil)
	if cost, fixed := a.FixedCost(); fixed {
		prepared.cost = term.Float(cost)
		prepared.parts = condition.Parts(goals, named)
	} else {
		prepared.cost = term.Slot(a.slots())
		prepared.costGoal = term.New(atomIs, prepared.cost, a.Cost)
		prepared.parts = condition.Parts(append(goals, prepared.costGoal), named)
		i := slices.IndexFunc(prepared.parts, func(part term.Term) bool { return term.Slots(part) > a.slots() })
		withCost := prepared.parts[i]
		prepared.parts = append(slices.Delete(prepared.parts, i, i+1), withCost)
	}
	prepared.whens = make([]term.Term, len(a.Effects))
	for i, e := range a.Effects {
		if goals := s.modes.Order(e.When, named, nil); len(goals) > 0 {
			prepared.whens[i] = term.And(goals...)
		}
	}
	return prepared
}

// LeastCost returns a cost that no step is below.
func (s *Stepper) LeastCost() float64 {
	least := math.MaxFloat64
	for _, a := range s.actions {
		cost, _ := a.FixedCost() // zero for an expression
		least = min(least, cost)
	}
	return least
}

// Conjuncts returns the conjuncts of a goal, which may be nil, in an order in which each negation or test
// comes after the goals that bind its variables. The variables of the given term count as bound already.
func (s *Stepper) Conjuncts(goal, given term.Term) []term.Term {
	return s.modes.Order(goal, condition.VariablesOf(given), nil)
}

// Order returns the conjunction of a goal's [Stepper.Conjuncts], as a stored term.
func (s *Stepper) Order(goal term.Term) term.Term {
	ordered := term.Freeze(term.And(s.Conjuncts(goal, nil)...))
	if goal != nil && term.Equal(ordered, goal) {
		return goal // a tree finds the table of a goal fastest by the very term that it was first asked
	}
	return ordered
}

// MakesTerms reports whether effects can add terms that are in no clause of the start, as a counter does.
func (s *Stepper) MakesTerms() bool {
	for _, a := range slices.Concat(s.actions, s.reactions) {
		for _, e := range a.Effects {
			computed := a.If != nil && s.modes.Computes(a.If) || e.When != nil && s.modes.Computes(e.When)
			if slices.ContainsFunc(e.Add, func(t term.Term) bool { return computed && !term.IsGround(t) || condition.Builds(t) }) {
				return true
			}
		}
	}
	return false
}
