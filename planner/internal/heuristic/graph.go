// Package heuristic estimates the distance to the goal by propagating costs over labels.
//
// Its input is a task, and its output is an evaluator for a search.
// All estimates come from one relaxation, in which a literal that has held once
// holds for ever. It is an AND/OR [Graph] with a node for each literal:
//
//   - A fact is achieved by the effects that add it, and its negation by those that
//     delete it. A reaction is free.
//   - A derived atom is achieved, for free, by any of its rules.
//   - Its negation is achieved, for free, once each rule has a false literal. This is
//     what makes clear(b) cost as much as moving whatever is on b. A rule that closes
//     a cycle is left out, since the negations in a cycle would wait for each other.
//
// Every literal that holds at some point of a real plan is achieved by the same
// operators in the graph. So a goal that the graph cannot reach is truly out of
// reach, and the cheapest relaxed plan costs no more than the cheapest real one.
// Constraints are ignored, which can only make estimates lower.
package heuristic

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/task"
)

type (
	node   = int32 // holds when any action that gives it has fired
	action = int32 // fires when all the nodes that it needs hold
)

// The nodes that every graph has.
const (
	always node = iota
	goal
)

// A Graph is the part of a task's relaxation that can matter to the goal. It is immutable.
type Graph struct {
	nodes int
	facts []factNode
	// literalOf has, by node, the literal of a fact, or else noLiteral.
	literalOf []task.Literal
	parts     [][]node // of the goal

	needs, gives        table   // by action
	neededBy, achievers table   // by node
	sizes               []int32 // by action: the length of its needs
	// operator has, by action, the operator that it is part of. Axioms and reactions have [Graph.free].
	operator []int32
	when     []task.Conjunction // by action: the condition of its effect
	actions  table              // by operator
	costs    []float64          // by operator
}

const noLiteral task.Literal = -1

// free returns a dummy operator that costs nothing. It comes after those of the task.
func (g *Graph) free() int32 { return int32(len(g.costs) - 1) }

// A factNode holds for free in the states where its literal does.
type factNode struct {
	literal task.Literal
	node    node
}

// A builder grows a graph backwards from the goal.
type builder struct {
	*Graph
	task   *task.Task
	nodeOf []node         // by literal; zero until it is wanted
	wanted []task.Literal // those whose achievers are still to be added

	// The task's effects end to end, the literals of each, and whether it is wanted.
	effects   []effect
	literals  table
	used      []bool
	usedNeeds int

	scratch []node
}

type effect struct {
	operator  int32
	pre, when *task.Conjunction
}

// NewGraph relaxes a task.
func NewGraph(t *task.Task) *Graph {
	b := builder{Graph: &Graph{nodes: int(goal) + 1}, task: t, nodeOf: make([]node, 2*len(t.Rules))}
	b.listEffects()
	for _, part := range t.Goal {
		b.parts = append(b.parts, slices.Clone(b.want(part)))
	}
	b.addAxiom(slices.Concat(b.parts...), goal)
	effectsOf := b.literals.invert(2 * t.Facts)
	for ; len(b.wanted) > 0; b.wanted = b.wanted[1:] {
		l := b.wanted[0]
		if !t.IsFact(l.Atom()) {
			b.addRules(l)
			continue
		}
		b.facts = append(b.facts, factNode{l, b.nodeOf[l]})
		for _, e := range effectsOf.row(int32(l)) {
			if !b.used[e] {
				b.used[e] = true
				b.usedNeeds += 1 + len(b.want(*b.effects[e].pre, *b.effects[e].when))
			}
		}
	}
	b.addEffects()

	b.literalOf = slices.Repeat([]task.Literal{noLiteral}, b.nodes)
	for _, f := range b.facts {
		b.literalOf[f.node] = f.literal
	}
	owners := table{ends: make([]int32, len(b.operator)+1), cells: b.operator} // a row of one for each action
	for a := range owners.ends {
		owners.ends[a] = int32(a)
	}
	b.costs = append(b.costs, 0)
	b.neededBy, b.achievers, b.actions = b.needs.invert(b.nodes), b.gives.invert(b.nodes), owners.invert(len(b.costs))
	return b.Graph
}

