package search

// Cheapest is A* with an incumbent. A goal is recognised when it is generated,
// not when it is expanded, and becomes the best plan so far. The search ends once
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

// A Memo stands for what a [Bound] learned of one state.
type Memo int32

// NoMemo stands for nothing.
const NoMemo Memo = -1

// A Bound is a heuristic that never overestimates, and that builds on what it learned of a state's parent.
type Bound interface {
	Worker
	// Estimate is given the parent's memo and the move from there. It is infinite only if no plan starts from s.
	Estimate(s State, from Memo, move int32) (float64, Memo)
	// After is a quick estimate for the state after a move.
	After(from Memo, move int32) float64
	// Bytes estimates the memory of the memos.
	Bytes() int64
}

// An appraisal is the note that is kept with each state, if there is a bound.
type appraisal []uint64

const appraisalSize = 2

func (a appraisal) estimate() float64 { return math.Float64frombits(a[0]) }
func (a appraisal) memo() Memo        { return Memo(a[1]) - 1 }
func (a appraisal) raise(to float64)  { a[0] = math.Float64bits(max(a.estimate(), to)) }
func (a appraisal) keep(memo Memo)    { a[1] = uint64(memo + 1) }

// barred is the cost recorded for a state that is illegal or a dead end. No path improves on it.
const barred = -1

type cheapest struct {
	run
	heuristic Bound
	least     float64
	open      queue[stateID]
	bound     float64 // the incumbent's cost

	successors []uint64 // of the state being expanded, end to end
	tags       []uint32
}

// Cheapest finds a plan of least cost, unless it ends with an error.
// The heuristic may be nil. The incumbent is a plan to beat, or nil.
func Cheapest(ctx context.Context, space Space, h Bound, incumbent *Plan, limits Limits) (Outcome, error) {
	c, noteSize := cheapest{heuristic: h, least: space.LeastCost(), bound: math.Inf(1)}, 0
	if h != nil {
		noteSize = appraisalSize
	}
	if c.run = newRun(space, noteSize, limits); incumbent != nil {
		c.Plan, c.bound = incumbent, incumbent.Cost
	}
	if h != nil {
		c.workers = append(c.workers, h)
	}
	err := c.search(ctx)
	if err == nil && c.Plan != nil {
		c.prove(c.Plan.Cost)
	}
	return c.Outcome, err
}

// prove raises the lower bound to a cost, as far as unknown moves and rounding allow.
func (c *cheapest) prove(cost float64) {
	if c.Unknown != nil {
		cost = min(cost, c.Unknown.Cost)
	}
	if c.Rounded {
		cost *= 1 - 1e-9 // more than a million additions can lose
	}
	c.LowerBound = max(c.LowerBound, cost)
}

func (c *cheapest) search(ctx context.Context) error {
	start := c.space.Start()
	if err := c.visit(start, tagOf(start), edge{}, 0, 0); err != nil {
		return err
	}
	for !c.open.empty() {
		r, id := c.open.pop()
		if !Cheaper(r.total(), c.bound) {
			break
		}
		if c.seen.record(id).cost() != r.cost {
			continue // it was queued again since
		}
		c.prove(r.total())
		held := c.open.bytes()
		if c.heuristic != nil {
			held += c.heuristic.Bytes()
		}
		if err := c.check(ctx, held); err != nil {
			return err
		}
		if c.heuristic != nil && !c.appraise(id, r) {
			continue
		}
		if err := c.visitSuccessors(id, r); err != nil {
			return err
		}
	}
	return nil
}

// appraise gives a state its own estimate, and reports whether it still belongs at the front.
func (c *cheapest) appraise(id stateID, r rank) bool {
	a, rec := appraisal(c.seen.note(id)), c.seen.record(id)
	if a.memo() == NoMemo && a.estimate() <= r.estimate {
		estimate, memo := c.heuristic.Estimate(c.seen.state(id), appraisal(c.seen.note(rec.edge().from)).memo(), rec.edge().move)
		if math.IsInf(estimate, 1) {
			rec.reach(rec.edge(), barred)
			return false
		}
		a.raise(estimate)
		a.keep(memo)
	}
	if a.estimate() > r.estimate {
		c.enqueue(id, rank{r.cost, a.estimate()})
		return false
	}
	return true
}

func (c *cheapest) enqueue(id stateID, r rank) {
	c.Rounded = c.Rounded || RoundsAway(r.cost, r.estimate)
	if Cheaper(r.total(), c.bound) {
		c.open.push(r, id)
	}
}

// visitSuccessors makes successors in batches, so that the registry can fetch their records together.
func (c *cheapest) visitSuccessors(id stateID, r rank) error {
	const batch = 64
	s := c.seen.state(id)
	if err := c.expand(s); err != nil {
		return err
	}
	c.work += int64(len(c.moves)) * successorWork(s)
	if c.successors == nil {
		c.successors, c.tags = make([]uint64, batch*len(s)), make([]uint32, batch)
	}
	successor := func(i int) State { return c.successors[i*len(s) : (i+1)*len(s)] }
	for moves := range slices.Chunk(c.moves, batch) {
		for i, move := range moves {
			if err := c.apply(id, move, successor(i)); err != nil {
				return err
			}
			c.tags[i] = tagOf(successor(i))
		}
		c.seen.warm(c.tags[:len(moves)])
		for i, move := range moves {
			c.Rounded = c.Rounded || RoundsAway(r.cost, move.Cost)
			estimate := 0.0
			if c.heuristic != nil {
				estimate = c.heuristic.After(appraisal(c.seen.note(id)).memo(), move.ID)
			}
			if err := c.visit(successor(i), c.tags[i], edge{id, move.ID}, r.cost+move.Cost, estimate); err != nil {
				return err
			}
		}
	}
	return nil
}

// successorWork is the work of making a state and looking it up.
func successorWork(s State) int64 { return int64(150 + 10*len(s)) }

// visit takes note of a path to a state.
func (c *cheapest) visit(s State, tag uint32, via edge, cost, estimate float64) error {
	id, rec, isNew := c.seen.intern(s, tag)
	if c.heuristic != nil {
		a := appraisal(c.seen.note(id))
		a.raise(estimate)
		estimate = a.estimate()
	}
	if isNew {
		if legal, err := c.space.Legal(s); !legal {
			rec.reach(via, barred)
			return err
		}
	} else if !Cheaper(cost, rec.cost()) {
		return nil
	}
	rec.reach(via, cost)
	isGoal, err := c.space.IsGoal(s)
	switch {
	case !isGoal:
		c.enqueue(id, rank{cost, max(estimate, c.least)})
	case Cheaper(cost, c.bound):
		c.Plan, c.bound = c.trace(id), cost
	}
	return err
}
