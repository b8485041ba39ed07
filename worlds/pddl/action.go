package pddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// An action is an :action of the domain, as it was read.
type action struct {
	word         sexpr.Expr
	name         term.Atom // the word, unless an earlier action has that name too
	scope        scope
	parameters   []term.Slot
	precondition *formula
	effects      []*effect
	// costs add up to the action's cost, once the lookups of its effects have bound their variables.
	costs []term.Term
}

// An effect has the changes that stand directly under one forall or when, or under none.
type effect struct {
	variables   []term.Slot // the variables of every forall round the effect
	condition   *formula    // the conditions of every when round it
	nested      bool
	delete, add []term.Term
	// lookups are the calls of functions in its costs, and divisors are what those divide by.
	lookups, divisors []term.Term
	pos               syntax.Pos
	// when is the goal whose answers are the effect's instances. It is nil if the effect does nothing.
	when term.Term
}

func (t *task) readAction(section sexpr.Expr) error {
	if len(section.Items) < 2 || strings.HasPrefix(section.Items[1].Word, ":") {
		return section.Errorf("write (:action NAME :parameters ...)", "this action has no name")
	}
	a := &action{word: section.Items[1]}
	if err := checkName(a.word, "the name of an action"); err != nil {
		return err
	}
	parts, err := actionParts(section.Items[2:])
	if err != nil {
		return err
	}
	var env *binding
	a.parameters, env, err = t.bind(&a.scope, parts[":parameters"].Items, nil)
	if err != nil {
		return err
	}
	t.define(a)
	p := parser{task: t, scope: &a.scope}
	a.precondition, err = p.condition(parts[":precondition"], env, false)
	if err != nil {
		return err
	}
	a.effects = []*effect{{condition: join(conjunction), pos: a.word.Pos}}
	return p.effect(a, a.effects[0], parts[":effect"], env)
}

// redefined marks the name of an action that has the name and the arity of an earlier one, as in "go (definition 2)". No PDDL name has a space.
const redefined = " (definition "

// define gives an action its name. If two actions share a name, a step may be either, so the planner gets them under different names.
func (t *task) define(a *action) {
	a.name = term.NewAtom(a.word.Word)
	shared := term.Indicator{Name: a.name, Arity: len(a.parameters)}
	if earlier := t.definitions[shared]; earlier != nil {
		t.warn("action "+a.word.Word, a.word.Errorf("give one of them another name, since other tools may keep only one",
			"the action %v is also defined at %v, so a step of that name may be either", a.word, earlier[0].word.Pos))
		a.name = term.NewAtom(fmt.Sprintf("%s%s%d)", a.word.Word, redefined, len(earlier)+1))
		t.definitions[term.Indicator{Name: a.name, Arity: shared.Arity}] = []*action{a}
	}
	t.actions, t.definitions[shared] = append(t.actions, a), append(t.definitions[shared], a)
}

// actionParts pairs keywords with their lists. One that is missing reads as the empty list.
func actionParts(items []sexpr.Expr) (map[string]sexpr.Expr, error) {
	keywords := []string{":parameters", ":precondition", ":effect"}
	parts := map[string]sexpr.Expr{}
	for len(items) > 0 {
		key := items[0]
		_, repeated := parts[key.Word]
		switch {
		case feature(key.Word) != "":
			return nil, refuse(key, feature(key.Word))
		case strings.HasPrefix(key.Head(), ":"):
			return nil, checkName(key, "a keyword")
		case key.IsList():
			return nil, key.Errorf("put (and ...) round several parts", "expected a keyword such as :effect, but found %v", key)
		case !slices.Contains(keywords, key.Word):
			return nil, key.Errorf(syntax.DidYouMean(key.Word, keywords, "the parts of an action are "+strings.Join(keywords, ", ")), "unknown keyword %v in an action", key)
		case repeated:
			return nil, key.Errorf("join the two", "the action has a second %v", key)
		}
		parts[key.Word], items = sexpr.Expr{}, items[1:]
		if len(items) > 0 && items[0].IsList() {
			parts[key.Word], items = items[0], items[1:]
		} else if len(items) > 0 && items[0].Word[0] != ':' {
			return nil, items[0].Errorf("put it in brackets", "expected a list after %v, but found %v", key, items[0])
		}
	}
	return parts, nil
}

