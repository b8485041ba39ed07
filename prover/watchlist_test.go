package prover

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/term"
)

// TestAWatchlistMissesNoChange keeps the last view of each goal that is not due, and holds it to the naive evaluator.
func TestAWatchlistMissesNoChange(t *testing.T) {
	t.Parallel()
	for seed := range seeds() / 4 {
		x := newTrial(t, seed)
		list, goals, views := x.worlds[0].context.NewWatchlist(), make([]term.Term, 5), make([]*View, 5)
		for key := range goals {
			goals[key] = parse(t, x.goal())
			list.Add(key, goals[key])
		}
		for range 10 {
			w, ctx := x.someWorld(), t.Context()
			if x.IntN(8) == 0 {
				ctx = x.lane.Enter(ctx)
			}
			due, err := list.Due(ctx, w.context)
			x.must(err)
			for _, key := range due {
				views[key], err = list.Ask(ctx, w.context, key)
				x.must(err)
			}
			for key, goal := range goals {
				x.compare(w, goal, views[key])
			}
			x.ask(pick(x.generator, goals))
			x.change()
		}
	}
}

func TestOnlyTheGoalThatAChangeTouchesIsDue(t *testing.T) {
	c, _ := New(Config{}, nil)
	list := c.NewWatchlist()
	const goals = 3000
	for key := range goals {
		list.Add(key, parse(t, fmt.Sprintf("v(k%d, X)", key)))
		if _, err := list.Ask(t.Context(), c, key); err != nil {
			t.Fatal(err)
		}
	}
	list.Remove(0)
	for key := range goals {
		c, _ = c.Replace(nil, []term.Term{parse(t, fmt.Sprintf("v(k%d, 1)", key))})
		due, err := list.Due(t.Context(), c)
		if want := []int{key}[:min(key, 1)]; err != nil || !slices.Equal(due, want) {
			t.Fatalf("got %v and %v, want %v", due, err, want)
		}
		if view, err := list.Ask(t.Context(), c, key); (err != nil) != (key == 0) || view.Len() != min(key, 1) {
			t.Fatalf("the key %d gives %d answers and %v", key, view.Len(), err)
		}
	}
}
