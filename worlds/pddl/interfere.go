package pddl

// Steps that have one time stamp interfere if one adds or deletes a fact that another reads, or
// adds a fact that another deletes. As in VAL, a step reads every fact that is written in its
// precondition or in the condition of an effect that applies, whether or not the outcome rests
// on it. A quantifier counts once for each object, and a derived fact as all in its definition.

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// A happening is some steps that are taken at one time.
type happening struct {
	ctx   context.Context
	steps []term.Term

	changed    term.Index
	changes    [][]change              // what the steps do to each fact of changed
	predicates map[term.Indicator]bool // the predicates of those facts
	readings   []reading

	// reason is empty until two steps are found to interfere. Then culprit is the index of the later one.
	reason  string
	culprit int
}

// A change is what one step does to a fact.
type change struct {
	step int
	verb string // "adds" or "deletes"
}

// A reading is a condition that a step asks.
type reading struct {
	step      int
	scope     *scope
	condition *formula
	given     values
}

func (t *task) Interference(ctx context.Context, state meta.Theory, steps []term.Term) (int, string, error) {
	defer t.lock(ctx)()
	h := &happening{ctx: ctx, steps: steps, predicates: map[term.Indicator]bool{}}
	for i, step := range steps {
		if a, args := t.actionOf(step); a != nil {
			if err := h.add(state, i, a, args); err != nil {
				return 0, "", err
			}
		}
	}
	derived := make([]term.Index, len(steps)) // the derived facts that each step has been found to read
	for i := 0; i < len(h.readings) && !h.over(); i++ {
		r := h.readings[i]
		h.read(r, r.condition, &derived[r.step])
	}
	return h.culprit, h.reason, ctx.Err()
}

func (h *happening) over() bool { return h.reason != "" || h.ctx.Err() != nil }

// add takes note of what a step changes, and of the conditions that it asks.
func (h *happening) add(state meta.Theory, step int, a *action, args []term.Term) error {
	h.readings = append(h.readings, reading{step, &a.scope, a.precondition, a.given(args)})
	for _, e := range a.effects {
		if e.when == nil {
			continue
		}
		choices, err := instances(h.ctx, state, a.given(args), term.List(slotTerms(e.variables)...), e.when)
		if err != nil {
			return err
		}
		for _, choice := range choices {
			objects, _ := term.Items(choice)
			given := valuesOf(slices.Concat(a.parameters, e.variables), slices.Concat(args, objects))
			h.readings = append(h.readings, reading{step, &a.scope, e.condition, given})
			for _, fact := range e.delete {
				h.change(given.fill(fact), change{step, "deletes"})
			}
			for _, fact := range e.add {
				h.change(given.fill(fact), change{step, "adds"})
			}
		}
	}
	return nil
}

func (h *happening) change(fact term.Term, c change) {
	n := int(h.changed.Intern(fact))
	if n == len(h.changes) {
		h.changes, h.predicates[term.PredicateOf(fact)] = append(h.changes, nil), true
	}
	h.clash(fact, c.step, c.verb)
	// Two steps with the same change are enough: whichever step is being checked, one of the two is another.
	if alike := slices.DeleteFunc(slices.Clone(h.changes[n]), func(other change) bool { return other.verb != c.verb }); len(alike) < 2 && !slices.Contains(alike, c) {
		h.changes[n] = append(h.changes[n], c)
	}
}

// clash looks for another step that changes a fact, otherwise than by the verb of the given step.
func (h *happening) clash(fact term.Term, step int, verb string) {
	n, changed := h.changed.Find(fact)
	if !changed || h.reason != "" {
		return
	}
	for _, other := range h.changes[n] {
		if other.step == step || other.verb == verb {
			continue
		}
		own := change{step, verb}
		if other.step > own.step { // the later step is at fault
			own, other = other, own
		}
		h.culprit = own.step
		h.reason = fmt.Sprintf("it %s %s, which %s %s", own.verb, Format(fact), Format(h.steps[other.step]), other.verb)
		return
	}
}

// read goes through the facts in a part of a condition. Each new derived fact brings further readings.
func (h *happening) read(r reading, f *formula, derived *term.Index) {
	if slices.ContainsFunc(f.variables, func(v term.Slot) bool { return len(r.scope.kinds[v].objects()) == 0 }) {
		return
	}
	for _, part := range f.parts {
		h.read(r, part, derived)
	}
	if f.form != fact || f.pred.rules == nil && !h.predicates[term.PredicateOf(f.atom())] {
		return
	}
	h.ground(f.atom(), f.free(), r.scope, maps.Clone(r.given), func(fact term.Term) {
		h.clash(fact, r.step, "reads")
		if f.pred.rules == nil || !derived.Add(fact) {
			return
		}
		_, args, _ := term.Callable(fact)
		for _, rule := range f.pred.rules {
			if rule.takes(args) {
				h.readings = append(h.readings, reading{r.step, &rule.scope, rule.body, valuesOf(rule.parameters, args)})
			}
		}
	})
}

// ground visits a fact with every choice of objects for the variables that have no value yet.
func (h *happening) ground(fact term.Term, variables []term.Slot, sc *scope, given values, visit func(term.Term)) {
	i := slices.IndexFunc(variables, func(v term.Slot) bool { return given[v] == nil })
	if i < 0 {
		visit(given.fill(fact))
		return
	}
	for _, object := range sc.kinds[variables[i]].objects() {
		if h.over() {
			break
		}
		given[variables[i]] = object
		h.ground(fact, variables[i+1:], sc, given, visit)
	}
	delete(given, variables[i])
}

// takes reports whether some objects have the types of the rule's parameters.
func (r *rule) takes(objects []term.Term) bool {
	for i, v := range r.parameters {
		if !r.scope.kinds[v].has(objects[i]) {
			return false
		}
	}
	return true
}
