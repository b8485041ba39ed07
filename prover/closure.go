package prover

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	atms "github.com/cairn/cairn/context"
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
	tree  *tree
	union *Context
}

// Close starts a closure of the context, which gives up after growing maxNodes nodes if that is positive.
func (c *Context) Close(fluents []term.Indicator, maxNodes int) *Closure {
	tr := newTree(c.family)
	tr.fluents = map[term.Indicator]bool{}
	for _, name := range fluents {
		tr.fluents[name] = true
	}
	if maxNodes > 0 {
		tr.room = int64(maxNodes)
	}
	return &Closure{tr, c}
}

// Add says that these clauses of fluent predicates may hold too.
func (c *Closure) Add(clauses ...term.Term) error {
	for _, clause := range clauses {
		head, _ := term.HeadAndBody(clause)
		if name, _, ok := term.Callable(head); ok && !c.tree.fluents[name] {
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
	var fresh []term.Term
	for _, answer := range t.answers.trim()[t.reported:] {
		fresh = append(fresh, answer.term)
	}
	t.reported = t.answers.count // a closure's answers only ever come in
	return fresh, nil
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
	tr.round = round{math.MaxInt64, noQuota}
	t := tr.table(sketchOf(goal))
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
	tr.room = -1 // so that it is not used again
	if ctx.Err() != nil || errors.Is(err, ErrOpen) {
		return nil, err
	}
	// The cause is only quoted: it arose in a relaxed branch, and may never in a real one.
	return nil, fmt.Errorf("%w: %s", ErrOpen, err.Error())
}

// Calls returns the goals of a predicate that have been called so far, in the standard order of terms.
func (c *Closure) Calls(pred term.Indicator) []term.Term {
	var calls []term.Term
	for t := range c.tree.tables.all() {
		if name, _, _ := term.Callable(t.goal); name == pred {
			calls = append(calls, t.goal)
		}
	}
	slices.SortFunc(calls, term.Compare)
	return calls
}

// Labels are the labels of a closed tree.
type Labels struct {
	// Network has a justification for each edge that depends on a fluent. It is stratified.
	Network atms.Network
	// Clauses has the clause of each assumption: every clause of a fluent predicate.
	Clauses []term.Term
	// Answers has the possible answers of each goal.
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
		if tables[i], err = c.complete(ctx, goal); err != nil {
			return nil, err
		}
	}
	c.tree.moveFocus(c.union)
	var premises []*node
	for name := range c.tree.fluents {
		premises = append(premises, c.tree.predicate(name).all.trim()...)
	}
	slices.SortFunc(premises, func(a, b *node) int { return compareClauses(a.clause, b.clause) })

	labels := &Labels{Answers: make([][]Labelled, len(goals))}
	x := newExport(func(t *table) bool { return t.fluid })
	for _, premise := range premises {
		x.assume(premise)
		labels.Clauses = append(labels.Clauses, premise.clause.term)
	}
	always := x.fresh()
	x.justify(always)
	for i, t := range tables {
		for _, answer := range t.answers.trim() {
			labelled := Labelled{answer.term, always}
			if conditions := x.answer(nil, answer); len(conditions) > 0 {
				labelled.Node = conditions[0].Node
			}
			labels.Answers[i] = append(labels.Answers[i], labelled)
		}
	}
	x.run()
	labels.Network = x.network
	return labels, nil
}
