package task

// A raw network has a node for every resolvent, and most of them only pass a
// conjunction along. Compiling walks it depth first and gives each node a form:
// never, or a conjunction of literals. A node with one justification is inlined
// into whatever uses it. A node becomes a derived atom only if it must: it has
// several justifications, is a conjunction that something negates, closes a cycle,
// or is too long to copy. So move(a, b, c) ends up as on(a, b) and two negated
// atoms, "something is on a" and "something is on c", shared by all moves.
//
// An atom has the number of its node, so most numbers are unused until the task is simplified.

import (
	"context"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/term"
)

// Labelled is a planning problem in terms of a stratified network, whose
// assumptions are the clauses that may come and go.
type Labelled struct {
	Network atms.Network
	// Start lists the assumptions that hold at first.
	Start []atms.Node
	// A reaction is an action without a cost or changes, which fires by itself.
	Actions, Reactions []Action
	// Goal holds when each of its parts does. No constraint may ever hold.
	Goal, Constraints []Answers
}

// Answers holds when any of its nodes does.
type Answers []atms.Node

// An Action is possible when its node holds.
type Action struct {
	Step term.Term
	If   atms.Node
	Cost float64
	// Delete and Add are unconditional.
	Delete, Add []atms.Node
	Changes     []Change
}

// A Change deletes and adds assumptions if its node holds.
type Change struct {
	When        atms.Node
	Delete, Add []atms.Node
}

// longestInlined keeps a chain of n conjuncts from costing n² to copy.
const longestInlined = 32

type progress uint8

const (
	unseen progress = iota
	entered
	looped // entered, and met again below itself
	never
	formed
)

type compiler struct {
	network  atms.Network
	progress []progress    // by node
	forms    []Conjunction // by node, once formed
	task     Task          // with an atom for every node, and some more
}

// Compile prepares a problem for search.
func Compile(ctx context.Context, p *Labelled) (*Task, error) {
	n := len(p.Network.Justifications)
	c := compiler{network: p.Network, progress: make([]progress, n), forms: make([]Conjunction, n)}
	c.task.Facts, c.task.Rules = p.Network.Assumptions, make([][]Conjunction, n)
	c.formAssumptions(p)
	c.task.Operators, c.task.Reactions = c.operators(ctx, p.Actions), c.operators(ctx, p.Reactions)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, part := range p.Goal {
		rules := c.alternatives(part)
		if len(rules) != 1 {
			rules = []Conjunction{{c.newAtom(rules).True()}}
		}
		c.task.Goal = append(c.task.Goal, rules[0])
	}
	for _, constraint := range p.Constraints {
		c.task.Constraints = append(c.task.Constraints, c.newAtom(c.alternatives(constraint)))
	}
	t := c.task // a copy, so that the compiler can be collected
	return &t, nil
}

// formAssumptions makes a fact of each assumption that some action can change.
func (c *compiler) formAssumptions(p *Labelled) {
	for a := range p.Network.Assumptions {
		c.progress[a] = never
	}
	c.task.Start = NewSet(p.Network.Assumptions)
	for _, a := range p.Start {
		c.progress[a] = formed
		Atom(a).Put(c.task.Start)
	}
	vary := func(assumptions []atms.Node, from bool) {
		for _, a := range assumptions {
			if Atom(a).In(c.task.Start) == from && c.forms[a] == nil {
				c.progress[a], c.forms[a] = formed, Conjunction{Atom(a).True()}
			}
		}
	}
	for _, actions := range [][]Action{p.Actions, p.Reactions} {
		for _, action := range actions {
			vary(action.Delete, true)
			vary(action.Add, false)
			for _, change := range action.Changes {
				vary(change.Delete, true)
				vary(change.Add, false)
			}
		}
	}
}

func (c *compiler) operators(ctx context.Context, actions []Action) []Operator {
	all := make([]Operator, 0, len(actions))
	for _, action := range actions {
		if ctx.Err() != nil {
			break
		}
		if op, ok := c.operator(action); ok {
			all = append(all, op)
		}
	}
	return all
}

