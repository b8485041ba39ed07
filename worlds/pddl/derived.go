package pddl

import (
	"math"
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// maxCopies bounds the instances of a "for all" through which a derived predicate depends on itself.
const maxCopies = 1_000_000

// A rule is one definition of a derived predicate.
type rule struct {
	source     sexpr.Expr
	scope      scope
	parameters []term.Slot
	env        *binding
	head, body *formula
	writtenOut bool // its body has a copy of some "for all" for each object
}

func (t *task) readRule(section sexpr.Expr) error {
	parts, err := operands(section, 2, "(:derived (NAME ?x) CONDITION)")
	if err != nil {
		return err
	}
	r, head := &rule{source: section}, parts[0]
	if head.Head() == "" {
		return head.Errorf("write (:derived (NAME ?x) CONDITION)", "expected a predicate, but found %v", head)
	}
	switch word := t.connective(head); {
	case word == "not":
		return head.Errorf("derive the fact itself, from the negation of the condition: it is false wherever it is not derived",
			"the head of a derived predicate cannot be negated")
	case slices.Contains([]string{"and", "or", "imply", "exists", "forall", "when"}, word):
		return head.Errorf("write a :derived for each predicate", "the head of a derived predicate is one fact, but this is %v", head)
	}
	r.parameters, r.env, err = t.bind(&r.scope, head.Items[1:], nil)
	if err != nil {
		return err
	}
	untyped := sexpr.Expr{Items: head.Items[:1:1], Pos: head.Pos}
	for _, item := range head.Items {
		if isVariable(item) {
			untyped.Items = append(untyped.Items, item)
		}
	}
	r.head, err = t.call(t.predicates, ":predicates", untyped, r.env)
	if err != nil {
		return err
	}
	r.head.mayHold(&r.scope)
	r.head.pred.rules, t.rules = append(r.head.pred.rules, r), append(t.rules, r)
	r.body, err = parser{task: t, scope: &r.scope}.condition(parts[1], r.env, false)
	return err
}

// stratify refuses a predicate that depends on its own negation.
//
// One that depends on itself through "for all" is good PDDL, and means the least set that
// fits. As two negations it would be undefined on cyclic data, so there the quantifier is written out.
func (t *task) stratify() error {
	var c tarjan
	for _, r := range t.rules {
		c.visit(r.head.pred)
	}
	for _, r := range t.rules {
		negative, underForall := r.recursion()
		if negative != nil {
			return r.source.Errorf("a derived predicate may be negated only where it is already settled",
				"%v depends on itself through the negation of %v", r.head.pred.declaration.Items[0], negative.declaration.Items[0])
		}
		if !underForall {
			continue
		}
		if err := t.writeOut(r, (*kind).objects); err != nil {
			return err
		}
	}
	return nil
}

// writeOut reads the body of a rule again, with a copy of each "for all" for each of some objects.
func (t *task) writeOut(r *rule, objects extent) error {
	t.instances = 0
	body, err := parser{t, &r.scope, maxCopies, objects}.condition(r.source.Items[2], r.env, false)
	if err != nil {
		return err
	}
	r.body, r.writtenOut = body, true
	if _, underForall := r.recursion(); underForall {
		return r.source.Errorf("give its variables narrower types",
			"%v depends on itself through a forall with more than %d instances", r.head.pred.declaration.Items[0], maxCopies)
	}
	return nil
}

// recursion looks at the facts by which a rule leads back to its own predicate. It returns the predicate of one that is
// under an odd number of negations, if any is, and whether one is under a "for all", which is two negations.
func (r *rule) recursion() (negative *predicate, underForall bool) {
	r.body.eachFact(0, func(p *predicate, negations int) {
		switch {
		case negations == 0 || p.component != r.head.pred.component:
		case negations%2 == 1:
			negative = p
		default:
			underForall = true
		}
	})
	return negative, underForall
}

// eachFact visits the predicate of each fact in a formula, with the number of negations above it.
func (f *formula) eachFact(negations int, visit func(p *predicate, negations int)) {
	if f.negated {
		negations++
	}
	if f.form == fact {
		visit(f.pred, negations)
	}
	for _, part := range f.parts {
		part.eachFact(negations, visit)
	}
}

// A tarjan finds the predicates that depend on one another, by Tarjan's algorithm for strongly connected components.
// It follows the rules' formulas in place. Gonum's needs a copy of the graph in maps, and is far slower.
//
// While a predicate is on the stack, its component is its height there, from 1.
// Once the component is complete, that is a negative number which all its members share.
type tarjan struct {
	stack []*predicate
	found int
}

// visit returns the least height on the stack that a predicate leads to.
func (c *tarjan) visit(p *predicate) int {
	switch {
	case p.component < 0:
		return math.MaxInt
	case p.component > 0:
		return p.component
	}
	c.stack = append(c.stack, p)
	p.component = len(c.stack)
	height, least := p.component, p.component
	for _, r := range p.rules {
		r.body.eachFact(0, func(next *predicate, _ int) { least = min(least, c.visit(next)) })
	}
	if least == height {
		c.found++
		for _, member := range c.stack[height-1:] {
			member.component = -c.found
		}
		c.stack = c.stack[:height-1]
	}
	return least
}

func (t *task) translateRule(r *rule, o objectSet) syntax.Sentence {
	body := writer{task: t, scope: &r.scope, objectSet: o, given: r.parameters}.goal(r.body, r.parameters)
	return syntax.Sentence{Term: term.Freeze(term.New(term.Neck, r.head.atom(), body)), Pos: r.source.Pos}
}
