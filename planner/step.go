package planner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Stepper is a problem with its goals prepared, for taking many steps. The cost of
// a step then follows what it changes, and not the size of the state. A Stepper is
// safe for concurrent use, and serves any theory. It takes no note of later changes to its problem.
type Stepper struct {
	problem     Problem
	modes       condition.Modes
	named       actionIndex
	actions     []schema
	reactions   []schema
	constraints []term.Term
	goal        []term.Term // in parts that share no variable
	leaveOpen   bool        // is for tests, which compare the two trees
}

// A schema is an action with its conditions in order, for when its name is given.
// A reaction is a schema with one effect and no name.
type schema struct {
	*Action
	parts []term.Term // of If, sharing no variable but the name's
	whens []term.Term // by effect; nil if it is unconditional
	// price, if the cost is an expression, is the goal that evaluates it. It ends the last part.
	price term.Term
	cost  term.Term // a number, or the slot that price binds
}

var atomIs = term.NewAtom("is")

// Stepper prepares the problem, which should have passed [Problem.Check].
func (p *Problem) Stepper() *Stepper {
	s := &Stepper{problem: *p, named: actionIndex{}}
	defined := sync.OnceValue(s.problem.predicates) // seldom needed, and it reads every clause
	s.modes = condition.NewModes(p.rules(), func(pred term.Indicator) bool { return defined()[pred] })
	s.problem.Actions, s.problem.Constraints = slices.Clone(p.Actions), slices.Clone(p.Constraints)
	for i := range s.problem.Actions {
		s.named.add(p.Actions[i].Name, i)
		s.actions = append(s.actions, s.prepare(&s.problem.Actions[i]))
	}
	for _, e := range p.Reactions {
		s.reactions = append(s.reactions, s.prepare(&Action{Effects: []Effect{e}, Variables: e.Variables, Pos: e.Pos}))
	}
	for _, c := range p.Constraints {
		s.constraints = append(s.constraints, s.Order(c.Goal.Term))
	}
	if p.Goal.Term != nil {
		for _, part := range condition.Parts(term.Conjuncts(p.Goal.Term), nil) {
			if !term.IsGround(part) {
				part = s.Order(part)
			}
			s.goal = append(s.goal, part)
		}
	}
	return s
}

// predicates returns those that a state can have clauses for.
func (p *Problem) predicates() map[term.Indicator]bool {
	all := map[term.Indicator]bool{}
	for _, pred := range p.Fluents() {
		all[pred] = true
	}
	if p.Start != (meta.Theory{}) {
		for _, clause := range p.Start.Clauses() {
			head, _ := term.HeadAndBody(clause)
			pred, _, _ := term.Callable(head)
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
			if isRule(clause) {
				rules = append(rules, clause)
			}
		}
	}
	return rules
}

func (s *Stepper) prepare(a *Action) schema {
	named := condition.VariablesOf(a.Name)
	prepared := schema{Action: a}
	goals := s.modes.Order(a.If, named, nil)
	if cost, fixed := a.fixedCost(); fixed {
		prepared.cost = term.Float(cost)
		prepared.parts = condition.Parts(goals, named)
	} else {
		prepared.cost = term.Slot(a.slots())
		prepared.price = term.New(atomIs, prepared.cost, a.Cost)
		prepared.parts = condition.Parts(append(goals, prepared.price), named)
		i := slices.IndexFunc(prepared.parts, func(part term.Term) bool { return term.Slots(part) > a.slots() })
		priced := prepared.parts[i]
		prepared.parts = append(slices.Delete(prepared.parts, i, i+1), priced)
	}
	prepared.whens = make([]term.Term, len(a.Effects))
	for i, e := range a.Effects {
		if goals := s.modes.Order(e.When, named, nil); len(goals) > 0 {
			prepared.whens[i] = term.And(goals...)
		}
	}
	return prepared
}

// leastCost returns a cost that no step is below.
func (s *Stepper) leastCost() float64 {
	least := math.MaxFloat64
	for _, a := range s.actions {
		cost, _ := a.fixedCost() // zero for an expression
		least = min(least, cost)
	}
	return least
}

// slots returns the first slot that the action does not use.
func (a *Action) slots() int {
	n := max(term.Slots(a.Name), term.Slots(a.If), term.Slots(a.Cost))
	for _, e := range a.Effects {
		for _, t := range append(e.clauses(), e.When) {
			n = max(n, term.Slots(t))
		}
	}
	return n
}

// Apply is [Stepper.Apply], for a single step.
func (p *Problem) Apply(ctx context.Context, state meta.Theory, step term.Term) (meta.Theory, float64, error) {
	return p.Stepper().Apply(ctx, state, step)
}

// Apply returns the state after a step and its reactions, and the step's cost.
// If the step cannot be taken the error is a [*Refusal]. With any error it returns the state that it was given.
func (s *Stepper) Apply(ctx context.Context, state meta.Theory, step term.Term) (meta.Theory, float64, error) {
	a, b, err := s.lookUp(step)
	if err != nil {
		return state, 0, err
	}
	cost, err := a.admit(ctx, state, step, b)
	if err != nil {
		return state, 0, err
	}
	next, err := s.successor(ctx, state, a, b)
	if err == nil {
		err = s.enter(ctx, next, step)
	}
	if err != nil {
		return state, 0, err
	}
	return next, cost, nil
}

