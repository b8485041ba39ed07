package prover

import "slices"

// A resolvent keeps its edges in the order of their conditions, so that it can find
// one quickly. A new condition is nearly always the youngest node, and its edge goes
// at the end. An old one would move all the rest, so in a long list it goes in a
// second run, the tail, which is merged with the first now and then.

// An edge leads from a resolvent to the next node, if its condition holds.
type edge struct {
	condition nodeID // the answer or premise that must be in; an edge out of a negation or a fork has none
	to        nodeID // it is noNode if the step failed, which is worth remembering too
	since     int64  // when it was switched on or, negated, when it was switched off
}

func (e *edge) on() bool { return e.since > 0 }

// findEdge returns the edge with the given condition, or nil.
func (r *resolvent) findEdge(condition nodeID) *edge {
	split := len(r.edges) - int(r.tail)
	e := findIn(r.edges[:split], condition)
	if e == nil && r.tail > 0 {
		return findIn(r.edges[split:], condition)
	}
	return e
}

func findIn(run []edge, condition nodeID) *edge {
	if i := placeIn(run, condition); i < len(run) && run[i].condition == condition {
		return &run[i]
	}
	return nil
}

// placeIn returns where in a run the edge with a condition is, or would go. The binary
// search is written out, since it is on the path of every switch.
func placeIn(run []edge, condition nodeID) int {
	low, high := 0, len(run)
	if high == 0 || run[high-1].condition < condition {
		return high
	}
	for low < high {
		if middle := (low + high) / 2; run[middle].condition < condition {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// shortMove is how many edges may be moved to make room for one.
const shortMove = 64

// addEdge returns the new edge. It makes room for more, if so many are expected.
func (r *resolvent) addEdge(e edge, expected int) *edge {
	if end := len(r.edges); r.tail == 0 && (end == 0 || r.edges[end-1].condition < e.condition) {
		r.edges = append(roomFor(r.edges, max(1, expected)), e)
		return &r.edges[end]
	}
	if tail := int(r.tail); tail*tail > 4*len(r.edges) {
		r.mergeTail()
	}
	end, split := len(r.edges), len(r.edges)-int(r.tail)
	i := split + placeIn(r.edges[split:], e.condition)
	if r.tail > 0 || split > shortMove && e.condition < r.edges[split-shortMove].condition {
		r.tail++
	} else {
		i = placeIn(r.edges, e.condition)
	}
	if end == cap(r.edges) {
		r.edges = roomFor(r.edges, max(1, expected))
	}
	r.edges = r.edges[:end+1]
	copy(r.edges[i+1:], r.edges[i:end])
	r.edges[i] = e
	return &r.edges[i]
}

func (r *resolvent) mergeTail() {
	split := len(r.edges) - int(r.tail)
	for i, e := range slices.Backward(slices.Clone(r.edges[split:])) {
		at := placeIn(r.edges[:split], e.condition)
		copy(r.edges[at+i+1:], r.edges[at:split])
		r.edges[at+i], split = e, at
	}
	r.tail = 0
}

// dropEdges cuts a resolvent off from all that is below it, so that it can start again.
func (g *graph) dropEdges(r *resolvent) {
	g.cutOff(r.edges)
	r.edges, r.tail, r.cursor = nil, 0, cursor{}
}
