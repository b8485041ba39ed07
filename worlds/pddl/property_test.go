package pddl_test

// Random tasks are made twice over: as PDDL text, and as Go closures that say
// what the text means by the book, trying every object for every variable.

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
)

type (
	state       map[string]bool // the true facts, as PDDL writes them
	environment map[string]string
)

type condition struct {
	text  string
	holds func(state, environment) bool
	// mentions gathers every fact that it names.
	mentions func(environment, state)
}

type change struct {
	text  string
	apply func(before state, env environment, f footprint)
}

// A footprint has the facts that a step deletes and adds, and those in the conditions that it meets.
type footprint struct{ deleted, added, read state }

func (f footprint) applyTo(s state) {
	maps.DeleteFunc(s, func(fact string, _ bool) bool { return f.deleted[fact] })
	maps.Copy(s, f.added)
}

var objectsOf = map[string][]string{
	"object": {"a", "b", "c"}, "big": {"a", "b"}, "huge": {"a"}, "small": {"c"}, "(either huge small)": {"a", "c"}, "none": nil,
}

func (env environment) with(variable, object string) environment {
	inner := environment{}
	maps.Copy(inner, env)
	inner[variable] = object
	return inner
}

func (env environment) ground(words ...string) string {
	words = slices.Clone(words)
	for i, word := range words {
		if word[0] == '?' {
			words[i] = env[word]
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) kind() string {
	return g.pick("object", "object", "object", "big", "big", "huge", "small", "(either huge small)", "none")
}

func (g generator) atom(variables []string, predicates ...string) []string {
	words := []string{g.pick(predicates...)}
	for range map[string]int{"flag": 0, "p": 1, "q": 1, "d": 1, "r": 2, "=": 2}[words[0]] {
		words = append(words, g.pick(slices.Concat(variables, variables, variables, []string{"a", "c"})...))
	}
	return words
}

// condition uses the derived predicate d only where it is positive, unless it is settled.
func (g generator) condition(depth int, variables []string, positive, settled bool) condition {
	inner := func(positive bool, variables ...string) condition {
		return g.condition(depth-1, variables, positive, settled)
	}
	word := g.pick("and", "and", "or", "not", "imply", "exists", "forall", "")
	switch {
	case depth == 0 || word == "":
		predicates := []string{"flag", "p", "q", "r", "r", "="}
		if positive || settled {
			predicates = append(predicates, "d", "d")
		}
		words := g.atom(variables, predicates...)
		return condition{"(" + strings.Join(words, " ") + ")", func(s state, env environment) bool {
			return s[env.ground(words...)] || words[0] == "=" && env.ground(words[1]) == env.ground(words[2])
		}, func(env environment, read state) { read[env.ground(words...)] = true }}
	case word == "not":
		a := inner(!positive, variables...)
		return condition{"(not " + a.text + ")", func(s state, env environment) bool { return !a.holds(s, env) }, a.mentions}
	case word == "exists" || word == "forall":
		v, kind, all := g.pick("?x", "?y", "?z"), g.kind(), word == "forall"
		a := inner(positive, append(slices.Clip(variables), v)...)
		return condition{fmt.Sprintf("(%s (%s - %s) %s)", word, v, kind, a.text), func(s state, env environment) bool {
			return all != slices.ContainsFunc(objectsOf[kind], func(object string) bool { return all != a.holds(s, env.with(v, object)) })
		}, func(env environment, read state) {
			for _, object := range objectsOf[kind] {
				a.mentions(env.with(v, object), read)
			}
		}}
	}
	a, b := inner(positive != (word == "imply"), variables...), inner(positive, variables...)
	return condition{fmt.Sprintf("(%s %s %s)", word, a.text, b.text), func(s state, env environment) bool {
		x, y := a.holds(s, env), b.holds(s, env)
		return map[string]bool{"and": x && y, "or": x || y, "imply": !x || y}[word]
	}, func(env environment, read state) {
		a.mentions(env, read)
		b.mentions(env, read)
	}}
}

func (g generator) change(depth int, variables []string) change {
	switch word := g.pick("and", "and", "when", "forall", ""); {
	case depth == 0 || word == "":
		words := g.atom(variables, "flag", "p", "q", "p", "q")
		text := "(" + strings.Join(words, " ") + ")"
		if g.IntN(2) == 0 {
			return change{"(not " + text + ")", func(_ state, env environment, f footprint) { f.deleted[env.ground(words...)] = true }}
		}
		return change{text, func(_ state, env environment, f footprint) { f.added[env.ground(words...)] = true }}
	case word == "when":
		when, then := g.condition(2, variables, true, true), g.change(depth-1, variables)
		return change{"(when " + when.text + then.text + ")", func(s state, env environment, f footprint) {
			if when.holds(s, env) {
				when.mentions(env, f.read)
				then.apply(s, env, f)
			}
		}}
	case word == "forall":
		v, kind := g.pick("?x", "?y", "?z"), g.kind()
		each := g.change(depth-1, append(slices.Clip(variables), v))
		return change{fmt.Sprintf("(forall (%s - %s) %s)", v, kind, each.text), func(s state, env environment, f footprint) {
			for _, object := range objectsOf[kind] {
				each.apply(s, env.with(v, object), f)
			}
		}}
	}
	a, b := g.change(depth-1, variables), g.change(depth-1, variables)
	return change{"(and " + a.text + b.text + ")", func(s state, env environment, f footprint) {
		a.apply(s, env, f)
		b.apply(s, env, f)
	}}
}

type modelAction struct {
	name, xKind, yKind string
	precondition       condition
	effect             change
}

type model struct {
	start   state
	dKind   string
	d, goal condition
	actions []modelAction
}

func (g generator) model() model {
	m := model{start: state{}, dKind: g.kind(), d: g.condition(3, []string{"?x"}, true, false), goal: g.condition(3, nil, true, true)}
	for range g.IntN(8) {
		env := environment{"?x": g.pick("a", "b", "c"), "?y": g.pick("a", "b", "c")}
		m.start[env.ground(g.atom([]string{"?x", "?y"}, "flag", "p", "q", "r", "r")...)] = true
	}
	for _, name := range []string{"go", "do"} {
		both := []string{"?x", "?y"}
		m.actions = append(m.actions, modelAction{name, g.kind(), g.kind(), g.condition(3, both, true, true), g.change(3, both)})
	}
	return m
}

func (s state) String() string { return strings.Join(slices.Sorted(maps.Keys(s)), " ") }

func (m model) text() (domain, problem string) {
	domain = "(:types huge - big small none) (:predicates (flag) (p ?x) (q ?x) (r ?x ?y) (d ?x))\n" +
		fmt.Sprintf("(:derived (d ?x - %s) %s)\n", m.dKind, m.d.text)
	for _, a := range m.actions {
		domain += fmt.Sprintf("(:action %s :parameters (?x - %s ?y - %s)\n :precondition %s\n :effect %s)\n",
			a.name, a.xKind, a.yKind, a.precondition.text, a.effect.text)
	}
	return domain, fmt.Sprintf("(:objects a - huge b - big c - small) (:init %v) (:goal %s)", m.start, m.goal.text)
}

func (m model) derive(s state) state {
	s = maps.Clone(s)
	for range 3 {
		for _, object := range objectsOf[m.dKind] {
			if m.d.holds(s, environment{"?x": object}) {
				s["(d "+object+")"] = true
			}
		}
	}
	return s
}

// successors returns the state after each possible step.
func (m model) successors(s state) map[string]state {
	full, all := m.derive(s), map[string]state{}
	for _, a := range m.actions {
		for _, x := range objectsOf[a.xKind] {
			for _, y := range objectsOf[a.yKind] {
				if env := (environment{"?x": x, "?y": y}); a.precondition.holds(full, env) {
					next, f := maps.Clone(s), footprint{state{}, state{}, state{}}
					a.effect.apply(full, env, f)
					f.applyTo(next)
					all[env.ground(a.name, "?x", "?y")] = next
				}
			}
		}
	}
	return all
}

func (m model) distance() float64 {
	seen := map[string]bool{m.start.String(): true}
	for layer, steps := []state{m.start}, 0.0; len(layer) > 0; steps++ {
		var next []state
		for _, s := range layer {
			if m.goal.holds(m.derive(s), nil) {
				return steps
			}
			for _, after := range m.successors(s) {
				if !seen[after.String()] {
					seen[after.String()], next = true, append(next, after)
				}
			}
		}
		layer = next
	}
	return -1
}

// firstSteps is the model's successors of the start, as Cairn finds them.
func firstSteps(t *testing.T, s *worlds.Scenario, m model) map[string]state {
	all, stepper := map[string]state{}, s.Stepper()
	for _, a := range m.actions {
		for _, x := range objectsOf["object"] {
			for _, y := range objectsOf["object"] {
				step := term.New(term.NewAtom(a.name), term.NewAtom(x), term.NewAtom(y))
				after, _, err := stepper.Apply(t.Context(), s.Start, step)
				if _, refused := errors.AsType[*planner.Refusal](err); refused {
					continue
				} else if err != nil {
					t.Fatal(err)
				}
				next := maps.Clone(m.start)
				gone, come := s.Start.Diff(after)
				for _, fact := range gone {
					delete(next, pddl.Format(fact))
				}
				for _, fact := range come {
					next[pddl.Format(fact)] = true
				}
				all[pddl.Format(step)] = next
			}
		}
	}
	return all
}

func TestAgreesWithTheBook(t *testing.T) {
	for seed := range uint64(1000) {
		m := generator{rand.New(rand.NewPCG(seed, 7))}.model()
		domain, problem := m.text()
		agrees := t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s, err := readSections(t, domain, problem)
			if err != nil {
				t.Fatal(err)
			}
			if got, want := fmt.Sprint(firstSteps(t, s, m)), fmt.Sprint(m.successors(m.start)); got != want {
				t.Errorf("first steps:\ngot  %s\nwant %s", got, want)
			}
			if got, want := cheapest(t, s), m.distance(); got != want {
				t.Errorf("the cheapest plan costs %v, want %v", got, want)
			}
		})
		if !agrees {
			t.Fatalf("\n%s%s", domain, problem)
		}
	}
}
