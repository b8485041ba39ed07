// Package cycles finds the fewest vertices that hit every cycle of a directed graph:
// a minimum feedback vertex set.
//
// It splits the graph into strongly connected components and shrinks each by rules, again
// and again. For each kernel that is left, annealing finds a good set, and branch and
// cut, with the cycles as nogoods, proves it best or finds a better one.
package cycles

import (
	"math/rand/v2"
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/effort"
	"github.com/cairn/cairn/context/internal/hitting/packing"
)

const (
	maxPart   = 8192 // the size of the largest part that is searched: a larger one is taken whole
	annealing = 1000 // steps in the first run, for each pair of a kernel's vertices
)

// Hit returns, in ascending order, vertices that hit every cycle, and how many it
// takes at least. There is an arc from v to each of arcs[v].
func Hit(arcs [][]int32, meter *effort.Meter) (hit []int32, atLeast int) {
	s := solver{meter: meter}
	meter.Within(meter.Left()/3, func() { s.split(arcs, packing.Every(len(arcs))) })
	// Every kernel has its share of annealing before any has time for a proof.
	var total int64
	for _, g := range s.kernels {
		total += int64(g.size())
	}
	share := meter.Left() / 4 * 3 / max(total, 1)
	problems := make([]packing.Problem, len(s.kernels))
	for i, g := range s.kernels {
		problems[i] = s.anneal(g, int64(g.size())*min(share, annealing*int64(g.size())))
	}
	for i, g := range s.kernels {
		s.finish(g, problems[i].Solve(meter))
	}
	slices.Sort(s.hit)
	return s.hit, s.atLeast
}

type solver struct {
	meter   *effort.Meter
	kernels []*graph
	hit     []int32
	atLeast int
}

// split shrinks a graph to its kernels.
func (s *solver) split(arcs [][]int32, names []int32) {
	for _, next := range arcs {
		s.meter.Spend(20 * len(next)) // for all the copying
	}
	index := make([]int32, len(arcs))
	for _, component := range cyclicComponents(arcs) {
		if len(component) > maxPart {
			s.hit = append(s.hit, rename(component, names)...)
			s.atLeast++
			continue
		}
		decisions := make([]packing.Decision, len(component))
		g := induce(arcs, component, names, index).reduce(decisions, s.meter)
		for v, decision := range decisions {
			if decision == packing.Dropped {
				s.hit = append(s.hit, names[component[v]])
				s.atLeast++
			}
		}
		if g.size() < len(component) && !s.meter.Out() {
			s.split(g.lists(), g.names)
		} else if g.size() > 0 {
			s.kernels = append(s.kernels, g)
		}
	}
}

// anneal spends some steps on a kernel, and returns the problem of beating the set that it finds.
func (s *solver) anneal(g *graph, steps int64) packing.Problem {
	o := oracle{g, s.meter, rand.New(rand.NewPCG(1, 3))}
	annealer := newAnnealer(g, s.meter)
	kept := annealer.cool(steps)
	return packing.Problem{
		Size: g.size(), Oracle: o, Known: packing.Result{Kept: kept, AtMost: g.cliques()},
		Patience: steps,
		LocalSearch: func() []int32 {
			steps = min(2*steps, s.meter.Left())
			return annealer.cool(steps)
		},
	}
}

func (s *solver) finish(g *graph, result packing.Result) {
	kept := newSet(g.size())
	for _, v := range result.Kept {
		kept.add(v)
	}
	for v, name := range g.names {
		if !kept.has(int32(v)) {
			s.hit = append(s.hit, name)
		}
	}
	s.atLeast += g.size() - result.AtMost
}