// effect reads changes into one of an action's effects.
func (p parser) effect(a *action, into *effect, e sexpr.Expr, env *binding) error {
	switch p.connective(e) {
	case "and":
		for _, item := range e.Args() {
			if err := p.effect(a, into, item, env); err != nil {
				return err
			}
		}
		return nil
	case "forall", "when":
		return p.nestedEffect(a, into, e, env)
	case "increase":
		return p.increase(a, into, e, env)
	case "not":
		f, err := p.negatedFact(e, env)
		if err == nil {
			into.delete = append(into.delete, f.atom())
		}
		return err
	}
	f, err := p.basicFact(e, env)
	if err == nil {
		f.mayHold(p.scope)
		into.add = append(into.add, f.atom())
	}
	return err
}

func (p parser) nestedEffect(a *action, outer *effect, e sexpr.Expr, env *binding) error {
	inner := &effect{variables: outer.variables, condition: outer.condition, nested: true, pos: e.Pos}
	a.effects = append(a.effects, inner)
	if e.Head() == "forall" {
		items, body, err := quantifier(e)
		if err != nil {
			return err
		}
		variables, env, err := p.bind(p.scope, items, env)
		if err != nil {
			return err
		}
		inner.variables = slices.Concat(outer.variables, variables)
		return p.effect(a, inner, body, env)
	}
	parts, err := operands(e, 2, "(when CONDITION EFFECT)")
	if err != nil {
		return err
	}
	condition, err := p.condition(parts[0], env, false)
	if err != nil {
		return err
	}
	inner.condition = join(conjunction, outer.condition, condition)
	return p.effect(a, inner, parts[1], env)
}

// negatedFact reads (not FACT) in an effect or in :init, and returns the fact.
func (t *task) negatedFact(e sexpr.Expr, env *binding) (*formula, error) {
	parts, err := operands(e, 1, "(not FACT)")
	if err != nil {
		return nil, err
	}
	return t.basicFact(parts[0], env)
}

// basicFact reads a fact that an effect or :init may give.
func (t *task) basicFact(e sexpr.Expr, env *binding) (*formula, error) {
	switch t.connective(e) {
	case "and", "or", "not", "imply", "exists", "forall", "when", "=":
		return nil, e.Errorf("say which facts become true, and put a not round each that becomes false", "expected a fact, but found %v", e)
	}
	f, err := t.call(t.predicates, ":predicates", e, env)
	if err == nil && f.pred.rules != nil {
		return nil, e.Errorf("change the facts from which it is derived", "%s is derived, so it cannot be set", e.Head())
	}
	return f, err
}

func (t *task) translateAction(a *action, o objectSet) planner.Action {
	translated := planner.Action{
		Name:      term.New(a.name, slotTerms(a.parameters)...),
		Variables: a.scope.names,
		Pos:       a.word.Pos,
	}
	if t.costed {
		translated.Cost = combine("+", a.costs)
	}
	w := writer{task: t, scope: &a.scope, objectSet: o}
	conditions := []term.Term{w.goal(a.precondition, a.parameters)}
	for _, e := range a.effects {
		changes, guards := len(e.delete)+len(e.add) > 0, e.guards()
		if !changes && len(guards) == 0 {
			continue
		}
		w.guarding = !changes
		effect, when := planner.Effect{Delete: e.delete, Add: e.add, Pos: e.pos}, w.goal(e.condition, e.variables)
		if o == fixedObjects {
			e.when = when
		}
		if e.nested {
			effect.When = when
		}
		if e.nested && len(guards) > 0 { // every instance of the effect must pass them
			guards = []term.Term{term.New(term.Not, conjoin([]term.Term{when, term.New(term.Not, term.And(guards...))}))}
		}
		conditions = append(conditions, guards...)
		if changes {
			translated.Effects = append(translated.Effects, effect)
		}
	}
	translated.If = conjoin(conditions)
	return translated
}

// hashedCondition returns the part of an action's condition that goes into a world's hash. Costs are no part
// of that hash, and nor are their guards, except for the lookups of a cost that the metric counts.
func (t *task) hashedCondition(a *action) term.Term {
	conditions := []term.Term{writer{task: t, scope: &a.scope}.goal(a.precondition, a.parameters)}
	if t.costed {
		conditions = append(conditions, a.effects[0].lookups...)
	}
	return conjoin(conditions)
}