// Size measures the work of one pass over the graph.
func (g *Graph) Size() int { return len(g.needs.cells) + len(g.gives.cells) }

func (b *builder) listEffects() {
	operators, effects, literals := b.task.Operators, 0, 0
	if len(b.task.Reactions) > 0 {
		operators = slices.Concat(operators, b.task.Reactions)
	}
	for _, op := range operators {
		for _, e := range op.Effects {
			effects, literals = effects+1, literals+len(e.Add)+len(e.Delete)
		}
	}
	b.costs, b.effects = make([]float64, 0, len(operators)+1), make([]effect, 0, effects)
	b.literals.reserve(effects, literals)
	var row []int32
	for i, op := range operators {
		if i < len(b.task.Operators) {
			b.costs = append(b.costs, op.Cost)
		}
		for j, e := range op.Effects {
			row = row[:0]
			for _, a := range e.Add {
				row = append(row, int32(a.True()))
			}
			for _, a := range e.Delete {
				row = append(row, int32(a.False()))
			}
			b.effects = append(b.effects, effect{int32(min(i, len(b.task.Operators))), &operators[i].If, &op.Effects[j].When})
			b.literals.add(row...)
		}
	}
	b.used = make([]bool, len(b.effects))
}

func (b *builder) newNode() node {
	b.nodes++
	return node(b.nodes - 1)
}

// want returns the nodes of some literals, and sees to it that they get their achievers.
// The result is valid until the next call.
func (b *builder) want(conjunctions ...task.Conjunction) []node {
	nodes := b.scratch[:0]
	for _, c := range conjunctions {
		for _, l := range c {
			if b.nodeOf[l] == 0 {
				b.nodeOf[l], b.wanted = b.newNode(), append(b.wanted, l)
			}
			nodes = append(nodes, b.nodeOf[l])
		}
	}
	b.scratch = nodes
	return nodes
}

func (b *builder) addAction(operator int32, needs []node, gives ...node) {
	slices.Sort(needs)
	needs = slices.Compact(needs)
	if len(needs) == 0 {
		needs = []node{always}
	}
	b.needs.add(needs...)
	b.gives.add(gives...)
	b.when = append(b.when, nil)
	b.sizes, b.operator = append(b.sizes, int32(len(needs))), append(b.operator, operator)
}

func (b *builder) addAxiom(needs []node, gives node) {
	b.addAction(int32(len(b.task.Operators)), needs, gives)
}

// addRules adds the achievers of a derived literal.
func (b *builder) addRules(l task.Literal) {
	rules := b.task.Rules[l.Atom()]
	if !l.Negated() {
		for _, body := range rules {
			b.addAxiom(b.want(body), b.nodeOf[l])
		}
		return
	}
	var failures []node
	for _, body := range rules {
		switch {
		case len(body) > 0 && body[len(body)-1].Atom() >= l.Atom(): // it closes a cycle
		case len(body) == 1:
			failures = append(failures, b.want(task.Conjunction{body[0].Not()})...)
		default:
			failure := b.newNode()
			for _, condition := range body {
				b.addAxiom(b.want(task.Conjunction{condition.Not()}), failure)
			}
			failures = append(failures, failure)
		}
	}
	b.addAxiom(failures, b.nodeOf[l])
}

// addEffects adds an action for each effect that achieves something wanted.
func (b *builder) addEffects() {
	n := len(b.effects)
	b.needs.reserve(n, b.usedNeeds)
	b.gives.reserve(n, len(b.literals.cells))
	b.sizes, b.operator, b.when = slices.Grow(b.sizes, n), slices.Grow(b.operator, n), slices.Grow(b.when, n)
	var gives []node
	for i, e := range b.effects {
		if !b.used[i] {
			continue
		}
		gives = gives[:0]
		for _, l := range b.literals.row(int32(i)) {
			if b.nodeOf[l] != 0 {
				gives = append(gives, b.nodeOf[l])
			}
		}
		b.addAction(e.operator, b.want(*e.pre, *e.when), gives...)
		b.when[len(b.when)-1] = *e.when
	}
}
