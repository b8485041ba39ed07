package pddl

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/term"
)

func readTask(t *testing.T, domain, problem string) *task {
	t.Helper()
	s, err := Read(t.Context(), File{"d", strings.NewReader("(define (domain d) " + domain + ")")}, File{"p", strings.NewReader("(define (problem p) " + problem + ")")})
	if err != nil {
		t.Fatal(err)
	}
	return s.Dialect.(*task)
}

func TestRunsAgreeWithASearch(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		n := 1 + random.IntN(40)
		var types, objects string
		for i := range n {
			types += fmt.Sprintf("t%d - object ", i)
			objects += fmt.Sprintf("o%d - t%d ", random.IntN(n), random.IntN(n))
		}
		for range random.IntN(3 * n) {
			a, b := random.IntN(n), random.IntN(n)
			if seed%2 == 0 { // no cycle
				a, b = min(a, b), max(a, b)
			}
			types += fmt.Sprintf("t%d - t%d ", a, b)
		}
		task := readTask(t, "(:types "+types+")", "(:objects "+objects+")")
		for _, k := range task.kinds {
			want := map[term.Term]bool{}
			for _, below := range k.below() {
				for _, i := range below.own {
					want[task.declared[i]] = true
				}
			}
			other := task.kinds[random.IntN(n)]
			if slices.ContainsFunc(task.declared, func(o term.Term) bool { return k.has(o) != want[o] }) ||
				len(k.objects()) != len(want) || k.isWithin(other) != other.hasAll(k.objects()) {
				t.Fatalf("%s\n%s\n%s has %v, want %v", types, objects, k.name, k.objects(), want)
			}
		}
	}
}

func TestALongChainOfTypesIsNotSearched(t *testing.T) {
	const n = 500
	var types, predicates, actions, objects, facts string
	for i := range n {
		types += fmt.Sprintf("t%d - t%d ", i, i+1)
		predicates += fmt.Sprintf("(p%d ?x - t%[1]d) ", i)
		actions += fmt.Sprintf("(:action a%d :parameters (?x - t%[1]d) :precondition (p%[1]d ?x) :effect (seen ?x)) ", i)
		objects += fmt.Sprintf("o%d - t%[1]d ", i)
		facts += fmt.Sprintf("(p%d o%d) ", i, i/2)
	}
	task := readTask(t, fmt.Sprintf("(:types t0 - side %s) (:predicates (seen ?x) %s) %s", types, predicates, actions), "(:objects "+objects+") (:init "+facts+")")
	gathered := 0
	for _, k := range task.kinds {
		gathered += k.members.Len()
	}
	if gathered > n {
		t.Errorf("%d objects were gathered for %d types", gathered, n)
	}
}
