package search

// Width is best-first width search. It takes the most novel state first, and among
// those the nearest to the goal by a very cheap measure. It sees many times more
// states in a second than Greedy, and does best where heuristics mislead.
//
// A successor is measured when it is generated, but only its edge is kept. Most are
// never taken, so they cost neither a record nor a look in the registry.

import (
	"context"
	"math"
	"slices"
)

type width struct {
	run
	heuristic Evaluator
	novelty   *novelty
	open      frontier
	next      State
}

// Width finds some plan. The states of the space must be sets of facts, and the evaluator's distances whole numbers.
func Width(ctx context.Context, space Space, limits Limits, h Evaluator) (Outcome, error) {
	w := width{run: newRun(space, limits, 0, h), heuristic: h, novelty: newNovelty(limits.Memory), next: slices.Clone(space.Start())}
	err := w.search(ctx)
	return w.Outcome, err
}

func (w *width) search(ctx context.Context) error {
	s := slices.Clone(w.space.Start())
	id, open, err := w.enter(s, pending{})
	for {
		if open {
			err = w.visit(s, id)
		}
		if err != nil || w.Plan != nil || w.open.empty() {
			return err
		}
		if err := w.check(ctx, w.open.bytes()+w.novelty.held); err != nil {
			return err
		}
		var via pending
		via, open, err = w.take(&w.open)
		if open {
			id, open, err = w.takeEdge(via, s)
		}
	}
}

func (w *width) visit(s State, id stateID) error {
	here, err := w.heuristic.Evaluate(w.nodeOf(id, 0))
	if err != nil || math.IsInf(here.Distance, 1) {
		return err
	}
	if err := w.expand(s); err != nil {
		return err
	}
	node := w.successorOf(id, 0)
	for _, move := range w.moves {
		if err := w.apply(id, move, w.next); err != nil {
			return err
		}
		node.State, node.Move = w.next, move.ID
		next := w.heuristic.Peek(node)
		novelty := w.novelty.measure(uint32(next.Distance)<<16^uint32(next.Progress), s, w.next)
		if novelty != notNovel || next.Distance < here.Distance {
			w.open.push(ranked(novelty, next.Distance), pending{edge{id, move.ID}, move.Cost})
		}
	}
	w.open.push(ranked(notNovel, here.Distance), allEdges(id))
	w.work += int64(len(w.moves) * (100 + 6*len(s)))
	return nil
}

// ranked puts novelty before an estimate.
func ranked(novelty int, estimate float64) rank {
	return rank{estimate: float64(novelty)*(1<<32) + estimate}
}
