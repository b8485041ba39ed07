package meta_test

import (
	"context"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

func TestSheddingEmptiesEveryLaneAndChangesNoAnswer(t *testing.T) {
	theory, err := meta.Read(t.Context(), "paths", "edge(a, b). edge(b, c). path(X, Y) :- edge(X, Y). path(X, Z) :- path(X, Y), edge(Y, Z).")
	if err != nil {
		t.Fatal(err)
	}
	goal, _ := syntax.Parse("path(X, Y)", syntax.Pos{}, nil)
	cost := func(ctx context.Context) int64 {
		before := theory.Stats().Resolutions
		if result, err := theory.Query(ctx, goal, meta.QueryOptions{}); err != nil || len(result.Answers) != 3 {
			t.Fatalf("got %v and %v", result.Answers, err)
		}
		return theory.Stats().Resolutions - before
	}
	for _, ctx := range []context.Context{t.Context(), theory.NewLane().Enter(t.Context())} {
		first, again := cost(ctx), cost(ctx)
		theory.Shed()
		if afresh := cost(ctx); first == 0 || again != 0 || afresh != first {
			t.Errorf("the goal took %d resolutions, then %d, and after shedding %d", first, again, afresh)
		}
	}
}
