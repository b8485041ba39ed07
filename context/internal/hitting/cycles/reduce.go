package cycles

import (
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/effort"
	"github.com/cairn/cairn/context/internal/hitting/packing"
)

// A reducer shrinks a graph by rules that keep the size of its minimum hitting set,
// after Levy and Low (1988) and Lin and Jou (2000). Two vertices with arcs both
// ways are mutual neighbours: one of them must be dropped.
type reducer struct {
	*graph
	meter     *effort.Meter
	alive     set
	decisions []packing.Decision
}

// reduce returns what is left of a graph once some vertices are decided and no rule
// applies, and fills in the decisions that the rules make. The dropped vertices and any
// hitting set of what is left hit every cycle. It returns nil if the kept ones have a cycle.
func (g *graph) reduce(decisions []packing.Decision, meter *effort.Meter) *graph {
	alive := newSet(g.size())
	for v := range decisions {
		alive.add(int32(v))
	}
	r := reducer{graph: g.within(alive), meter: meter, alive: alive, decisions: decisions}
	for v, decision := range decisions {
		switch {
		case decision == packing.Dropped:
			r.drop(int32(v))
		case decision == packing.Kept && r.out[v].has(int32(v)):
			return nil
		case decision == packing.Kept:
			r.keep(int32(v))
		}
	}
	for r.sweep(r.dropOrBypass) || r.sweep(r.dropShortcutArcs) || r.dropAcyclicArcs() || r.sweep(r.dropDominant) {
		if meter.Out() {
			break
		}
	}
	for v := range alive.all() { // Even with no time left, there must be no loops.
		if r.out[v].has(v) {
			r.drop(v)
		}
	}
	return r.within(alive)
}

// sweep tries a rule at every vertex, and reports whether it applied.
func (r *reducer) sweep(rule func(v int32) bool) (changed bool) {
	for v := range int32(r.size()) {
		if r.alive.has(v) && !r.meter.Out() && rule(v) {
			changed = true
		}
	}
	return changed
}

func (r *reducer) remove(v int32) {
	for b := range r.out[v].all() {
		r.removeArc(v, b)
	}
	for a := range r.in[v].all() {
		r.removeArc(a, v)
	}
	r.alive.remove(v)
}

func (r *reducer) drop(v int32) {
	r.decisions[v] = packing.Dropped
	r.remove(v)
}

// keep removes v, and joins each of its predecessors to each of its successors.
func (r *reducer) keep(v int32) {
	for a := range r.in[v].all() {
		r.out[a].unite(r.out[v])
		r.meter.Spend(len(r.alive))
	}
	for b := range r.out[v].all() {
		r.in[b].unite(r.in[v])
		r.meter.Spend(len(r.alive))
	}
	r.decisions[v] = packing.Kept
	r.remove(v)
}

// dropOrBypass drops a vertex that is a cycle by itself. It keeps one whose successors, or
// predecessors, are all mutual neighbours: at most one of those stays, and could go
// in its place. That covers a vertex with one arc in or out, or none.
func (r *reducer) dropOrBypass(v int32) bool {
	switch {
	case r.out[v].has(v):
		r.drop(v)
	case r.isClique(r.out[v]) || r.isClique(r.in[v]):
		r.keep(v)
	default:
		return false
	}
	return true
}

func (r *reducer) isClique(s set) bool {
	for a := range s.all() {
		r.meter.Spend(len(s))
		for b := range s.all() {
			r.meter.Spend(2)
			if a != b && !r.out[a].has(b) {
				return false
			}
		}
	}
	return true
}

// dropShortcutArcs drops the arcs from a that are on no cycle without a shorter one inside:
// whatever comes before a leads straight to b, or whatever follows b follows a.
// A mutual neighbour of either end cannot be its neighbour on such a cycle.
func (r *reducer) dropShortcutArcs(a int32) (changed bool) {
	for b := range r.out[a].all() {
		if r.out[b].has(a) {
			continue
		}
		var before, after uint64
		for i := 0; i < len(r.alive) && (before == 0 || after == 0); i++ {
			r.meter.Spend(8)
			inA, outA, inB, outB := r.in[a][i], r.out[a][i], r.in[b][i], r.out[b][i]
			before |= inA &^ outA &^ inB
			after |= outB &^ inB &^ outA
		}
		if before == 0 || after == 0 {
			r.removeArc(a, b)
			changed = true
		}
	}
	return changed
}

// dropAcyclicArcs drops the arcs whose every cycle passes between two mutual neighbours.
func (r *reducer) dropAcyclicArcs() (changed bool) {
	if r.meter.Out() {
		return false
	}
	oneWay := r.lists()
	for a := range oneWay {
		r.meter.Spend(20 * len(oneWay[a]))
		oneWay[a] = slices.DeleteFunc(oneWay[a], r.in[a].has)
	}
	part, _ := components(oneWay)
	for a, next := range oneWay {
		for _, b := range next {
			if part[a] != part[b] {
				r.removeArc(int32(a), b)
				changed = true
			}
		}
	}
	return changed
}

// dropDominant drops v if it has a mutual neighbour u that could always stay in its place:
// v has every arc that u has, or on one side every neighbour of u is a mutual neighbour of v.
func (r *reducer) dropDominant(v int32) bool {
	for u := range r.out[v].among(r.in[v]) {
		var extra, extraIn, extraOut uint64
		for i := 0; i < len(r.alive) && (extra == 0 || extraIn == 0 || extraOut == 0); i++ {
			r.meter.Spend(10)
			in, out := r.in[u][i], r.out[u][i]
			if i == int(v>>6) {
				in, out = in&^(1<<(v&63)), out&^(1<<(v&63))
			}
			mutual := r.in[v][i] & r.out[v][i]
			extra |= in&^r.in[v][i] | out&^r.out[v][i]
			extraIn |= in &^ mutual
			extraOut |= out &^ mutual
		}
		if !r.out[u].has(u) && (extra == 0 || extraIn == 0 || extraOut == 0) {
			r.drop(v)
			return true
		}
	}
	return false
}
