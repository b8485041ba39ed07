package ground_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/prover/term"
)

func TestOnlyReachableStepsAreGround(t *testing.T) {
	labels, err := ground.Close(t.Context(), plantest.Generator(t, plantest.Corridor+"door(7, 8). goal(at(4))."), ground.Limits{Nodes: 1000, Text: 1000})
	if err != nil {
		t.Fatal(err)
	}
	var steps []term.Term
	changes := 0
	for _, a := range labels.Actions {
		steps, changes = append(steps, a.Step), changes+len(a.Changes)
	}
	slices.SortFunc(steps, term.Compare)
	if got := plantest.Show(steps); got != "take, unlock(4), go(1, 2), go(2, 1), go(2, 3), go(3, 2), go(3, 4), go(4, 3)" || changes != 6 {
		t.Errorf("got %s, with %d conditional effects", got, changes)
	}
}

func TestWhatCannotBeClosedIsLeftOpen(t *testing.T) {
	for name, world := range map[string]string{
		"too many nodes": "n(0). action(up(M), (n(N), M is N + 1), [], [n(M)]).",
		"too much text":  "n(ab). action(double(M), (n(N), atom_concat(N, N, M)), [], [n(M)]).",
		"a count":        "action(add(N), (aggregate_all(count, n(_), N), N < 2), [], [n(N)]).",
	} {
		_, err := ground.Close(t.Context(), plantest.Generator(t, world+" goal(n(x))."), ground.Limits{Nodes: 2000, Text: 1 << 16})
		if !errors.Is(err, meta.ErrOpen) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