// lookUp returns the action of a step, and the values that the step gives to its variables.
func (s *Stepper) lookUp(step term.Term) (*schema, binding, error) {
	if !term.IsGround(step) {
		return nil, nil, fmt.Errorf("the step %s has a variable in it", syntax.Format(step))
	}
	i := s.named.find(s.problem.Actions, step)
	if i < 0 {
		return nil, nil, &Refusal{Step: step, Unknown: true}
	}
	b, _ := match(s.actions[i].Name, step)
	return &s.actions[i], b, nil
}

// enter refuses a step if the state that it leads to breaks a constraint.
func (s *Stepper) enter(ctx context.Context, next meta.Theory, step term.Term) error {
	breach, err := s.Broken(ctx, next)
	if breach != nil {
		return &Refusal{Step: step, Constraint: breach.Constraint, Because: breach.Because}
	}
	return err
}

// Order returns a goal with its conjuncts in the order that a condition would
// have, in which a negation or a test waits for the goals that bind its variables.
func (s *Stepper) Order(goal term.Term) term.Term {
	return term.Freeze(term.And(s.modes.Order(goal, nil, nil)...))
}

// admit returns the cost of a step, or the error that says why it is not possible.
func (a *schema) admit(ctx context.Context, state meta.Theory, step term.Term, b binding) (float64, error) {
	for i, part := range a.parts {
		if ok, err := holds(ctx, state, b.fill(part)); err != nil {
			return 0, a.locate(err)
		} else if !ok {
			return 0, a.refuse(ctx, state, b, a.parts[i:])
		}
	}
	if a.price == nil {
		return a.costOf(step, a.cost)
	}
	priced, least := a.parts[len(a.parts)-1], math.Inf(1)
	err := each(ctx, state, priced, b, func(b binding) error {
		cost, err := a.costOf(step, b.fill(a.cost))
		least = min(least, cost)
		return err
	})
	return least, a.locate(err)
}

// costOf checks the value of a step's cost.
func (a *schema) costOf(step, value term.Term) (float64, error) {
	cost, ok := number(value)
	if !ok || cost < 0 || cost > mostCost {
		return 0, a.errorf(costHint, "the cost of %s is %s", a.show(step), a.show(value))
	}
	return cost, nil
}

// locate gives the action's position to an error that arose in its conditions.
func (a *Action) locate(err error) error {
	if _, placed := errors.AsType[*syntax.Error](err); err == nil || placed || isLimit(err) {
		return err
	}
	if a.Name == nil {
		return a.errorf("", "in this reaction: %w", err)
	}
	return a.errorf("", "in the action %s: %w", a.show(a.Name), err)
}

// isLimit reports whether an error means "unknown".
func isLimit(err error) bool {
	return errors.Is(err, meta.ErrLimit) || errors.Is(err, meta.ErrUndefined) ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// successor returns the state after a step that is possible. It may break a constraint.
func (s *Stepper) successor(ctx context.Context, state meta.Theory, a *schema, b binding) (meta.Theory, error) {
	var c change
	if err := a.gather(ctx, state, b, &c); err != nil {
		return state, err
	}
	next, err := state.Replace(c.delete, c.add)
	if err != nil {
		return state, a.locate(err)
	}
	return s.React(ctx, next)
}

// gather adds to a change the effects whose conditions hold.
func (a *schema) gather(ctx context.Context, state meta.Theory, b binding, c *change) error {
	for i, when := range a.whens {
		include := func(b binding) error { return c.include(a.Action, &a.Effects[i], b) }
		if err := each(ctx, state, when, b, include); err != nil {
			return a.locate(err)
		}
	}
	return nil
}

// mostRounds bounds reactions that neither end nor repeat, such as a counter that counts for ever.
const mostRounds = 1 << 18

// React is [Stepper.React], for a single state.
func (p *Problem) React(ctx context.Context, state meta.Theory) (meta.Theory, error) {
	return p.Stepper().React(ctx, state)
}

// React fires the reactions in rounds, all that apply together, until nothing changes.
// It is an error if they go round in a cycle. It does not look at the constraints.
func (s *Stepper) React(ctx context.Context, state meta.Theory) (meta.Theory, error) {
	if len(s.reactions) == 0 {
		return state, nil
	}
	now, earlier := state, state // earlier is from the last round that was a power of two
	for round := 1; round <= mostRounds; round++ {
		var c change
		for i := range s.reactions {
			if err := s.reactions[i].gather(ctx, now, nil, &c); err != nil {
				return state, err
			}
		}
		next, err := now.Replace(c.delete, c.add)
		switch {
		case err != nil:
			return state, err
		case next == now:
			return now, nil
		case next == earlier:
			return state, s.cycle(ctx, now, next)
		case round&(round-1) == 0:
			earlier = next
		}
		now = next
	}
	return state, fmt.Errorf("%w: the reactions have not ended after %d rounds", meta.ErrLimit, mostRounds)
}

const cycleHint = `give a reaction a "when" that its own effects make false, and let no other undo them`

// cycle reports one round of a cycle, at a reaction that has a part in it.
func (s *Stepper) cycle(ctx context.Context, from, to meta.Theory) error {
	gone, come := from.Diff(to)
	clause := append(come, gone...)[0]
	isClause := func(t term.Term) bool { return term.Equal(t, clause) }
	i := slices.IndexFunc(s.reactions, func(r schema) bool {
		var c change
		return r.gather(ctx, from, nil, &c) == nil && slices.ContainsFunc(append(c.add, c.delete...), isClause)
	})
	return s.reactions[max(i, 0)].errorf(cycleHint, "the reactions go round in a cycle, in which %s comes and goes", syntax.Format(clause))
}
