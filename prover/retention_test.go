package prover

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// TestSweepsKeepWhatHeldContextsUsed asks a goal in many held contexts, with a sweep
// after each, and then looks for every edge that was on at any of those visits.
func TestSweepsKeepWhatHeldContextsUsed(t *testing.T) {
	t.Parallel()
	for seed := range seeds() / 10 {
		x := newTrial(t, 2*seed+1) // with an odd seed, e/2 has only ground facts
		tr, goal := x.worlds[0].context.family.tree, parse(t, x.goal())
		tr.policy, tr.Budget = always, DefaultMemory
		used := map[*resolvent][]string{}
		for range 8 {
			_, err := x.worlds[len(x.worlds)-1].context.Why(t.Context(), goal, 0)
			x.must(err)
			tr.noteEdges(tr.findGoal(goal), used, map[*table]bool{})
			tr.visits.dropRepeats()
			tr.sweep()
			x.change()
			x.must(tr.check())
		}
		for r, edges := range used {
			for _, text := range edges {
				if !slices.ContainsFunc(r.edges, func(e edge) bool { return tr.edgeText(r, e) == text }) {
					t.Fatalf("seed %d: the edge %s is gone", seed, text)
				}
			}
		}
	}
}

// noteEdges lists the edges that are on below a table, but for those that are replaced rather than
// switched: an opaque step's, and those of a call of facts that a rule may join.
func (tr *tree) noteEdges(t *table, used map[*resolvent][]string, seen map[*table]bool) {
	if seen[t] || t.opaque {
		return
	}
	seen[t] = true
	for pending := []*resolvent{t.root}; len(pending) > 0; {
		r := pop(&pending)
		if r.callee != nil {
			tr.noteEdges(r.callee, used, seen)
		} else if r.step.predicate != nil && r.step.predicate.name.Name.String() != "e" {
			continue
		}
		for _, e := range r.edges {
			if text := tr.edgeText(r, e); e.on() && !slices.Contains(used[r], text) {
				used[r] = append(used[r], text)
				if next := tr.node(e.to).resolvent; next != nil {
					pending = append(pending, next)
				}
			}
		}
	}
}

func (tr *tree) edgeText(r *resolvent, e edge) string {
	condition := "none"
	if e.condition != noNode {
		condition = syntax.Format(tr.termOf(tr.node(e.condition)))
	}
	return fmt.Sprint(syntax.Format(tr.goalOf(r.table)), r.step.rank, condition, syntax.Format(term.List(tr.termsOf(nil, tr.tupleOf(tr.node(e.to)))...)))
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
