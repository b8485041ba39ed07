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
	var c cycles
	for _, r := range t.rules {
		c.visit(r.head.pred)
	}
	for _, r := range t.rules {
		negative, hidden := r.recursion()
		if negative != nil {
			return r.source.Errorf("a derived predicate may be negated only where it is already settled",
				"%v depends on itself through the negation of %v", r.head.pred.declaration.Items[0], negative.declaration.Items[0])
		}
		if !hidden {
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
	if _, hidden := r.recursion(); hidden {
		return r.source.Errorf("give its variables narrower types",
			"%v depends on itself through a forall with more than %d instances", r.head.pred.declaration.Items[0], maxCopies)
	}
	return nil
}

// recursion looks at the ways in which a rule leads back to its own predicate. It returns
// one that is negated, if any is, and whether one lies under an even number of negations, but not none.
func (r *rule) recursion() (negative *predicate, hidden bool) {
	r.body.eachFact(0, func(p *predicate, negations int) {
		switch {
		case negations == 0 || p.cycle != r.head.pred.cycle:
		case negations%2 == 1:
			negative = p
		default:
			hidden = true
		}
	})
	return negative, hidden
}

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

// cycles finds the predicates that depend on one another, by Tarjan's search for strongly
// connected parts. While a predicate is on the stack, its cycle is its height there, from 1.
// Once its part is complete, it is a negative number that the part shares.
type cycles struct {
	stack []*predicate
	found int
}

// visit returns the least height on the stack that a predicate leads to.
func (c *cycles) visit(p *predicate) int {
	switch {
	case p.cycle < 0:
		return math.MaxInt
	case p.cycle > 0:
		return p.cycle
	}
	c.stack = append(c.stack, p)
	p.cycle = len(c.stack)
	height, least := p.cycle, p.cycle
	for _, r := range p.rules {
		r.body.eachFact(0, func(next *predicate, _ int) { least = min(least, c.visit(next)) })
	}
	if least == height {
		c.found++
		for _, member := range c.stack[height-1:] {
			member.cycle = -c.found
		}
		c.stack = c.stack[:height-1]
	}
	return least
}

func (t *task) translateRule(r *rule, o outlook) syntax.Sentence {
	body := writer{task: t, scope: &r.scope, outlook: o, given: r.parameters}.goal(r.body, r.parameters)
	return syntax.Sentence{Term: term.Freeze(term.New(term.Neck, r.head.atom(), body)), Pos: r.source.Pos}
}
