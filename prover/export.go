package prover

import atms "github.com/cairn/cairn/context"

// An export writes the labels of part of the tree as a network: one node for
// each node that is in, and one justification for each edge that is on.
// Whatever lies outside that part is taken as decided, and folded away.
type export struct {
	inside  func(*table) bool
	network atms.Network
	numbers map[*node]atms.Node
	edges   [][]*edge // the edge behind each justification

	included map[*table]bool
	pending  []*table
	answered map[*table]atms.Node // holds when the table has an answer
	paradox  *atms.Condition      // is undefined
}

func newExport(inside func(*table) bool) *export {
	return &export{
		inside:   inside,
		numbers:  map[*node]atms.Node{},
		included: map[*table]bool{},
		answered: map[*table]atms.Node{},
	}
}

// assume makes a clause the next assumption. All assumptions come before anything else.
func (x *export) assume(premise *node) {
	x.number(premise)
	x.network.Assumptions++
}

func (x *export) fresh() atms.Node {
	x.network.Justifications = append(x.network.Justifications, nil)
	x.edges = append(x.edges, nil)
	return atms.Node(len(x.edges) - 1)
}

func (x *export) number(n *node) atms.Node {
	number, ok := x.numbers[n]
	if !ok {
		number = x.fresh()
		x.numbers[n] = number
	}
	return number
}

func (x *export) justify(n atms.Node, conditions ...atms.Condition) {
	x.network.Justifications[n] = append(x.network.Justifications[n], conditions)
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
		for r := range pop(&x.pending).resolvents {
			for i := range r.edges {
				if e := &r.edges[i]; e.on() && e.to != nil {
					conditions := x.conditions(r, e)
					to := x.number(e.to)
					x.justify(to, conditions...)
					x.edges[to] = append(x.edges[to], e)
				}
			}
		}
	}
}

func (x *export) conditions(r *resolvent, e *edge) (conditions []atms.Condition) {
	if r.step.kind != root {
		conditions = append(conditions, atms.Condition{Node: x.number(&r.node)})
	}
	switch {
	case r.step.kind == call:
		return x.answer(conditions, e.condition)
	case r.step.kind == negate && x.inside(r.callee):
		return append(conditions, atms.Condition{Node: x.anyAnswer(r.callee), Negated: true})
	case r.step.kind == negate && r.callee.undefined > 0:
		return append(conditions, x.undefined())
	}
	if assumption, ok := x.numbers[e.condition]; ok {
		conditions = append(conditions, atms.Condition{Node: assumption})
	}
	return conditions
}

// answer appends the condition under which an answer holds, if there is one.
func (x *export) answer(conditions []atms.Condition, answer *node) []atms.Condition {
	switch {
	case x.inside(answer.table):
		x.include(answer.table)
		return append(conditions, atms.Condition{Node: x.number(answer)})
	case answer.undefined:
		return append(conditions, x.undefined())
	}
	return conditions
}

func (x *export) anyAnswer(t *table) atms.Node {
	n, ok := x.answered[t]
	if !ok {
		n = x.fresh()
		x.answered[t] = n
		for _, answer := range t.answers.trim() {
			x.justify(n, x.answer(nil, answer)...)
		}
	}
	return n
}

func (x *export) undefined() atms.Condition {
	if x.paradox == nil {
		x.paradox = &atms.Condition{Node: x.fresh(), Negated: true}
		x.justify(x.paradox.Node, *x.paradox)
	}
	return *x.paradox
}
