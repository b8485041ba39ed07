package prover

import (
	"slices"
	"testing"
)

// TestASecondVisitGrowsNothing asks a goal in many held contexts, with sweeps between, and then again in another order.
func TestASecondVisitGrowsNothing(t *testing.T) {
	t.Parallel()
	for seed := range seeds() / 10 {
		x := newTrial(t, seed)
		tr, goal := x.worlds[0].context.family.tree, parse(t, x.goal())
		tr.policy, tr.Budget, tr.fuelFor = always, DefaultMemory, firstFuel
		visit := func(w *world) {
			_, err := w.context.Why(t.Context(), goal, 0)
			x.must(err)
		}
		for range 8 {
			x.change()
		}
		for _, w := range x.worlds {
			visit(w)
			tr.visits.dropUseless()
			tr.sweep()
		}
		opaque := slices.ContainsFunc(slices.Collect(tr.tables.All()), func(t *table) bool { return t.opaque })
		before := tr.nodes.Load()
		for _, i := range x.Perm(len(x.worlds)) {
			visit(x.worlds[i])
		}
		if grown := tr.nodes.Load() - before; grown > 0 && !opaque {
			t.Errorf("seed %d: %d nodes were grown again", seed, grown)
		}
	}
}
