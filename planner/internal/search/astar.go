package search

// AStar is A* with an incumbent: the best plan so far. A goal is recognised when it is generated,
// not when it is expanded, and becomes the incumbent. The search ends once
// no state in the queue could lead to a cheaper one. Every other state is at
// least one move from a goal, so with equal costs and no heuristic the first goal
// generated ends the search, exactly as in breadth-first search. A search that is
// stopped early still has its incumbent and a lower bound.
//
// A state is queued with what its parent's estimate says of it, and gets its own only
// when it comes to the front. Most never do. A state reached again more cheaply is
// queued again, so estimates must be admissible but need not be consistent.

import (
	"context"
	"math"
	"slices"
)

// An hValue is the first word of a state's note, which A* keeps for itself: the highest
// estimate so far, with the sign bit set once the state has been evaluated.
type hValue uint64

const evaluated hValue = 1 << 63

func (h hValue) distance() float64 { return math.Float64frombits(uint64(h &^ evaluated)) }

func (h *hValue) raise(to float64) {
	*h = *h&evaluated | hValue(math.Float64bits(max(h.distance(), to)))
}

// pruned is the cost recorded for a state that is illegal or a dead end. No path improves on it.
const pruned = -1

type aStar struct {
	run
	heuristic Evaluator
	least     float64
	open      queue[stateID]
	bound     float64 // the incumbent's cost
	inexact   float64 // the least sum so far that has rounded a cost away

	successors []uint64 // of the state being expanded, end to end
	tags       []uint32
}

// AStar finds a plan of least cost, unless it ends with an error. The incumbent is a plan to beat, or nil.
// The evaluator must be admissible. If it is nil, this is uniform-cost search, and states have no notes.
func AStar(ctx context.Context, space Space, h Evaluator, incumbent *Plan, limits Limits) (Outcome, error) {
	a := aStar{heuristic: h, least: space.LeastCost(), bound: math.Inf(1), inexact: math.Inf(1)}
	if h != nil {
		a.run = newRun(space, limits, 1, h)
	} else {
		a.run = newRun(space, limits, 0)
	}
	if incumbent != nil {
		a.Plan, a.bound = incumbent, incumbent.Cost
	}
	err := a.search(ctx)
	if err == nil && a.Plan != nil {
		a.prove(a.Plan.Cost)
	}
	return a.Outcome, err
}

// prove raises the lower bound to a cost, as far as unknown moves and rounding allow.
func (a *aStar) prove(cost float64) {
	if a.Unknown != nil {
		cost = min(cost, a.Unknown.Cost)
	}
	const margin = 1 - 1e-9 // a million additions lose less than this
	if cost > a.inexact*margin {
		cost, a.Rounded = cost*margin, true
	}
	a.LowerBound = max(a.LowerBound, cost)
}

// noteSum takes note of any rounding in a sum of costs. That casts no doubt on plans that cost far less.
func (a *aStar) noteSum(cost, more float64) {
	if cost+more < a.inexact && RoundsAway(cost, more) {
		a.inexact = cost + more
	}
}

func (a *aStar) search(ctx context.Context) error {
	start := a.space.Start()
	if err := a.visit(start, tagOf(start), edge{}, 0, 0); err != nil {
		return err
	}
	for !a.open.empty() {
		r, id := a.open.pop()
		if !Cheaper(r.total(), a.bound) {
			break
		}
		if a.seen.record(id).cost() != r.cost {
			continue // it was queued again since
		}
		a.prove(r.total())
		expand, err := true, a.check(ctx, a.open.bytes())
		if err == nil && a.heuristic != nil {
			expand, err = a.evaluate(id, r)
		}
		if err == nil && expand {
			err = a.visitSuccessors(id, r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *aStar) hValue(id stateID) *hValue { return (*hValue)(&a.seen.note(id)[0]) }

// evaluate gives a state its own estimate, and reports whether it still belongs at the front.
func (a *aStar) evaluate(id stateID, r rank) (bool, error) {
	h := a.hValue(id)
	if *h&evaluated == 0 && h.distance() <= r.estimate {
		estimate, err := a.heuristic.Evaluate(a.nodeOf(id, 1))
		if err != nil || math.IsInf(estimate.Distance, 1) {
			rec := a.seen.record(id)
			rec.reach(rec.edge(), pruned)
			return false, err
		}
		*h |= evaluated
		h.raise(estimate.Distance)
	}
	if h.distance() > r.estimate {
		a.enqueue(id, rank{r.cost, h.distance()})
		return false, nil
	}
	return true, nil
}

func (a *aStar) enqueue(id stateID, r rank) {
	a.noteSum(r.cost, r.estimate)
	if Cheaper(r.total(), a.bound) {
		a.open.push(r, id)
	}
}

// visitSuccessors makes successors in batches, so that the registry can fetch their records together.
func (a *aStar) visitSuccessors(id stateID, r rank) error {
	const batch = 64
	s := a.seen.state(id)
	if err := a.expand(s); err != nil {
		return err
	}
	a.work += int64(len(a.moves)) * SuccessorWork(s)
	if a.successors == nil {
		a.successors, a.tags = make([]uint64, batch*len(s)), make([]uint32, batch)
	}
	var node *Node
	if a.heuristic != nil {
		node = a.successorOf(id, 1)
	}
	successor := func(i int) State { return a.successors[i*len(s) : (i+1)*len(s)] }
	for moves := range slices.Chunk(a.moves, batch) {
		for i, move := range moves {
			if err := a.apply(id, move, successor(i)); err != nil {
				return err
			}
			a.tags[i] = tagOf(successor(i))
		}
		a.seen.prefetch(a.tags[:len(moves)])
		for i, move := range moves {
			a.noteSum(r.cost, move.Cost)
			estimate := 0.0
			if a.heuristic != nil {
				node.State, node.Move = successor(i), move.ID
				estimate = a.heuristic.Peek(node).Distance
			}
			if err := a.visit(successor(i), a.tags[i], edge{id, move.ID}, r.cost+move.Cost, estimate); err != nil {
				return err
			}
		}
	}
	return nil
}

// SuccessorWork is the work of making a state and looking it up.
func SuccessorWork(s State) int64 { return int64(150 + 10*len(s)) }

// visit takes note of a path to a state.
func (a *aStar) visit(s State, tag uint32, via edge, cost, estimate float64) error {
	id, rec, isNew := a.seen.intern(s, tag)
	if a.heuristic != nil {
		h := a.hValue(id)
		h.raise(estimate)
		estimate = h.distance()
	}
	if isNew {
		if legal, err := a.space.Legal(s); !legal {
			rec.reach(via, pruned)
			return err
		}
	} else if !Cheaper(cost, rec.cost()) {
		return nil
	}
	rec.reach(via, cost)
	isGoal, err := a.space.IsGoal(s)
	switch {
	case !isGoal:
		a.enqueue(id, rank{cost, max(estimate, a.least)})
	case Cheaper(cost, a.bound):
		a.Plan, a.bound = a.trace(id), cost
	}
	return err
}
