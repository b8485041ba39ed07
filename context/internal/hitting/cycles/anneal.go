package cycles

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/effort"
)

// An annealer looks for many vertices without a cycle, after Galinier, Lemamou and
// Bouzidi (2013). It holds the kept vertices in a topological order.
// A move puts a vertex just after its last predecessor or just before
// its first successor, and evicts the neighbours that are then on the wrong side.
type annealer struct {
	*graph
	meter   *effort.Meter
	random  *rand.PCG
	order   []int32
	place   []int32 // of each kept vertex in the order
	kept    set
	evicted []int32
}

func newAnnealer(g *graph, meter *effort.Meter) *annealer {
	return &annealer{graph: g, meter: meter, random: rand.NewPCG(1, 2), place: make([]int32, g.size()), kept: newSet(g.size())}
}

// cool runs once from hot to cold in about the given number of steps, and returns the longest order it saw.
func (a *annealer) cool(steps int64) (best []int32) {
	const stages, hot, cold = 50, 0.5, 0.22
	for stage := 0.0; stage < stages && !a.meter.Out(); stage++ {
		// The chance of a move that loses one vertex. Losing two has its square.
		chance := math.Exp(-1 / (hot * math.Pow(cold/hot, stage/(stages-1))))
		one, two := uint32(chance*(1<<31)), uint32(chance*chance*(1<<31))
		for end := a.meter.Spent() + steps/stages; a.meter.Spent() <= end; {
			bits := a.random.Uint64()
			v, allowed := int32(bits>>32*uint64(a.size())>>32), 1
			if draw := uint32(bits) >> 1; draw < two {
				allowed = 3
			} else if draw < one {
				allowed = 2
			}
			a.move(v, bits&1 == 0, allowed)
			if len(a.order) > len(best) {
				best = append(best[:0], a.order...)
			}
		}
	}
	return best
}

// move puts v as early in the order as it can go, or as late, unless that would evict more than allowed.
func (a *annealer) move(v int32, early bool, allowed int) {
	// Seen from the far end, a late move is an early one.
	behind, ahead, sign, edge := a.in[v], a.out[v], int32(1), int32(-1)
	if !early {
		behind, ahead, sign, edge = ahead, behind, -1, -int32(len(a.order))
	}
	steps := 20 + 4*len(a.kept)
	for u := range behind.among(a.kept) {
		edge = max(edge, sign*a.place[u])
		steps += 2
	}
	a.meter.Spend(steps)
	a.evicted = a.evicted[:0]
	for u := range ahead.among(a.kept) {
		if sign*a.place[u] <= edge {
			if len(a.evicted) == allowed {
				return
			}
			a.evicted = append(a.evicted, u)
		}
	}
	if a.kept.has(v) {
		a.evicted = append(a.evicted, v)
	}
	at := sign * edge
	if early {
		at++
	}
	for _, u := range a.evicted {
		a.order[a.place[u]] = -1
		a.kept.remove(u)
	}
	a.kept.add(v)
	order := slices.Insert(a.order, int(at), v)
	a.order = order[:0]
	for _, u := range order {
		if u >= 0 {
			a.place[u] = int32(len(a.order))
			a.order = append(a.order, u)
		}
	}
	a.meter.Spend(2 * len(order))
}
