package prover

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/term"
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
			tr.visits.dropRepeats()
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

// TestTheTreeLearnsHowLongContextsAreHeld drops contexts in their turn, and then starts to hold them all.
func TestTheTreeLearnsHowLongContextsAreHeld(t *testing.T) {
	c, _ := New(Config{}, nil)
	vs, goal, time := &c.family.tree.visits, parse(t, "time(T)"), term.NewAtom("time")
	c.family.tree.policy = always
	var held []*Context
	walk := func(moves, keep int) {
		for i := range moves {
			next, _ := c.Replace(nil, []term.Term{term.New(time, term.Int(c.family.tree.moves))})
			held = append(held, next)
			held = slices.Delete(held, 0, max(0, len(held)-keep))
			if view, err := next.Ask(t.Context(), goal, 0); err != nil || view.Len() != 1 {
				t.Fatalf("got %d answers and %v", view.Len(), err)
			}
			if i%500 == 0 {
				runtime.GC()
			}
		}
	}
	walk(4*convincing, 100)
	if vs.lifetime < 100 || vs.lifetime > 2000 {
		t.Errorf("contexts are held for 100 moves, and are thought to be held for %d", vs.lifetime)
	}
	walk(4000, math.MaxInt)
	if vs.lifetime != 0 {
		t.Errorf("contexts are held for good, and are thought to be held for %d moves", vs.lifetime)
	}
	runtime.KeepAlive(held)
}