func (c *compiler) operator(action Action) (Operator, bool) {
	pre, possible := c.form(action.If)
	if !possible {
		return Operator{}, false
	}
	effects := []Effect{{Delete: atoms(action.Delete), Add: atoms(action.Add)}}
	for _, change := range action.Changes {
		when, possible := c.form(change.When)
		if !possible || slices.ContainsFunc(when, func(l Literal) bool { return slices.Contains(pre, l.Not()) }) {
			continue
		}
		when = slices.DeleteFunc(slices.Clone(when), func(l Literal) bool { return slices.Contains(pre, l) })
		e := Effect{when, atoms(change.Delete), atoms(change.Add)}
		if len(when) > 0 {
			effects = append(effects, e)
		} else {
			effects[0].Delete, effects[0].Add = append(effects[0].Delete, e.Delete...), append(effects[0].Add, e.Add...)
		}
	}
	return Operator{Step: action.Step, If: pre, Cost: action.Cost, Effects: effects}, true
}

func atoms(assumptions []atms.Node) []Atom {
	all := make([]Atom, len(assumptions))
	for i, a := range assumptions {
		all[i] = Atom(a)
	}
	return all
}

// alternatives returns the distinct forms of those nodes that can hold.
func (c *compiler) alternatives(nodes Answers) []Conjunction {
	var rules []Conjunction
	for _, node := range nodes {
		if form, possible := c.form(node); possible {
			rules = append(rules, form)
		}
	}
	return distinct(rules)
}

// form returns the conjunction that stands for a node, or false if the node never holds.
func (c *compiler) form(node atms.Node) (Conjunction, bool) {
	type visit struct {
		node    atms.Node
		leaving bool
	}
	var room [32]visit
	for stack := append(room[:0], visit{node, false}); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case v.leaving:
			c.finish(v.node)
		case c.progress[v.node] == entered:
			c.progress[v.node], c.forms[v.node] = looped, Conjunction{Atom(v.node).True()}
		case c.progress[v.node] == unseen:
			c.progress[v.node], stack = entered, append(stack, visit{v.node, true})
			for _, justification := range c.network.Justifications[v.node] {
				for _, condition := range justification {
					stack = append(stack, visit{condition.Node, false})
				}
			}
		}
	}
	return c.forms[node], c.progress[node] != never
}

// finish forms a node whose conditions all have forms.
func (c *compiler) finish(node atms.Node) {
	var rules []Conjunction
	for _, justification := range c.network.Justifications[node] {
		if rule, possible := c.conjoin(justification); possible {
			rules = append(rules, rule)
		}
	}
	rules = distinct(rules)
	inCycle := c.progress[node] == looped
	c.progress[node] = formed
	switch {
	case inCycle || len(rules) > 1 || len(rules) == 1 && len(rules[0]) > longestInlined:
		c.forms[node] = Conjunction{c.define(Atom(node), rules).True()}
	case len(rules) == 1:
		c.forms[node] = rules[0]
	default:
		c.progress[node] = never
	}
}

func (c *compiler) conjoin(justification atms.Justification) (all Conjunction, possible bool) {
	for _, condition := range justification {
		node, form := condition.Node, c.forms[condition.Node]
		switch {
		case c.progress[node] == never:
			if !condition.Negated {
				return nil, false
			}
		case !condition.Negated && all == nil:
			all = slices.Clip(form) // shared until something is appended
		case !condition.Negated:
			all = append(all, form...)
		case len(form) == 0:
			return nil, false
		case len(form) == 1:
			all = append(all, form[0].Not())
		default:
			all = append(all, c.define(Atom(node), []Conjunction{form}).False())
		}
	}
	if len(justification) > 1 {
		slices.Sort(all) // a shared form is sorted already
		all = slices.Compact(all)
	}
	for i := 1; i < len(all); i++ {
		if all[i] == all[i-1].Not() {
			return nil, false
		}
	}
	return all, true
}

// distinct drops repeated rules, and all others if one always holds.
func distinct(rules []Conjunction) []Conjunction {
	slices.SortFunc(rules, slices.Compare)
	if len(rules) > 0 && len(rules[0]) == 0 {
		return rules[:1]
	}
	return slices.CompactFunc(rules, slices.Equal)
}

func (c *compiler) newAtom(rules []Conjunction) Atom {
	c.task.Rules = append(c.task.Rules, nil)
	return c.define(Atom(len(c.task.Rules)-1), rules)
}

// define gives an atom its rules, unless it has them.
func (c *compiler) define(a Atom, rules []Conjunction) Atom {
	if c.task.Rules[a] == nil {
		c.task.Rules[a], c.task.Derived = rules, append(c.task.Derived, a)
	}
	return a
}
