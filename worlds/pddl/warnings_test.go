package pddl_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds/pddl"
)

func TestSlips(t *testing.T) {
	const costs = "(:action pay :effect (increase (total-cost) 1))"
	for _, test := range []struct{ domain, problem, want, hint string }{
		{"(:constants Oven)", "(:objects OVEN)", "p:2:11: OVEN and Oven, at d:2:13, are one object", "another name"},
		{"(:predicates (Hot ?x) (hot ?y))", "", "d:2:24: hot and Hot, at d:2:15, are one predicate", "another name"},
		{"(:action a) (:action A)", "", "d:2:22: the action a is also defined at d:2:10", "another name"},
		{"(:types pan)", "(:objects wok- pan)", "p:2:11: the dash is part of the name wok-", "wok - pan"},
		{"(:types wok- pan)", "", "d:2:9: the dash is part of the name wok-", "wok - pan"},
		{"(:types pan)", "(:objects wok-pan)", "p:2:11: wok-pan is read as one name", "wok - pan"},
		{"(:types pan) (:action a :parameters (?p-pan))", "", "d:2:38: ?p-pan is read as one name", "?p - pan"},
		{"(:types pan)", "(:objects wok pan)", "p:2:15: pan is read as an object", "wok - pan"},
		{"(:types agent object - entity)", "", "d:2:15: object is the type of everything", "another name"},
		{costs, "(:metric minimize (total-time))", "p:2:1: the domain has action costs", "in place of (total-time)"},
		{costs, "(:metric minimize (total-time)) (:metric minimize (total-cost))", "p:2:33: the problem has a second metric", "remove one"},

		{"(:types pan object - object frying-pan) (:constants Oven)", "(:objects Oven big-pan pan a- - pan)", "", ""},
	} {
		s, err := readSections(t, test.domain, test.problem)
		switch {
		case err != nil:
			t.Errorf("%s %s: %v", test.domain, test.problem, err)
		case test.want == "" && len(s.Warnings) == 0:
		case len(s.Warnings) != 1 || test.want == "" || !strings.HasPrefix(s.Warnings[0].Error(), test.want) || !strings.Contains(s.Warnings[0].Hint, test.hint):
			t.Errorf("%s %s\ngot  %v\nwant %s (%s)", test.domain, test.problem, s.Warnings, test.want, test.hint)
		}
	}
}

// A countdown is a context that ends once it has been looked at some number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestReadingEndsWithItsContext(t *testing.T) {
	var objects strings.Builder
	for i := range 300 {
		fmt.Fprintf(&objects, "o%d ", i)
	}
	// The text has fewer than 3,000 characters, so only the loop through the goal's instances can come to the end of the count.
	text := "(define (domain d) (:predicates (p ?x ?y))) (define (problem p) (:objects " + objects.String() + ") (:goal (forall (?x ?y) (p ?x ?y))))"
	for _, looks := range []int{0, 500, 1500, 5000} {
		ctx := &countdown{t.Context(), looks}
		_, err := pddl.Read(ctx, pddl.File{Reader: strings.NewReader(text)}, pddl.File{Reader: strings.NewReader(text)})
		if !errors.Is(err, context.Canceled) || ctx.left < -10 {
			t.Errorf("after %d looks, and %d more: %v", looks, -ctx.left, err)
		}
	}
	s, err := readSections(t, "(:action a)", "")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.ReadPlanContext(&countdown{t.Context(), 50}, "plan", strings.NewReader(strings.Repeat("a\n", 100))); !errors.Is(err, context.Canceled) {
		t.Errorf("a plan was read to its end: %v", err)
	}
}
