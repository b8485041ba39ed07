package pddl

// This file and its neighbours interfere.go and track.go answer the questions
// of package dialect, from the task that a scenario was translated from.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// lock locks the task for work that ends with a context, and returns the function that unlocks it.
func (t *task) lock(ctx context.Context) (unlock func()) {
	t.mu.Lock()
	t.ctx = ctx
	return t.mu.Unlock
}

// maxFolded is the size of the largest term that is folded. One that shares its parts can be far larger than its text.
const maxFolded = 10_000_000

func (t *task) Fold(x term.Term, keep func(object term.Term) bool) term.Term {
	if term.Exceeds(x, maxFolded) {
		return x
	}
	return t.fold(x, false, keep)
}

// fold respells the names that the task declares, and whatever stands where an object does.
// Other names are the caller's own. A term that needs no change is returned itself.
func (t *task) fold(x term.Term, isObject bool, keep func(term.Term) bool) term.Term {
	pred, args, ok := term.Callable(x)
	if !ok {
		return x
	}
	lower := strings.ToLower(pred.Name.String())
	object, isDeclared := t.objects[lower]
	name, known := t.spelling(pred, lower)
	if len(args) == 0 && (isObject || isDeclared && !known) {
		value := object.value
		if !isDeclared {
			value = sexpr.Constant(lower)
		}
		if value != x && keep != nil && keep(x) {
			return x
		}
		return value
	}
	folded := make([]term.Term, len(args))
	for i, arg := range args {
		folded[i] = t.fold(arg, known, keep)
	}
	if name == pred.Name && slices.Equal(folded, args) {
		return x
	}
	return term.New(name, folded...)
}

// spelling returns the translation's name for a predicate, a function, a type or an action, if it is one.
func (t *task) spelling(pred term.Indicator, lower string) (term.Atom, bool) {
	if t.taken[pred] {
		return pred.Name, true
	}
	folded := term.Indicator{Name: term.NewAtom(lower), Arity: pred.Arity}
	if name, ok := t.claimed[folded]; ok {
		return name, true
	}
	if t.definitions[folded] != nil {
		return folded.Name, true
	}
	return pred.Name, false
}

func (t *task) Definitions(step term.Term) []term.Term {
	pred, args, _ := term.Callable(step)
	if len(t.definitions[pred]) < 2 {
		return []term.Term{step}
	}
	var steps []term.Term
	for _, a := range t.definitions[pred] {
		steps = append(steps, term.New(a.name, args...))
	}
	return steps
}

// actionOf returns the action of a step and the step's arguments, or nil.
func (t *task) actionOf(step term.Term) (*action, []term.Term) {
	pred, args, _ := term.Callable(step)
	if definitions := t.definitions[pred]; definitions != nil {
		return definitions[0], args
	}
	return nil, nil
}

func (t *task) Explain(ctx context.Context, state meta.Theory, refusal *planner.Refusal) (string, []term.Term, error) {
	defer t.lock(ctx)()
	a, args := t.actionOf(refusal.Step)
	if a == nil || refusal.Constraint != "" {
		return "", refusal.Because, nil
	}
	for i, arg := range args {
		if reason := t.typeMismatch(arg, a.scope.kinds[a.parameters[i]]); reason != "" {
			return reason, refusal.Because, nil
		}
	}
	if written := slices.DeleteFunc(slices.Clone(refusal.Because), t.isGuard); len(written) > 0 {
		return "", written, nil
	}
	reason, err := a.missingValue(ctx, state, args)
	return reason, refusal.Because, err
}

// typeMismatch says why an argument cannot be given for a parameter of some kind, or returns "".
func (t *task) typeMismatch(arg term.Term, k *kind) string {
	word := sexpr.Format(arg)
	object, declared := t.objects[word]
	switch {
	case !declared:
		return word + " is not an object"
	case k.has(arg):
		return ""
	case object.types == nil:
		return fmt.Sprintf("%s has no type, and so is not %s", word, k.phrase())
	}
	return fmt.Sprintf("%s is %s, not %s", word, t.types[object.types[0].Word].phrase(), k.phrase())
}

// isGuard reports whether a part of an action's condition is there for the sake of its cost.
func (t *task) isGuard(part term.Term) bool {
	for goal := range sld.Goals(part) {
		pred, _, _ := term.Callable(goal)
		if f := t.functions[lowered(pred.Name)]; pred.Name == atomUnequal || f != nil && f.name == pred.Name && len(f.arguments)+1 == pred.Arity {
			return true
		}
	}
	return false
}

// missingValue says which value the cost of a step lacks, or returns "".
func (a *action) missingValue(ctx context.Context, state meta.Theory, args []term.Term) (string, error) {
	for _, e := range a.effects {
		guards := e.guards()
		for i, guard := range guards {
			failures, err := instances(ctx, state, a.given(args), guard, e.when, term.And(guards[:i]...), term.New(term.Not, guard))
			if err != nil {
				return "", err
			}
			if len(failures) == 0 {
				continue
			}
			pred, operands, _ := term.Callable(failures[0])
			if pred.Name == atomUnequal {
				return "its cost divides by zero", nil
			}
			return Format(term.New(pred.Name, operands[:len(operands)-1]...)) + " has no value", nil
		}
	}
	return "", nil
}

// values gives objects to some of the variables of a scope.
type values map[term.Slot]term.Term

func valuesOf(variables []term.Slot, objects []term.Term) values {
	given := values{}
	for i, v := range variables {
		given[v] = objects[i]
	}
	return given
}

func (a *action) given(args []term.Term) values { return valuesOf(a.parameters, args) }

func (given values) fill(t term.Term) term.Term {
	return term.Substitute(t, func(v term.Term) term.Term {
		if value, ok := given[v.(term.Slot)]; ok {
			return value
		}
		return v
	})
}

// instances returns what a template becomes in each answer of some goals, in the standard order of the answers.
func instances(ctx context.Context, state meta.Theory, given values, template term.Term, goals ...term.Term) ([]term.Term, error) {
	goal := term.New(term.Comma, term.New(atomEqual, template, template), conjoin(goals))
	answers, err := state.Ask(ctx, term.Freeze(given.fill(goal)))
	if err != nil {
		return nil, err
	}
	var found []term.Term
	for _, answer := range answers.Sorted() {
		sides, _ := term.ArgsOf(term.Conjuncts(answer)[0], atomEqual, 2)
		found = append(found, sides[0])
	}
	return found, nil
}
