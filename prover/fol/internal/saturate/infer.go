package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A parent is a clause as it takes part in one inference. Its frame gives it variables of its own.
type parent struct {
	*clause
	frame   term.Frame
	removed []int // the literals that the inference removes
}

func (c *clause) asParent(spent ...int) parent { return parent{c, make(term.Frame, c.slots), spent} }

// infer draws the inferences between a clause and the active ones, itself among them.
func (s *state) infer(c *clause) {
	mark := s.trail.Mark()
	defer s.trail.Undo(mark)
	for _, i := range c.eligible {
		if !s.running() {
			return
		}
		l := c.Literals[i]
		switch {
		case l.Sides() == nil && c.selected:
			if i == c.eligible[0] {
				s.resolve([]parent{c.asParent(c.eligible...)}, c.eligible, nil, 0)
			}
		case l.Sides() == nil:
			s.factor(c, i)
			s.resolveWith(c, i)
		case l.Negative:
			s.resolveEquation(c, i)
		default:
			for _, e := range s.directions(c, i) {
				s.superposeDistinct(e)
				s.factorEquation(e)
				s.unifyWithIndex(e, &s.subterms, func(own, partner parent, target entry) { s.superpose(e, own, target, partner) })
			}
		}
		for _, target := range s.targets(c, i) {
			s.unifyWithIndex(target, &s.equations, func(own, partner parent, e entry) {
				if e.clause != c { // the clause's superpositions into itself were drawn above
					s.superpose(e, partner, target, own)
				}
			})
		}
	}
}

// unifyWithIndex unifies an entry's term with those of an index, one after another.
func (s *state) unifyWithIndex(own entry, x *index, then func(own, partner parent, e entry)) {
	p := own.asParent(own.literal)
	s.unifyEach(s.trail.Build(own.term, p.frame), x, func(partner parent, e entry) { then(p, partner, e) })
}

func (s *state) unifyEach(live term.Term, x *index, then func(partner parent, e entry)) {
	mark := s.trail.Mark()
	s.each(x, unifiable, live, func(e entry) bool {
		if s.match(e, live) {
			then(parent{e.clause, slices.Clone(s.scratch), []int{e.literal}}, e)
		}
		s.trail.Undo(mark)
		return s.running()
	})
}

// resolveWith resolves a literal with each selected one that it unifies with.
func (s *state) resolveWith(c *clause, literal int) {
	l := c.Literals[literal]
	s.unifyWithIndex(entry{clause: c, literal: literal, term: l.Atom}, &s.nuclei[sign(!l.Negative)], func(own, nucleus parent, e entry) {
		nucleus.removed = e.eligible
		s.resolve([]parent{nucleus, own}, without(e.eligible, e.literal), c, e.literal)
	})
}

func without(items []int, item int) []int {
	return slices.DeleteFunc(slices.Clone(items), func(i int) bool { return i == item })
}

// resolve finds partners for the open literals of the first parent, the most constrained first. If the newest clause is already
// the partner of the literal from, it is not tried for earlier literals, which would repeat an inference.
func (s *state) resolve(parents []parent, open []int, newest *clause, from int) {
	if !s.running() {
		return
	}
	if len(open) == 0 {
		s.conclude("resolution", parents, nil)
		return
	}
	// A frame's new variables must not outlive this call.
	nucleus := &parents[0]
	defer func(frame term.Frame) { nucleus.frame = frame }(nucleus.frame)
	nucleus.frame = slices.Clone(nucleus.frame)

	var next, fewest int
	var goal term.Term
	for _, i := range open {
		atom, free := s.trail.Build(nucleus.Literals[i].Atom, nucleus.frame), 0
		for _, arg := range logic.Args(atom) {
			if logic.IsVariable(arg) {
				free++
			}
		}
		if goal == nil || free < fewest {
			next, fewest, goal = i, free, atom
		}
	}
	s.meter.Spend(2 * len(open))
	rest := without(open, next)
	s.unifyEach(goal, &s.satellites[sign(!nucleus.Literals[next].Negative)], func(partner parent, _ entry) {
		if partner.clause != newest || next > from {
			s.resolve(append(parents, partner), rest, newest, from)
		}
	})
	if spent := nucleus.removed; s.Selection == AllButOne && len(spent) == len(nucleus.Literals) {
		nucleus.removed = without(spent, next)
		s.resolve(parents, rest, newest, from)
		nucleus.removed = spent
	}
}

// unifying calls then if two terms of a parent's clause unify.
func (s *state) unifying(p parent, a, b term.Term, then func()) {
	a, b = s.trail.Build(a, p.frame), s.trail.Build(b, p.frame)
	mark := s.trail.Mark()
	if s.meter.Spend(2) && s.trail.Unify(a, b) {
		then()
	}
	s.trail.Undo(mark)
}

// factor merges a positive literal with another.
func (s *state) factor(c *clause, literal int) {
	for i, l := range c.Literals {
		if own := c.Literals[literal].Atom; i != literal && !l.Negative && s.running() && term.HashTop(l.Atom) == term.HashTop(own) {
			p := c.asParent(i)
			s.unifying(p, own, l.Atom, func() { s.conclude("factoring", []parent{p}, nil) })
		}
	}
}

