package heuristic

import (
	"math"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
)

// FF is the heuristic of Hoffmann and Nebel's planner: the number of operators in
// a relaxed plan, which is traced back from the goal through the achievers that
// h-add finds cheapest. It prefers the operators of that plan. It counts steps and
// not costs, since free actions would leave a greedy search without direction.
type FF struct {
	exploration
	tallies, blank []tally  // by action
	achiever       []action // by node
	work           int64

	// The relaxed plan, as sets and as the lists by which to clear them.
	needed, chosen []bool // by node, by operator
	agenda         []node
	plan           []int32
}

// A tally is how many of an action's needs are not settled, and its cost with those that are.
type tally struct{ unmet, cost int32 }

// NewFF returns the heuristic for use by one goroutine.
func NewFF(g *Graph) *FF {
	h := &FF{
		exploration: newExploration(g),
		tallies:     make([]tally, len(g.sizes)),
		blank:       make([]tally, len(g.sizes)),
		achiever:    make([]action, g.nodes),
		needed:      make([]bool, g.nodes),
		chosen:      make([]bool, len(g.costs)),
	}
	for a, size := range g.sizes {
		if h.blank[a].unmet = size; g.operator[a] != g.free() {
			h.blank[a].cost = 1
		}
	}
	return h
}

// beThrifty has the relaxed plan lean towards cheap operators, where costs differ.
func (h *FF) beThrifty() {
	const meanSurcharge = 8
	costs, sum := h.costs[:h.free()], 0.0
	if len(costs) == 0 || slices.Min(costs) == slices.Max(costs) {
		return
	}
	for _, cost := range costs {
		sum += cost
	}
	for a, op := range h.operator {
		h.blank[a].cost += int32(math.Round(h.costs[op] / sum * float64(len(costs)) * meanSurcharge))
	}
}

// Estimate returns the length of a relaxed plan, or infinity if there is none.
func (h *FF) Estimate(s search.State) (float64, error) {
	for _, op := range h.plan {
		h.chosen[op] = false
	}
	h.plan = h.plan[:0]
	if !h.explore(s) {
		return math.Inf(1), nil
	}
	h.agenda = append(h.agenda[:0], goal)
	for i := 0; i < len(h.agenda); i++ {
		if h.cost[h.agenda[i]] == 0 {
			continue
		}
		a := h.achiever[h.agenda[i]]
		if op := h.operator[a]; op != h.free() && !h.chosen[op] {
			h.chosen[op], h.plan = true, append(h.plan, op)
		}
		for _, n := range h.needs.row(a) {
			if !h.needed[n] {
				h.needed[n], h.agenda = true, append(h.agenda, n)
			}
		}
	}
	for _, n := range h.agenda {
		h.needed[n] = false
	}
	h.work += 10 * int64(len(h.agenda))
	return float64(len(h.plan)), nil
}

// Prefers reports whether an operator is in the last relaxed plan.
func (h *FF) Prefers(operator int32) bool { return h.chosen[operator] }

// Work implements [search.Worker].
func (h *FF) Work() int64 { return h.work }

// explore computes h-add until the goal is settled, and reports whether it was.
func (h *FF) explore(s search.State) bool {
	tallies, costs, neededBy, gives := h.tallies, h.cost, h.neededBy, h.gives
	copy(tallies, h.blank)
	h.begin(s)
	h.work += int64(len(tallies)/4 + 2*h.nodes)
	for n, ok := h.settle(); ok; n, ok = h.settle() {
		if n == goal {
			return true
		}
		cost, waiting := costs[n], neededBy.row(n)
		h.work += int64(20 + 3*len(waiting))
		for _, a := range waiting {
			t := &tallies[a]
			t.cost = min(t.cost+cost, ceiling)
			if t.unmet--; t.unmet > 0 {
				continue
			}
			for _, given := range gives.row(a) {
				if t.cost < costs[given] {
					h.lower(given, t.cost)
					h.achiever[given] = a
				}
			}
		}
	}
	return false
}

// OutOfReach returns the parts of the goal that no sequence of operators from s can make true.
func (h *FF) OutOfReach(s search.State) []int {
	if h.explore(s) {
		return nil
	}
	var parts []int
	for i, part := range h.parts {
		if slices.ContainsFunc(part, func(n node) bool { return h.cost[n] == unreached }) {
			parts = append(parts, i)
		}
	}
	return parts
}
