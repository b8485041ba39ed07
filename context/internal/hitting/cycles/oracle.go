package cycles

import (
	"math/rand/v2"
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/effort"
	"github.com/cairn/cairn/context/internal/hitting/packing"
)

// An oracle supplies the cycles of a graph without loops as they are needed.
type oracle struct {
	*graph
	meter  *effort.Meter
	random *rand.Rand
}

// Given implements [packing.Oracle].
func (o oracle) Given(decisions []packing.Decision) (packing.Oracle, bool) {
	o.graph = o.reduce(decisions, o.meter)
	return o, o.graph != nil
}

// Pack implements [packing.Oracle].
func (o oracle) Pack(order []int32) (packed []int32) {
	kept, reached := newSet(o.size()), newSet(o.size())
	var stack []int32
	closesCycle := func(v int32) bool {
		clear(reached)
		for stack = append(stack[:0], v); len(stack) > 0; {
			a := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			o.meter.Spend(10 + 4*len(kept))
			for b := range o.out[a].among(kept) {
				if o.in[v].has(b) {
					return true
				}
				if !reached.has(b) {
					reached.add(b)
					stack = append(stack, b)
				}
			}
		}
		return false
	}
	for _, v := range order {
		if !closesCycle(v) {
			kept.add(v)
			packed = append(packed, v)
		}
	}
	return packed
}

// Cuts implements [packing.Oracle]. It grows rows from single vertices and,
// once few of those are broken, from the lightest cycle through each.
func (o oracle) Cuts(values []float64) []packing.Row {
	l := newLifter(o, values)
	for _, v := range l.support {
		l.lift(v)
	}
	if len(l.rows) > o.size()/4 {
		return l.rows
	}
	for _, v := range l.support {
		if o.meter.Out() {
			break
		}
		cycle := o.lightestCycle(v, values, l.supported)
		if len(cycle) > maxRank+1 {
			l.offer(packing.Row{Members: cycle, Limit: len(cycle) - 1})
		} else if len(cycle) > 0 {
			l.lift(cycle[1:]...)
		}
	}
	return l.rows
}

// lightestCycle returns the cycle through v, not counting those between mutual neighbours, that is
// nearest to being kept whole. It returns nil if none is near. This is Dijkstra's
// algorithm, with one minus the value of a vertex as its weight.
func (o oracle) lightestCycle(v int32, values []float64, support set) (cycle []int32) {
	type visit struct {
		vertex, from int32
		weight       float64
	}
	unseen, next := slices.Clone(support), newSet(o.size())
	for mutual := range o.out[v].among(o.in[v]) {
		unseen.remove(mutual)
	}
	unseen.remove(v)
	var done []visit
	// A cycle of weight 1 or more breaks no row itself, but one grown from it may.
	closing := visit{vertex: -1, weight: 2}
	for frontier := []visit{{v, -1, 1 - values[v]}}; len(frontier) > 0; {
		lightest := 0
		for i := range frontier {
			if frontier[i].weight < frontier[lightest].weight {
				lightest = i
			}
		}
		at := frontier[lightest]
		if at.weight >= closing.weight {
			break
		}
		frontier[lightest] = frontier[len(frontier)-1]
		frontier = frontier[:len(frontier)-1]
		// Weights are on vertices, so the first way to reach one is the lightest.
		for i := range next {
			next[i] = unseen[i] & o.out[at.vertex][i] &^ o.in[at.vertex][i]
			unseen[i] &^= next[i]
		}
		for u := range next.all() {
			switch reached := (visit{u, int32(len(done)), at.weight + 1 + 0.1/float64(o.size()) - values[u]}); {
			case reached.weight >= closing.weight:
			case o.in[v].has(u):
				closing = reached
			default:
				frontier = append(frontier, reached)
			}
		}
		done = append(done, at)
		o.meter.Spend(40 + 2*len(frontier) + 4*len(next))
	}
	if closing.vertex < 0 {
		return nil
	}
	for at := closing; at.from >= 0; at = done[at.from] {
		cycle = append(cycle, at.vertex)
	}
	return append(cycle, v)
}

// cliques returns the number of cliques of mutual neighbours into which a greedy pass divides
// the graph. At most one vertex of each can be kept.
func (g *graph) cliques() (count int) {
	covered, candidates := newSet(g.size()), newSet(g.size())
	for v := range int32(g.size()) {
		if covered.has(v) {
			continue
		}
		count++
		for i, word := range covered {
			candidates[i] = ^word
		}
		for u := v; u < int32(g.size()); u++ {
			if candidates.has(u) {
				covered.add(u)
				for i := range candidates {
					candidates[i] &= g.out[u][i] & g.in[u][i]
				}
			}
		}
	}
	return count
}
