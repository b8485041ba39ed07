package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A party is a clause's part in an inference. Its frame gives it variables of its own.
type party struct {
	*clause
	frame term.Frame
	spent []int // the literals that the inference removes
}

func (c *clause) party(spent ...int) party { return party{c, make(term.Frame, c.slots), spent} }

// infer draws the inferences between a clause and the active ones, itself among them.
func (s *state) infer(c *clause) {
	mark := s.trail.Mark()
	defer s.trail.Undo(mark)
	for _, i := range c.eligible {
		if !s.going() {
			return
		}
		l := c.Literals[i]
		switch {
		case l.Sides() == nil && c.selected:
			if i == c.eligible[0] {
				s.resolve([]party{c.party(c.eligible...)}, c.eligible, nil, 0)
			}
		case l.Sides() == nil:
			s.factor(c, i)
			s.resolveWith(c, i)
		case l.Negative:
			s.reflect(c, i)
		default:
			for _, e := range s.directions(c, i) {
				s.superposeDistinct(e)
				s.factorEquation(e)
				s.meet(e, &s.subterms, func(own, partner party, target entry) { s.superpose(e, own, target, partner) })
			}
		}
		for _, target := range s.targets(c, i) {
			s.meet(target, &s.equations, func(own, partner party, e entry) {
				if e.clause != c { // that was done above
					s.superpose(e, partner, target, own)
				}
			})
		}
	}
}

// meet unifies an entry's term with those of an index, one after another.
func (s *state) meet(own entry, x *index, then func(own, partner party, e entry)) {
	p := own.party(own.literal)
	s.unifyEach(s.trail.Build(own.term, p.frame), x, func(partner party, e entry) { then(p, partner, e) })
}

func (s *state) unifyEach(live term.Term, x *index, then func(partner party, e entry)) {
	mark := s.trail.Mark()
	s.each(x, unifiable, live, func(e entry) bool {
		if s.match(e, live) {
			then(party{e.clause, slices.Clone(s.scratch), []int{e.literal}}, e)
		}
		s.trail.Undo(mark)
		return s.going()
	})
}

// resolveWith resolves a literal with each selected one that it unifies with.
func (s *state) resolveWith(c *clause, literal int) {
	l := c.Literals[literal]
	s.meet(entry{clause: c, literal: literal, term: l.Atom}, &s.nuclei[sign(!l.Negative)], func(own, nucleus party, e entry) {
		nucleus.spent = e.eligible
		s.resolve([]party{nucleus, own}, without(e.eligible, e.literal), c, e.literal)
	})
}

func without(items []int, item int) []int {
	return slices.DeleteFunc(slices.Clone(items), func(i int) bool { return i == item })
}

// resolve finds partners for the open literals of the first party, the most constrained first. If the
// newest clause is already the partner of some literal, it is not tried for earlier ones: that is done in their turn.
func (s *state) resolve(parties []party, open []int, newest *clause, from int) {
	if !s.going() {
		return
	}
	if len(open) == 0 {
		s.conclude("resolution", parties, nil)
		return
	}
	// A frame's new variables must not outlive this call.
	nucleus := &parties[0]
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
	s.unifyEach(goal, &s.satellites[sign(!nucleus.Literals[next].Negative)], func(partner party, _ entry) {
		if partner.clause != newest || next > from {
			s.resolve(append(parties, partner), rest, newest, from)
		}
	})
	if spent := nucleus.spent; s.Selection == AllButOne && len(spent) == len(nucleus.Literals) {
		nucleus.spent = without(spent, next)
		s.resolve(parties, rest, newest, from)
		nucleus.spent = spent
	}
}

// unifying calls then if two terms of a party's clause unify.
func (s *state) unifying(p party, a, b term.Term, then func()) {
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
		if own := c.Literals[literal].Atom; i != literal && !l.Negative && s.going() && term.HashTop(l.Atom) == term.HashTop(own) {
			p := c.party(i)
			s.unifying(p, own, l.Atom, func() { s.conclude("factoring", []party{p}, nil) })
		}
	}
}

// reflect removes a literal that denies an equation, by unifying its sides.
func (s *state) reflect(c *clause, literal int) {
	p, sides := c.party(literal), c.Literals[literal].Sides()
	s.unifying(p, sides[0], sides[1], func() { s.conclude("reflexivity", []party{p}, nil) })
}

// eliminateVariable replaces a clause that has a literal X != t by its instance at t, and reports whether it did.
// That can make the clause greater, and the calculus incomplete (Waldmann 2024). So it is a
// shortcut, unless t is a variable or the clause is one of the problem's.
func (s *state) eliminateVariable(c *clause) bool {
	for i, l := range c.Literals {
		sides := l.Sides()
		for j, x := range sides {
			if t := sides[1-j]; l.Negative && logic.IsVariable(x) && !occurs(x, t) && (logic.IsVariable(t) || c.Origin != nil || s.shortcut()) {
				s.reflect(c, i)
				return true
			}
		}
	}
	return false
}

// factorEquation goes from a = b | a = c to b != c | a = c.
func (s *state) factorEquation(e entry) {
	for i, l := range e.Literals {
		if i == e.literal || l.Negative || !s.going() {
			continue
		}
		for j, side := range l.Sides() {
			if s.distinct.Axiom(e.other, l.Sides()[1-j]) != nil {
				continue // the axiom subsumes the conclusion
			}
			p := e.party(e.literal)
			s.unifying(p, e.term, side, func() {
				s.conclude("factoring", []party{p}, func(c *logic.Clause) bool {
					instance := c.Premises[0].Apply
					c.Literals = append(c.Literals, logic.Unequal(instance(e.other), instance(l.Sides()[1-j])))
					return !s.greater(instance(e.other), instance(e.term))
				})
			})
		}
	}
}

// superpose puts the other side of an equation for a target, wherever that occurs in its clause.
func (s *state) superpose(equation entry, from party, target entry, into party) {
	into.spent = nil
	s.conclude("superposition", []party{into, from}, func(c *logic.Clause) bool {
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

// largest bounds the size of what the variables of a clause are bound to.
const largest = 50_000

// conclude offers the clause of the parties' unspent literals, as they are now bound.
// If there is an amend, it may change the clause, or refuse it.
func (s *state) conclude(rule logic.Rule, parties []party, amend func(*logic.Clause) bool) {
	if slices.ContainsFunc(parties, func(p party) bool { return logic.Size(p.frame, largest) > largest }) {
		s.incomplete = true
		return
	}
	var variables term.Numbering
	c := &logic.Clause{Rule: rule, Premises: make([]logic.Premise, len(parties))}
	for i, p := range parties {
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
			if !slices.Contains(p.spent, j) {
				c.Literals = append(c.Literals, logic.Literal{Atom: s.trail.Build(l.Atom, bindings), Negative: l.Negative})
			}
		}
		s.meter.Spend(4 + len(p.variables) + 2*len(p.Literals))
	}
	if amend == nil || amend(c) {
		s.meter.Inferences++
		s.offer(c)
	}
}