// resolveEquation removes a literal that denies an equation, by unifying its sides.
func (s *state) resolveEquation(c *clause, literal int) {
	p, sides := c.asParent(literal), c.Literals[literal].Sides()
	s.unifying(p, sides[0], sides[1], func() { s.conclude("reflexivity", []parent{p}, nil) })
}

// eliminateVariable replaces a clause that has a literal X != t by its instance at t, and reports whether it did.
// That can make the clause greater, and the calculus incomplete (Waldmann 2024). So it is a
// shortcut, unless t is a variable or the clause is one of the problem's.
func (s *state) eliminateVariable(c *clause) bool {
	for i, l := range c.Literals {
		sides := l.Sides()
		for j, x := range sides {
			if t := sides[1-j]; l.Negative && logic.IsVariable(x) && !occurs(x, t) && (logic.IsVariable(t) || c.Origin != nil || s.shortcut()) {
				s.resolveEquation(c, i)
				return true
			}
		}
	}
	return false
}

// factorEquation goes from a = b | a = c to b != c | a = c.
func (s *state) factorEquation(e entry) {
	for i, l := range e.Literals {
		if i == e.literal || l.Negative || !s.running() {
			continue
		}
		for j, side := range l.Sides() {
			if s.distinct.Axiom(e.other, l.Sides()[1-j]) != nil {
				continue // the axiom subsumes the conclusion
			}
			p := e.asParent(e.literal)
			s.unifying(p, e.term, side, func() {
				s.conclude("factoring", []parent{p}, func(c *logic.Clause) bool {
					instance := c.Premises[0].Apply
					c.Literals = append(c.Literals, logic.Unequal(instance(e.other), instance(l.Sides()[1-j])))
					return !s.greater(instance(e.other), instance(e.term))
				})
			})
		}
	}
}

// superpose puts the other side of an equation for a target, wherever that occurs in its clause.
func (s *state) superpose(equation entry, from parent, target entry, into parent) {
	into.removed = nil
	s.conclude("superposition", []parent{into, from}, func(c *logic.Clause) bool {
		old, replacement := c.Premises[1].Apply(equation.term), c.Premises[1].Apply(equation.other)
		if !equation.oriented && (term.Equal(old, replacement) || s.greater(replacement, old)) {
			return false
		}
		if sides := c.Literals[target.literal].Sides(); sides != nil {
			for i, side := range sides {
				if !occurs(old, side) && s.greater(side, sides[1-i]) {
					return false
				}
			}
		}
		for i, l := range c.Literals[:len(into.Literals)] {
			c.Literals[i].Atom = replaceWithin(l.Atom, old, replacement)
		}
		return true
	})
}

func occurs(part, whole term.Term) bool {
	return term.Equal(part, whole) || slices.ContainsFunc(logic.Args(whole), func(arg term.Term) bool { return occurs(part, arg) })
}

func replaceWithin(t, old, replacement term.Term) term.Term {
	c, ok := t.(*term.Compound)
	if !ok {
		return t
	}
	var room [4]term.Term
	args := room[:0]
	for _, arg := range c.Args() {
		if term.Equal(arg, old) {
			args = append(args, replacement)
		} else {
			args = append(args, replaceWithin(arg, old, replacement))
		}
	}
	if slices.Equal(args, c.Args()) {
		return t
	}
	return term.New(c.Name(), args...)
}

// maxBindingSize bounds the size of what the variables of a clause are bound to.
const maxBindingSize = 50_000

// conclude adds to the passive set the clause of the parents' remaining literals, as they are
// now bound. If amend is not nil, it may change the clause, or refuse it.
func (s *state) conclude(rule logic.Rule, parents []parent, amend func(*logic.Clause) bool) {
	if slices.ContainsFunc(parents, func(p parent) bool { return logic.Size(p.frame, maxBindingSize) > maxBindingSize }) {
		s.incomplete = true
		return
	}
	var variables term.Numbering
	c := &logic.Clause{Rule: rule, Premises: make([]logic.Premise, len(parents))}
	for i, p := range parents {
		bindings := make(term.Frame, p.slots)
		for _, slot := range p.variables {
			value := p.frame[slot]
			if value == nil {
				value = s.trail.NewVar()
			}
			bindings[slot] = term.Substitute(value, variables.Slot)
		}
		c.Premises[i] = logic.Premise{Clause: p.Clause, Bindings: bindings}
		for j, l := range p.Literals {
			if !slices.Contains(p.removed, j) {
				c.Literals = append(c.Literals, logic.Literal{Atom: s.trail.Build(l.Atom, bindings), Negative: l.Negative})
			}
		}
		s.meter.Spend(4 + len(p.variables) + 2*len(p.Literals))
	}
	if amend == nil || amend(c) {
		s.meter.Inferences++
		s.addPassive(c)
	}
}
