package story

// This file counts the histories that pass through some states of a past step.
//
// That takes a walk over the steps since then, so the walks are kept. A walk backwards from the present serves
// every question until the next step is taken. A walk forwards from some states serves only those, but goes on with the story.

import (
	"context"
	"math/big"
)

// A front has some states of one step, and for each a number of histories that lead to it.
type front map[*state]*big.Int

// frontOf returns the front of all the histories that lead to some states.
func frontOf(states []*state) front {
	f := front{}
	for _, s := range states {
		f[s] = s.paths
	}
	return f
}

// next returns the front one step on, which is empty after the last step.
func (f front) next(ctx context.Context) (front, error) {
	next := front{}
	for s, paths := range f {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, e := range s.out {
			if e.to.dropped || s.dropped {
				continue
			}
			if next[e.to] == nil {
				next[e.to] = new(big.Int)
			}
			next[e.to].Add(next[e.to], paths)
		}
	}
	return next, nil
}

// A counter keeps the walks over one graph. The zero value is usable.
type counter struct {
	// onward counts the ways from a live state to the present. It has those of the last onwardSteps steps, the present included.
	onward      map[*state]*big.Int
	onwardSteps int
	// forwards has an entry for each group of states that has been counted. It is nil until that has happened twice.
	forwards map[group]*walk
}

// A group names some states of a step. Its members have a byte for each state of the step, which is 1 for those.
type group struct {
	step    int
	members string
}

// A walk is the histories through a group, followed as far as a step.
type walk struct {
	front
	step int
}

// forget lets go of the walks that a change to the graph spoils: some states of a step are dropped, or it is a new step.
func (c *counter) forget(g graph, step int) {
	c.onward, c.onwardSteps = nil, 0
	if step < g.now() {
		clear(c.forwards)
	}
}

// through counts the histories that pass through some live states of one step, which are in the graph's order.
func (c *counter) through(ctx context.Context, g graph, states []*state) (*big.Int, error) {
	step := states[0].step
	if step == g.now() {
		return countPaths(states), nil
	}
	if len(states) == len(g.live(step)) {
		return countPaths(g.live(g.now())), nil
	}
	if c.forwards == nil || len(c.forwards)*len(g[g.now()]) > maxStates {
		c.forwards = map[group]*walk{}
	}
	key := groupOf(g[step], states)
	w, counted := c.forwards[key]
	switch {
	case !counted:
		c.forwards[key] = nil
		return c.walkBack(ctx, g, states)
	case w == nil:
		w = &walk{frontOf(states), step}
		c.forwards[key] = w
	}
	return w.catchUp(ctx, g)
}

func groupOf(layer, states []*state) group {
	members, rest := make([]byte, len(layer)), states
	for i, s := range layer {
		if len(rest) > 0 && rest[0] == s {
			members[i], rest = 1, rest[1:]
		}
	}
	return group{states[0].step, string(members)}
}

// catchUp takes the walk on to the present, and counts its histories that are left.
func (w *walk) catchUp(ctx context.Context, g graph) (*big.Int, error) {
	for ; w.step < g.now(); w.step++ {
		next, err := w.next(ctx)
		if err != nil {
			return nil, err
		}
		w.front = next
	}
	sum := new(big.Int)
	for s, paths := range w.front {
		if !s.dropped {
			sum.Add(sum, paths)
		}
	}
	return sum, nil
}

// walkBack counts the histories through some states as the ways to each, times the ways on from it.
func (c *counter) walkBack(ctx context.Context, g graph, states []*state) (*big.Int, error) {
	if c.onward == nil {
		c.onward = map[*state]*big.Int{}
	}
	for ; c.onwardSteps <= g.now()-states[0].step; c.onwardSteps++ {
		for _, s := range g.live(g.now() - c.onwardSteps) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			ways := new(big.Int)
			if c.onwardSteps == 0 {
				ways.SetInt64(1)
			}
			for _, e := range s.out {
				if !e.to.dropped {
					ways.Add(ways, c.onward[e.to])
				}
			}
			c.onward[s] = ways
		}
	}
	var sum, product big.Int
	for _, s := range states {
		sum.Add(&sum, product.Mul(s.paths, c.onward[s]))
	}
	return &sum, nil
}
