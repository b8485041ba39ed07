// Package ground closes a problem's tree, and reads the ground actions off its labels.
//
// Closing is a loop: demo the conditions of the actions in a theory that has every clause added
// so far, add the effects of the answers, and delete nothing. When no answer is new the tree covers
// every reachable state, and the labels of the answers are the ground conditions. The tree does
// the joins, and each round costs only what its new clauses bring.
package ground

import (
	"context"
	"fmt"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/term"
)

// Limits say when to leave a tree open.
type Limits struct {
	Nodes int
	// Text bounds the bytes of the long atoms and strings that effects make.
	Text int64
	// Watch, if not nil, is called after each query of each round.
	Watch func()
}

type closing struct {
	*step.Generator
	closure *meta.Closure
	queries []step.Query
	found   [][]instance // by query

	clauses term.Index  // all that effects delete and add
	added   []bool      // by clause: the closure has it
	fresh   []term.Term // the clauses that the closure is about to get
	texts   step.TextSize
}

// An instance is an answer of a query.
type instance struct {
	step.Instance
	delete, add []atms.Node // numbered by the closing's clauses at first, and as assumptions in the end
}

var atomHolds = term.NewAtom("$holds")

// Close returns the labels of the closed tree. The error wraps [meta.ErrOpen] if the tree cannot be closed within the limits.
func Close(ctx context.Context, g *step.Generator, limits Limits) (*task.Labelled, error) {
	queries, rules := g.Queries()
	var tests []term.Term
	for i, goal := range slices.Concat(g.Goal, g.Forbidden) {
		tests = append(tests, term.New(atomHolds, term.Int(i)))
		rules = append(rules, step.Rule(tests[i], goal))
	}
	start, err := g.Start.Add(rules...)
	if err != nil {
		return nil, err
	}
	c := &closing{Generator: g, closure: start.Close(g.Problem.Fluents(), max(limits.Nodes, 1)), queries: queries, found: make([][]instance, len(queries))}
	if err := c.saturate(ctx, limits); err != nil {
		return nil, err
	}
	return c.label(ctx, tests)
}

// saturate goes round until no clause is new.
func (c *closing) saturate(ctx context.Context, limits Limits) error {
	for grew := true; grew; {
		grew = false
		for i := range c.queries {
			if err := c.ask(ctx, i); err != nil {
				return err
			}
			c.texts.Include(c.fresh...)
			if c.texts.Bytes() > limits.Text {
				return meta.ErrOpen
			}
			if len(c.fresh) > 0 {
				if err := c.closure.Add(c.fresh...); err != nil {
					return c.queries[i].Locate(err)
				}
				c.fresh, grew = c.fresh[:0], true
			}
			if limits.Watch != nil {
				limits.Watch()
			}
		}
	}
	return nil
}

// ask takes in the new answers of a query.
func (c *closing) ask(ctx context.Context, query int) error {
	q, found := &c.queries[query], c.found[query]
	answers, err := c.closure.Demo(ctx, q.Goal)
	if len(found)+len(answers) > cap(found) {
		found = slices.Grow(found, max(len(answers), len(found)))
	}
	var change step.Change
	for _, answer := range answers {
		change.Delete, change.Add = change.Delete[:0], change.Add[:0]
		in, err := q.Instance(answer, &change)
		if err != nil { // The answer may hold in no real state, so the open tree may never meet this fault.
			return fmt.Errorf("%w: %s", meta.ErrOpen, err.Error())
		}
		numbers := make([]atms.Node, 0, len(change.Delete)+len(change.Add))
		for _, clause := range change.Delete {
			numbers = append(numbers, c.number(clause, false))
		}
		for _, clause := range change.Add {
			numbers = append(numbers, c.number(clause, true))
		}
		found = append(found, instance{in, numbers[:len(change.Delete)], numbers[len(change.Delete):]})
	}
	c.found[query] = found
	return err
}

func (c *closing) number(clause term.Term, adds bool) atms.Node {
	if head, body := term.HeadAndBody(clause); body == term.Term(term.True) {
		clause = head
	}
	n := c.clauses.Intern(clause)
	if int(n) == len(c.added) {
		c.added = append(c.added, false)
	}
	if adds && !c.added[n] {
		c.added[n], c.fresh = true, append(c.fresh, clause)
	}
	return atms.Node(n)
}

// label reads the task off the closed tree. The tests are the parts of the goal, and then the constraints.
func (c *closing) label(ctx context.Context, tests []term.Term) (*task.Labelled, error) {
	goals := slices.Clone(tests)
	for _, q := range c.queries {
		goals = append(goals, q.Goal)
	}
	labels, err := c.closure.Labels(ctx, goals...)
	if err != nil {
		return nil, err
	}
	c.closure = nil
	p := &task.Labelled{Network: labels.Network}
	assumption := slices.Repeat([]atms.Node{-1}, len(c.added))
	for i, clause := range labels.Clauses {
		if n, ok := c.clauses.Find(clause); ok {
			assumption[n] = atms.Node(i)
		}
		if c.Start.Has(clause) {
			p.Start = append(p.Start, atms.Node(i))
		}
	}
	for _, answers := range labels.Answers[:len(tests)] {
		var nodes task.Answers
		for _, answer := range answers {
			nodes = append(nodes, answer.Node)
		}
		p.Goal = append(p.Goal, nodes)
	}
	p.Goal, p.Constraints = p.Goal[:len(c.Goal)], p.Goal[len(c.Goal):]
	c.assemble(p, labels.Answers[len(tests):], assumption)
	return p, nil
}

// assemble gives each instance its label. The labels come in the order in which the answers did.
func (c *closing) assemble(p *task.Labelled, labels [][]prover.Labelled, assumption []atms.Node) {
	assumptions := func(clauses []atms.Node) []atms.Node {
		for i, n := range clauses {
			clauses[i] = assumption[n]
		}
		return slices.DeleteFunc(clauses, func(n atms.Node) bool { return n < 0 }) // deleted, but never there
	}
	var (
		steps   term.Index // of the actions that have conditional effects
		actions [][]int    // by step: more than one if it has more than one cost
	)
	count := 0
	for _, found := range c.found[:len(c.Problem.Actions)] {
		count += len(found)
	}
	p.Actions = make([]task.Action, 0, count)
	for i, q := range c.queries {
		for j, in := range c.found[i] {
			a := task.Action{Step: in.Step, If: labels[i][j].Node, Cost: in.Cost, Delete: assumptions(in.delete), Add: assumptions(in.add)}
			switch q.Kind {
			case step.SimpleAction:
				p.Actions = append(p.Actions, a)
			case step.ConditionalAction:
				n := steps.Intern(in.Step)
				if int(n) == len(actions) {
					actions = append(actions, nil)
				}
				actions[n], p.Actions = append(actions[n], len(p.Actions)), append(p.Actions, a)
			case step.ConditionalEffect:
				n, _ := steps.Find(in.Step)
				for _, k := range actions[n] {
					p.Actions[k].Changes = append(p.Actions[k].Changes, task.Change{When: a.If, Delete: a.Delete, Add: a.Add})
				}
			case step.Reaction:
				p.Reactions = append(p.Reactions, a)
			}
		}
	}
}
