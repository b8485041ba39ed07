package step_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/step"
)

func TestTheStepsThatAreListedAreThoseThatCanBeTaken(t *testing.T) {
	g := plantest.Generator(t, plantest.Corridor+"goal(at(4)).")
	state, _ := g.Start.Add(g.Rules()...)
	for _, c := range []struct{ possible, take string }{
		{"[{go(1, 2) 2}]", "go(1, 2)"},
		{"[{go(2, 1) 2} {go(2, 3) 2} {take 1}]", "take"},
		{"[{go(2, 1) 2} {go(2, 3) 2}]", "go(2, 3)"},
		{"[{go(3, 2) 2} {unlock(4) 1}]", "unlock(4)"},
	} {
		var all []step.Instance
		for action := range g.Problem.Actions {
			possible, _ := g.Possible(t.Context(), state, action)
			all = append(all, possible...)
		}
		name := plantest.Terms(t, c.take)[0]
		unchecked, _ := g.Successor(t.Context(), state, name, step.MaxRounds)
		next, _, err := g.Apply(t.Context(), state, name)
		if fmt.Sprint(all) != c.possible || err != nil || next != unchecked {
			t.Fatalf("before %s the steps are %v, and the error is %v", c.take, all, err)
		}
		state = next
	}
	if !state.Has(plantest.Terms(t, "key(3)")[0]) {
		t.Error("the conditional effect did not bring the key along")
	}
}

func TestARefusalNamesWhatFails(t *testing.T) {
	g := plantest.Generator(t, plantest.Corridor+"never(alarm, (seen(R), key(R))). goal(at(4)).")
	for name, want := range map[string]string{
		"go(3, 4)": `go(3, 4) is not possible: it needs \+ locked(4), at(3)`,
		"go(1, 2)": `go(1, 2) would break the constraint "alarm": seen(2), key(2)`,
		"fly":      "there is no action fly",
	} {
		_, _, err := g.Apply(t.Context(), g.Start, plantest.Terms(t, name)[0])
		if _, refused := errors.AsType[*step.Refusal](err); !refused || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReactionsHaveSoManyRounds(t *testing.T) {
	g := plantest.Generator(t, "n(0). reaction((n(N), N < 5, M is N + 1), [n(N)], [n(M)]). goal(n(5)).")
	if _, err := g.React(t.Context(), g.Start, 5); !errors.Is(err, step.ErrEndless) {
		t.Errorf("with no round in which to see that they have ended, the error is %v", err)
	}
	if end, err := g.React(t.Context(), g.Start, 6); err != nil || plantest.Show(end.Clauses()) != "n(5)" {
		t.Errorf("got %v, %v", end.Clauses(), err)
	}
}

// The planner in clauses relies on this list to refuse what it does not handle.
func TestEveryFeatureHasAName(t *testing.T) {
	p := plantest.Problem(t, plantest.Corridor+"reaction(a, [a], []). never(c, b). advise(take, true).")
	if got := p.Features(); !slices.Equal(got, []string{"advice", "constraints", "costs", "reactions"}) {
		t.Errorf("got %q", got)
	}
	fields := reflect.TypeFor[step.Problem]().NumField() + reflect.TypeFor[step.Action]().NumField() + reflect.TypeFor[step.Effect]().NumField()
	if fields != 17 {
		t.Errorf("a problem has %d fields: name the new one's feature in Problem.Features, and then count it here", fields)
	}
}
