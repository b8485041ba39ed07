package heuristic

// LM-cut (Helmert and Domshlak) sums the costs of cuts: sets of operators of which
// every plan uses one. Each round computes h-max, and calls an action's dearest need
// its supporter. The goal zone is the nodes from which the goal follows by free
// actions, going from supporter to effect. The actions that enter the zone from
// outside are a cut. Its least cost is added to the estimate and taken off each of
// its operators, so no cost is counted twice. Rounds go on until the goal is free.
//
// We take every action that enters the zone, without first searching forward for
// those that can be reached outside it. A superset of a cut is a cut, and a round
// then touches only the zone and the costs that fall.
//
// A cut of one state is also a cut of the next, unless it has the operator that leads
// there (Pommerening and Helmert). So a state inherits most of its cuts, and needs a
// round or two where starting afresh would need one for each step of the plan.
//
// The conditional effects of one operator are separate actions that share its cost,
// and a cut lowers it for them all, which keeps the estimate admissible.

import (
	"math"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
)

// LMCut is an admissible [search.Evaluator] for any task.
type LMCut struct {
	search.Blind
	exploration
	scale float64 // units for a cost of one
	units []int32 // by operator: its cost, rounded down

	cuts    pagedTable       // each is its cost, and then its operators
	known   map[uint64]int32 // the place of a cut, by its hash
	cutSets pagedTable       // each is the cuts of one state
	loaded  uint64           // the note of the state whose cuts are current, or zero
	total   int64            // of the current cuts
	current []int32          // those cuts
	work    int64

	remaining []int32 // by operator: the cost that no current cut has claimed
	unmet     []int32 // by action
	supporter []node  // by action, if it has fired

	inZone, inCut []bool // by node, by operator
	zone          []node
	entering      []action
	cut           []int32
}

// NewLMCut returns the heuristic for use by one search.
func NewLMCut(g *Graph) *LMCut {
	h := &LMCut{
		exploration: newExploration(g),
		known:       map[uint64]int32{},
		remaining:   make([]int32, len(g.costs)),
		unmet:       make([]int32, len(g.sizes)),
		supporter:   make([]node, len(g.sizes)),
		inZone:      make([]bool, g.nodes),
		inCut:       make([]bool, len(g.costs)),
	}
	h.scale, h.units = wholeCosts(g.costs, float64(ceiling)/float64(g.nodes))
	return h
}

// wholeCosts scales costs to whole numbers up to a limit: exactly if it can, and otherwise rounding down.
func wholeCosts(costs []float64, limit float64) (scale float64, units []int32) {
	const slack = 1 + 1e-15 // 0.57 * 100 is just under 57
	fractional := func(cost float64) bool { return math.Floor(cost*scale*slack)*slack < cost*scale }
	dearest := slices.Max(costs)
	for scale = 1; dearest*scale*10 <= limit && scale < 1e18 && slices.ContainsFunc(costs, fractional); {
		scale *= 10
	}
	for dearest*scale > limit {
		scale /= 2
	}
	for _, cost := range costs {
		units = append(units, int32(cost*scale*slack))
	}
	return scale, units
}

// NoteSize implements [search.Evaluator]. The note is the place of the state's cuts, plus one.
func (h *LMCut) NoteSize() int { return 1 }

// Bytes implements [search.Evaluator].
func (h *LMCut) Bytes() int64 { return h.cuts.bytes() + h.cutSets.bytes() + 40*int64(len(h.known)) }

// Work implements [search.Evaluator].
func (h *LMCut) Work() int64 { return h.work }

// load makes current the cuts of a node's parent, but for those that have an operator.
func (h *LMCut) load(n *search.Node, without int32) {
	copy(h.remaining, h.units)
	h.total, h.current = 0, h.current[:0]
	if n.Parent == nil {
		return
	}
	for _, id := range h.cutSets.row(int32(n.ParentNote[0] - 1)) {
		cut := h.cuts.row(id)
		if slices.Contains(cut[1:], without) {
			continue
		}
		for _, op := range cut[1:] {
			h.remaining[op] -= cut[0]
		}
		h.total, h.current = h.total+int64(cut[0]), append(h.current, id)
	}
}

// Peek sums the cuts that a successor inherits. It serves nodes without notes.
func (h *LMCut) Peek(n *search.Node) search.Estimate {
	if h.loaded != n.ParentNote[0] {
		h.load(n, h.free())
		h.loaded = n.ParentNote[0]
	}
	return search.Estimate{Distance: float64(h.total-int64(h.units[n.Move]-h.remaining[n.Move])) / h.scale}
}

