package prover

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// ErrOpen is wrapped by the errors of a [Closure] that cannot be completed.
var ErrOpen = errors.New("the tree cannot be closed")

var errLoopInClosure = fmt.Errorf("%w: there is a loop through negation", ErrOpen)

// A Closure grows the tree for many theories at once: those made from one context
// by adding and deleting clauses of some predicates, the fluents. Once it is closed
// under all that may be added, its labels answer the goals in every one of those
// theories, with no more resolution.
//
// It is the ordinary tree, focused on all the clauses together, with one difference:
// a negation that depends on a fluent counts as possibly true. Its nodes are its own,
// so these relaxed answers never reach a real theory. It is not safe for concurrent use.
type Closure struct {
	tree      *tree
	union     *Context
	delivered map[*table]*delivery
}

// A delivery holds the answers that Demo has returned for a goal.
type delivery struct {
	answers []nodeID
	terms   []term.Term
	cursor  cursor
}

// Close starts a closure of the context, which gives up after growing maxSize nodes and edges if that is positive.
func (c *Context) Close(fluents []term.Indicator, maxSize int) *Closure {
	tr := newTree(c.family, new(lruClock))
	tr.fluents = map[term.Indicator]bool{}
	for _, name := range fluents {
		tr.fluents[name] = true
	}
	if maxSize > 0 {
		tr.edgesLeft = int64(maxSize)
	}
	return &Closure{tr, c, map[*table]*delivery{}}
}

// Add says that these clauses of fluent predicates may hold too.
func (c *Closure) Add(clauses ...term.Term) error {
	for _, clause := range clauses {
		if name := term.PredicateOf(clause); name != (term.Indicator{}) && !c.tree.fluents[name] {
			return fmt.Errorf("%s is not a fluent of this closure", name)
		}
	}
	union, err := c.union.Replace(nil, clauses)
	if err == nil {
		c.union = union
	}
	return err
}

// Demo returns the answers that a goal may have, less those that it has returned for the goal before.
func (c *Closure) Demo(ctx context.Context, goal term.Term) ([]term.Term, error) {
	t, err := c.complete(ctx, goal)
	if err != nil {
		return nil, err
	}
	return slices.Clone(c.deliver(t)), nil
}

// deliver notes the answers of a table that are new, and returns them.
func (c *Closure) deliver(t *table) []term.Term {
	g := c.delivered[t]
	if g == nil {
		g = &delivery{}
		c.delivered[t] = g
	}
	known := len(g.terms)
	at, _ := t.answers.resume(g.cursor)
	for _, id := range t.answers.entries[at:] {
		if answer := c.tree.node(max(id, noNode)); answer.in && answer.entry == 0 {
			g.answers, g.terms = append(g.answers, answer.id), append(g.terms, c.tree.termOf(answer))
			answer.entry = int32(len(g.answers))
		}
	}
	g.cursor = t.answers.end()
	return g.terms[known:]
}

func (c *Closure) complete(ctx context.Context, goal term.Term) (*table, error) {
	goal = term.Freeze(goal)
	if err := checkGoal(goal); err != nil {
		return nil, err
	}
	tr := c.tree
	if err := tr.acquire(ctx); err != nil {
		return nil, err
	}
	defer tr.release()
	tr.moveFocus(c.union)
	tr.round = round{fuel: math.MaxInt64, quota: noQuota}
	t := tr.tableOf(goal)
	err := tr.checkLimits()
	if err == nil && t.state == stale {
		err = tr.evaluate(t)
	}
	switch {
	case err == nil && t.undefined > 0:
		return nil, errLoopInClosure
	case err == nil:
		return t, nil
	}
	tr.unwind()
	tr.edgesLeft = -1 // every later goal fails too, since the tree is incomplete
	if ctx.Err() != nil || errors.Is(err, ErrOpen) {
		return nil, err
	}
	if errors.Is(err, sld.ErrLimit) {
		return nil, fmt.Errorf("%w: %w", ErrOpen, err)
	}
	// Any other cause is only quoted: it arose in a relaxed branch, and may never in a real one.
	return nil, fmt.Errorf("%w: %s", ErrOpen, err.Error())
}

// Calls returns the goals of a predicate that have been called so far, in the standard order of terms.
func (c *Closure) Calls(pred term.Indicator) []term.Term {
	var calls []term.Term
	tr := c.tree
	for t := range tr.tables.All() {
		if t.predicate.name == pred {
			calls = append(calls, tr.goalOf(t))
		}
		for r := range tr.resolvents(t) {
			if p := r.step.predicate; r.bucket != nil && p != nil && p.name == pred {
				calls = append(calls, tr.callOf(r))
			}
		}
	}
	slices.SortFunc(calls, term.Compare)
	return slices.CompactFunc(calls, term.Equal)
}

// Labels are the labels of a closed tree.
type Labels struct {
	// Network has a justification for each edge that depends on a fluent. It is stratified.
	Network atms.Network
	// Clauses has the clause of each assumption: every clause of a fluent predicate.
	Clauses []term.Term
	// Answers has the possible answers of each goal, in the order in which [Closure.Demo] returns them.
	Answers [][]Labelled
}

// A Labelled is an answer, and the node that holds in just the theories where it does.
type Labelled struct {
	Answer term.Term
	Node   atms.Node
}

// Labels returns the labels of the answers of some goals.
func (c *Closure) Labels(ctx context.Context, goals ...term.Term) (*Labels, error) {
	tables := make([]*table, len(goals))
	for i, goal := range goals {
		var err error
		tables[i], err = c.complete(ctx, goal)
		if err != nil {
			return nil, err
		}
	}
	c.tree.moveFocus(c.union)
	var premises []*node
	for name := range c.tree.fluents {
		premises = slices.AppendSeq(premises, c.tree.members(&c.tree.watch(c.tree.predicate(name), nil).deltaLog))
	}
	slices.SortFunc(premises, func(a, b *node) int { return store.Compare(a.clause, b.clause) })

	labels := &Labels{Answers: make([][]Labelled, len(goals))}
	x := c.tree.newExport(func(t *table) bool { return t.dependsOnFluent })
	defer x.close()
	for _, premise := range premises {
		x.assume(premise)
		labels.Clauses = append(labels.Clauses, premise.clause.Term)
	}
	always := x.fresh()
	x.justify(always)
	for i, t := range tables {
		c.deliver(t)
		for j, answer := range c.delivered[t].answers {
			labelled := Labelled{c.delivered[t].terms[j], always}
			if conditions := x.condition(nil, x.node(answer)); len(conditions) > 0 {
				labelled.Node = conditions[0].Node
			}
			labels.Answers[i] = append(labels.Answers[i], labelled)
		}
	}
	x.run()
	labels.Network = x.network
	return labels, nil
}
