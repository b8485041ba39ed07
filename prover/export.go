package prover

import (
	"slices"

	atms "github.com/cairn/cairn/context"
)

// An export writes the labels of part of the tree as a network: one node for
// each node that is in, and one justification for each edge that is on.
// Whatever lies outside that part is taken as decided, and folded away.
type export struct {
	*tree
	inside   func(*table) bool
	network  atms.Network
	numbered []*node
	// If tracing is set, edges has the edge behind each justification.
	tracing bool
	edges   [][]*edge

	included        map[*table]bool
	pending         []*table
	answered        map[*deltaLog]atms.Node // for each log, a node that holds when any of its members does
	alwaysUndefined *atms.Condition         // a condition that is undefined in every model, made when first needed
	slab            []atms.Condition        // justifications are cut from this, to save allocations
}

// newExport starts an export, which must be closed before the next.
func (tr *tree) newExport(inside func(*table) bool) *export {
	tr.exported = append(tr.exported, make([]int32, int(tr.last)+1-len(tr.exported))...)
	return &export{tree: tr, inside: inside, included: map[*table]bool{}, answered: map[*deltaLog]atms.Node{}}
}

func (x *export) close() {
	for _, n := range x.numbered {
		x.exported[n.id] = 0
	}
}

// assume makes a clause the next assumption. All assumptions come before anything else.
func (x *export) assume(premise *node) {
	x.number(premise)
	x.network.Assumptions++
}

func (x *export) fresh() atms.Node {
	x.network.Justifications = append(x.network.Justifications, nil)
	if x.tracing {
		x.edges = append(x.edges, nil)
	}
	return atms.Node(len(x.network.Justifications) - 1)
}

func (x *export) number(n *node) atms.Node {
	if x.exported[n.id] == 0 {
		x.exported[n.id], x.numbered = int32(x.fresh())+1, append(x.numbered, n)
	}
	return atms.Node(x.exported[n.id] - 1)
}

func (x *export) justify(n atms.Node, conditions ...atms.Condition) {
	if len(x.slab)+len(conditions) > cap(x.slab) {
		x.slab = make([]atms.Condition, 0, 2*cap(x.slab)+len(conditions))
	}
	start := len(x.slab)
	x.slab = append(x.slab, conditions...)
	x.network.Justifications[n] = append(x.network.Justifications[n], slices.Clip(x.slab[start:]))
}

func (x *export) include(t *table) {
	if !x.included[t] {
		x.included[t] = true
		x.pending = append(x.pending, t)
	}
}

// run exports the tables that were included, and those inside that they call.
func (x *export) run() {
	for len(x.pending) > 0 {
		for r := range x.resolvents(pop(&x.pending)) {
			for i := range r.edges {
				if e := &r.edges[i]; e.on() && e.to != noNode {
					x.edge(r, e)
				}
			}
		}
	}
}

func (x *export) edge(r *resolvent, e *edge) {
	var room [2]atms.Condition
	conditions := room[:0]
	if r.step.kind != root {
		conditions = append(conditions, atms.Condition{Node: x.number(r.node)})
	}
	switch {
	case r.step.kind != negate:
		conditions = x.condition(conditions, x.node(e.condition))
	case r.callee != nil && x.inside(r.callee) || r.callee == nil && r.bucket.predicate.fluent:
		conditions = append(conditions, atms.Condition{Node: x.anyOf(r.source()), Negated: true})
	case r.callee != nil && r.callee.undefined > 0:
		conditions = append(conditions, x.undefined())
	}
	to := x.number(x.node(e.to))
	x.justify(to, conditions...)
	if x.tracing {
		x.edges[to] = append(x.edges[to], e)
	}
}

// condition appends the condition under which an answer or a premise holds, if there is one.
func (x *export) condition(conditions []atms.Condition, n *node) []atms.Condition {
	switch {
	case x.exported[n.id] != 0 && n.table == nil:
	case n.table != nil && x.inside(n.table):
		x.include(n.table)
	case n.undefined:
		return append(conditions, x.undefined())
	default:
		return conditions
	}
	return append(conditions, atms.Condition{Node: x.number(n)})
}

func (x *export) anyOf(log *deltaLog) atms.Node {
	n, ok := x.answered[log]
	if !ok {
		n = x.fresh()
		x.answered[log] = n
		for member := range x.members(log) {
			x.justify(n, x.condition(nil, member)...)
		}
	}
	return n
}

func (x *export) undefined() atms.Condition {
	if x.alwaysUndefined == nil {
		x.alwaysUndefined = &atms.Condition{Node: x.fresh(), Negated: true}
		x.justify(x.alwaysUndefined.Node, *x.alwaysUndefined)
	}
	return *x.alwaysUndefined
}