// Evaluate returns a cost that no plan from a node is below.
func (h *LMCut) Evaluate(n *search.Node) (search.Estimate, error) {
	h.load(n, n.Move)
	h.loaded, h.work = 0, h.work+int64(3*h.Size()+20*h.nodes)
	h.explore(n.State)
	if h.cost[goal] == unreached {
		return search.Estimate{Distance: math.Inf(1)}, nil
	}
	for h.cost[goal] > 0 {
		h.findCut()
		h.work += int64(h.Size())
		h.total, h.current = h.total+int64(h.cut[0]), append(h.current, h.storeCut())
		h.discount(h.cut[0], h.cut[1:])
	}
	h.loaded = uint64(h.cutSets.add(h.current)) + 1
	n.Note[0] = h.loaded
	return search.Estimate{Distance: float64(h.total) / h.scale}, nil
}

// storeCut returns the place of the cut just found. Many states find the same one.
func (h *LMCut) storeCut() int32 {
	const scramble = 0xd6e8feb86659fd93
	hash := uint64(h.cut[0])
	for _, op := range h.cut[1:] {
		x := uint64(op+1) * scramble
		hash += (x ^ x>>32) * scramble // a sum, since their order varies
	}
	if place, ok := h.known[hash]; ok {
		old := h.cuts.row(place)
		if len(old) == len(h.cut) && old[0] == h.cut[0] && !slices.ContainsFunc(old[1:], func(op int32) bool { return !h.inCut[op] }) {
			return place
		}
	}
	h.known[hash] = h.cuts.add(h.cut)
	return h.known[hash]
}

const unfired node = -1

// explore computes h-max for every node, unless the goal turns out to be free.
func (h *LMCut) explore(s search.State) {
	unmet, neededBy := h.unmet, h.neededBy
	copy(unmet, h.sizes)
	h.begin(s)
	for n, ok := h.settle(); ok && h.cost[goal] > 0; n, ok = h.settle() {
		for _, a := range neededBy.row(n) {
			unmet[a]--
			if unmet[a] == 0 {
				h.fire(a, n)
			}
		}
	}
	for a, missing := range unmet {
		if missing > 0 {
			h.supporter[a] = unfired
		}
	}
}

func (h *LMCut) fire(a action, supporter node) {
	h.supporter[a] = supporter
	cost := h.cost[supporter] + h.remaining[h.operator[a]]
	for _, given := range h.gives.row(a) {
		if cost < h.cost[given] {
			h.lower(given, cost)
		}
	}
}

// refire fires an action again after some cost has fallen.
func (h *LMCut) refire(a action) {
	supporter := h.supporter[a]
	for _, need := range h.needs.row(a) {
		if h.cost[need] > h.cost[supporter] {
			supporter = need
		}
	}
	h.fire(a, supporter)
}

// findCut sets h.cut to the least cost of the actions that enter the goal zone, followed by their operators.
func (h *LMCut) findCut() {
	h.zone, h.entering, h.cut = append(h.zone[:0], goal), h.entering[:0], append(h.cut[:0], unreached)
	h.inZone[goal] = true
	for i := 0; i < len(h.zone); i++ {
		for _, a := range h.achievers.row(h.zone[i]) {
			switch from := h.supporter[a]; {
			case from == unfired || h.inZone[from]:
			case h.remaining[h.operator[a]] > 0:
				h.entering = append(h.entering, a)
			default:
				h.inZone[from], h.zone = true, append(h.zone, from)
			}
		}
	}
	for _, a := range h.entering {
		if op := h.operator[a]; !h.inZone[h.supporter[a]] && !h.inCut[op] {
			h.inCut[op], h.cut = true, append(h.cut, op)
			h.cut[0] = min(h.cut[0], h.remaining[op])
		}
	}
	for _, n := range h.zone {
		h.inZone[n] = false
	}
}

// discount makes the operators of a cut cheaper, and brings h-max up to date.
func (h *LMCut) discount(amount int32, cut []int32) {
	h.queue.reset()
	for _, op := range cut {
		h.remaining[op] -= amount
		h.inCut[op] = false
		for _, a := range h.actions.row(op) {
			if h.supporter[a] != unfired {
				h.refire(a)
			}
		}
	}
	for n, ok := h.settle(); ok && h.cost[goal] > 0; n, ok = h.settle() {
		for _, a := range h.neededBy.row(n) {
			if h.supporter[a] == n {
				h.refire(a)
			}
		}
	}
}
