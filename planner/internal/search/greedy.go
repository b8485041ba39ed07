package search

// Greedy is lazy best-first search. Its queues hold edges, ranked by the estimate
// of the state that they leave. A successor is made, checked and estimated only
// when its edge is taken, which saves most of the work where states have many moves.
//
// Each evaluator has two open lists: one of all edges, and one of the preferred operators.
// The lists take turns, and whenever an estimate reaches a new low the preferred ones get
// many extra turns. Every edge is in a list of the first kind, so the search is complete on
// a finite space. At each new low, the search also follows the first evaluator's lookahead.

import (
	"context"
	"math"
	"slices"
)

// boost is the number of extra turns that progress earns.
const boost = 1000

// An openList is a frontier that takes turns with others.
type openList struct {
	frontier
	turns int
}

// A ranking is one evaluator with its open lists.
type ranking struct {
	Evaluator
	offset           int // of its words in a state's note
	estimate, lowest float64
	all, preferred   openList
}

type greedy struct {
	run
	rankings []ranking
	lists    []*openList
}

// Greedy finds some plan, led by one or more evaluators.
func Greedy(ctx context.Context, space Space, limits Limits, evaluators ...Evaluator) (Outcome, error) {
	g, offset := greedy{run: newRun(space, limits, 0, evaluators...), rankings: make([]ranking, len(evaluators))}, 0
	for i, h := range evaluators {
		g.rankings[i] = ranking{Evaluator: h, offset: offset, lowest: math.Inf(1)}
		g.lists = append(g.lists, &g.rankings[i].preferred, &g.rankings[i].all)
		offset += h.NoteSize()
	}
	err := g.search(ctx)
	return g.Outcome, err
}

func (g *greedy) search(ctx context.Context) error {
	s := slices.Clone(g.space.Start())
	id, open, err := g.enter(s, pending{})
	for {
		progress := false
		if open {
			progress, err = g.visit(s, id)
		}
		if err != nil || g.Plan != nil {
			return err
		}
		next, held := g.turn()
		if next == nil {
			return nil
		}
		if err := g.check(ctx, held); err != nil {
			return err
		}
		if progress {
			id, open, err = g.followLookahead(s, id, g.evaluators[0].Lookahead(s))
			continue
		}
		next.turns++
		var via pending
		via, open, err = g.take(&next.frontier)
		if open {
			id, open, err = g.takeEdge(via, s)
		}
	}
}

// turn returns the open list whose turn it is, or nil if all are empty, and the size of them all.
func (g *greedy) turn() (next *openList, bytes int64) {
	for _, l := range g.lists {
		bytes += l.bytes()
		if !l.empty() && (next == nil || l.turns < next.turns) {
			next = l
		}
	}
	return next, bytes
}

// followLookahead moves s along a path. The states on the way are queued with the estimates of the path's first state.
func (g *greedy) followLookahead(s State, id stateID, path []Move) (end stateID, open bool, err error) {
	for _, move := range path {
		if open {
			for i, h := range g.evaluators {
				h.Peek(g.nodeOf(id, g.rankings[i].offset)) // which fills in the note
			}
			g.queueAll(id)
		}
		from := id
		id, open, err = g.takeEdge(pending{edge{from, move.ID}, move.Cost}, s)
		skipped := id == from && g.Unknown != nil // the rest of the path may depend on a move whose result is unknown
		if err != nil || skipped || g.Plan != nil || g.seen.record(id).cost() == pruned {
			break
		}
	}
	return id, open, err
}

// queueAll queues all the edges out of a state.
func (g *greedy) queueAll(id stateID) {
	for i := range g.rankings {
		g.rankings[i].all.push(rank{estimate: g.rankings[i].estimate}, allEdges(id))
	}
}

// visit estimates a new state and queues its edges, unless it is a dead end. It reports whether it is a new low.
func (g *greedy) visit(s State, id stateID) (progress bool, err error) {
	for i := range g.rankings {
		h := &g.rankings[i]
		estimate, err := h.Evaluate(g.nodeOf(id, h.offset))
		if err != nil || math.IsInf(estimate.Distance, 1) {
			return false, err
		}
		h.estimate = estimate.Distance
		if h.estimate < h.lowest {
			h.lowest, progress = h.estimate, true
		}
	}
	if err := g.expand(s); err != nil {
		return false, err
	}
	g.queueAll(id)
	for _, move := range g.moves {
		if slices.ContainsFunc(g.evaluators, func(h Evaluator) bool { return h.Prefers(move.ID) }) {
			for i := range g.rankings {
				g.rankings[i].preferred.push(rank{estimate: g.rankings[i].estimate}, pending{edge{id, move.ID}, move.Cost})
			}
		}
	}
	g.work += int64(10 * len(g.moves))
	if progress {
		g.Estimate = g.rankings[0].lowest
		for i := range g.rankings {
			g.rankings[i].preferred.turns -= boost
		}
	}
	return progress, nil
}
