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
	search.Blind
	exploration
	counters, initial []counter // by action
	achiever          []action  // by node
	work              int64

	// The relaxed plan, as sets and as the lists by which to clear them.
	needed, chosen []bool // by node, by operator
	agenda         []node
	plan           []int32
}

// A counter has the number of an action's needs that are not settled, and its cost with those that are.
type counter struct{ unmet, cost int32 }

// NewFF returns the heuristic for use by one goroutine.
func NewFF(g *Graph) *FF {
	h := &FF{
		exploration: newExploration(g),
		counters:    make([]counter, len(g.sizes)),
		initial:     make([]counter, len(g.sizes)),
		achiever:    make([]action, g.nodes),
		needed:      make([]bool, g.nodes),
		chosen:      make([]bool, len(g.costs)),
	}
	for a, size := range g.sizes {
		h.initial[a].unmet = size
		if g.operator[a] != g.free() {
			h.initial[a].cost = 1
		}
	}
	return h
}

// weighCosts has the relaxed plan lean towards cheap operators, where costs differ.
func (h *FF) weighCosts() {
	const meanSurcharge = 8
	costs, sum := h.costs[:h.free()], 0.0
	if len(costs) == 0 || slices.Min(costs) == slices.Max(costs) {
		return
	}
	for _, cost := range costs {
		sum += cost
	}
	for a, op := range h.operator {
		h.initial[a].cost += int32(math.Round(h.costs[op] / sum * float64(len(costs)) * meanSurcharge))
	}
}

// Evaluate returns the length of a relaxed plan.
func (h *FF) Evaluate(n *search.Node) (search.Estimate, error) {
	return search.Estimate{Distance: h.relaxedPlan(n.State)}, nil
}

// relaxedPlan finds one and returns its length, which is infinite if there is none.
func (h *FF) relaxedPlan(s search.State) float64 {
	for _, op := range h.plan {
		h.chosen[op] = false
	}
	h.plan = h.plan[:0]
	if !h.explore(s) {
		return math.Inf(1)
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
	return float64(len(h.plan))
}

// Prefers reports whether an operator is in the last relaxed plan.
func (h *FF) Prefers(operator int32) bool { return h.chosen[operator] }

// Work implements [search.Evaluator].
func (h *FF) Work() int64 { return h.work }

// explore computes h-add until the goal is settled, and reports whether it was.
func (h *FF) explore(s search.State) bool {
	counters, costs, neededBy, gives := h.counters, h.cost, h.neededBy, h.gives
	copy(counters, h.initial)
	h.begin(s)
	h.work += int64(len(counters)/4 + 2*h.nodes)
	for n, ok := h.settle(); ok; n, ok = h.settle() {
		if n == goal {
			return true
		}
		cost, waiting := costs[n], neededBy.row(n)
		h.work += int64(20 + 3*len(waiting))
		for _, a := range waiting {
			t := &counters[a]
			t.cost = min(t.cost+cost, ceiling)
			t.unmet--
			if t.unmet > 0 {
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
