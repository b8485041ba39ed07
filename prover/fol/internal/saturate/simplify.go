package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file simplifies clauses by the active units: it rewrites terms to
// smaller ones, and drops the literals and clauses that a unit decides.

func (s *state) indexForSimplifying(c *clause) {
	key := slices.MaxFunc(c.Literals, func(l, m logic.Literal) int { return specificity(l.Atom) - specificity(m.Atom) })
	x := &s.subsumers[sign(key.Negative)]
	if len(c.Literals) == 1 {
		x = &s.units[sign(key.Negative)]
	}
	x.add(entry{clause: c, term: key.Atom})
	if sides := key.Sides(); sides != nil {
		x.add(entry{clause: c, term: term.New(logic.Equals, sides[1], sides[0])})
	}
	for _, l := range c.Literals {
		if hash := term.Hash(l.Atom); isProposition(l) {
			s.mentions[hash] = append(s.mentions[hash], c)
		}
	}
	for _, e := range s.rules(c) {
		s.rewrites.add(e)
	}
}

// rules returns the ways in which a clause can rewrite.
func (s *state) rules(c *clause) []entry {
	if len(c.Literals) > 1 || c.Literals[0].Negative {
		return nil
	}
	return slices.DeleteFunc(s.directions(c, 0), func(e entry) bool {
		known := make([]bool, c.slots)
		for v := range term.Variables(e.term) {
			known[v.(term.Slot)] = true
		}
		return slices.ContainsFunc(slices.Collect(term.Variables(e.other)), func(v term.Term) bool { return !known[v.(term.Slot)] })
	})
}

// match reports whether a stored term is an instance of an entry's. The bindings are left in scratch.
func (s *state) match(e entry, t term.Term) bool {
	s.scratch = slices.Grow(s.scratch[:0], e.slots)[:e.slots]
	clear(s.scratch)
	return s.trail.Match(e.term, s.scratch, t)
}

// A simplification has the premises that have been used on a clause.
type simplification struct {
	*state
	premises []logic.Premise
}

func (s *simplification) use(e entry) {
	s.premises = append(s.premises, logic.Premise{Clause: e.Clause, Bindings: slices.Clone(s.scratch)})
}

// simplify returns a clause or a simpler one, or nil if it is redundant.
func (s *state) simplify(c *logic.Clause) *logic.Clause {
	work := simplification{state: s}
	var room [8]logic.Literal
	kept := room[:0]
	var met map[uint64]bool // the hashes of the atoms so far, if there are too many to compare them all
	if len(c.Literals) > 32 {
		met = map[uint64]bool{}
	}
	for _, l := range c.Literals {
		l.Atom = work.rewriteAtom(l, len(c.Literals) == 1)
		sides := l.Sides()
		trivial := sides != nil && term.Equal(sides[0], sides[1])
		candidates := kept
		if met != nil {
			hash := atomHash(l)
			if !met[hash] {
				met[hash], candidates = true, nil
			}
		}
		earlier := slices.IndexFunc(candidates, func(m logic.Literal) bool { return sameAtom(l, m) })
		axiom := s.distinctSides(sides)
		switch {
		case !s.meter.Spend(1 + len(candidates)/4),
			l.Negative && axiom != nil,
			!l.Negative && (trivial || s.isACTautology(sides) || s.equalitySubsumed(sides)),
			earlier >= 0 && kept[earlier].Negative != l.Negative,
			s.unit(l.Atom, l.Negative, func(entry) {}):
			return nil
		case axiom != nil:
			work.premises = append(work.premises, logic.Premise{Clause: axiom})
		case !trivial && earlier < 0 && !s.unit(l.Atom, !l.Negative, work.use):
			kept = append(kept, l)
		}
	}
	if len(work.premises) == 0 && len(kept) == len(c.Literals) {
		return c
	}
	return &logic.Clause{Literals: slices.Clone(kept), Rule: simplified, Premises: slices.Insert(work.premises, 0, logic.Premise{Clause: c})}
}

const simplified logic.Rule = "simplification"

func sameAtom(l, m logic.Literal) bool {
	ours, theirs := l.Sides(), m.Sides()
	return term.Equal(l.Atom, m.Atom) || ours != nil && theirs != nil && term.Equal(ours[0], theirs[1]) && term.Equal(ours[1], theirs[0])
}

// atomHash is equal for two literals of which [sameAtom] holds.
func atomHash(l logic.Literal) uint64 {
	if sides := l.Sides(); sides != nil {
		return term.Hash(sides[0]) + term.Hash(sides[1])
	}
	return term.Hash(l.Atom)
}

// unit reports whether a literal is an instance of an active unit, which it then passes to use.
func (s *state) unit(atom term.Term, negative bool, use func(entry)) (found bool) {
	s.each(&s.units[sign(negative)], moreGeneral, atom, func(e entry) bool {
		found = s.match(e, atom)
		if found {
			use(e)
		}
		return !found
	})
	return found
}

// equalitySubsumed reports whether the sides of an equation differ in just one place, where a unit equates them.
func (s *state) equalitySubsumed(sides []term.Term) bool {
	if sides == nil {
		return false
	}
	f, left, _ := term.Callable(sides[0])
	g, right, _ := term.Callable(sides[1])
	var inner []term.Term
	for i := 0; f == g && i < len(left); i++ {
		if !term.Equal(left[i], right[i]) {
			if inner != nil {
				return false
			}
			inner = []term.Term{left[i], right[i]}
		}
	}
	return inner != nil && (s.unit(term.New(logic.Equals, inner...), false, func(entry) {}) || s.equalitySubsumed(inner))
}

func (s *simplification) rewriteAtom(l logic.Literal, alone bool) term.Term {
	sides := l.Sides()
	switch {
	case !s.equality:
		return l.Atom
	case sides == nil || l.Negative || !alone:
		return s.rewriteArgs(l.Atom)
	}
	before := len(s.premises)
	left := s.rewrite(sides[0], sides[1])
	if right := s.rewrite(sides[1], left); len(s.premises) > before {
		return term.New(logic.Equals, left, right)
	}
	return l.Atom
}

func (s *simplification) rewriteArgs(t term.Term) term.Term {
	c, ok := t.(*term.Compound)
	if !ok {
		return t
	}
	var room [4]term.Term
	args, before := room[:0], len(s.premises)
	for _, arg := range c.Args() {
		args = append(args, s.rewrite(arg, nil))
	}
	if len(s.premises) == before {
		return t
	}
	return term.New(c.Name(), args...)
}

// rewrite returns the normal form of a term. If the term is a whole side of a unit equation, rival is the other.
func (s *simplification) rewrite(t, rival term.Term) term.Term {
	for !logic.IsVariable(t) {
		t = s.rewriteArgs(t)
		var smaller term.Term
		s.each(&s.rewrites, moreGeneral, t, func(e entry) bool {
			smaller = s.apply(e, t, rival)
			if smaller != nil {
				s.use(e)
			}
			return smaller == nil
		})
		if smaller == nil {
			break
		}
		t = smaller
	}
	return t
}

// apply returns what a rule makes of a term, or nil. To stay complete, an equation
// must not give way to a rule that is no more general, unless that is the smaller.
func (s *state) apply(rule entry, t, rival term.Term) term.Term {
	if !s.match(rule, t) {
		return nil
	}
	result := s.trail.Build(rule.other, s.scratch)
	if !rule.oriented && !s.greater(t, result) {
		return nil
	}
	instantiates := func(value term.Term) bool { return value != nil && !logic.IsVariable(value) }
	redundant := rival == nil || slices.ContainsFunc(s.scratch, instantiates) || term.Equal(rival, result) || s.greater(rival, result)
	if !redundant && !s.shortcut() {
		return nil
	}
	return result
}

// hasUnitConflict reports whether a unit clause is one inference away from the empty one.
func (s *state) hasUnitConflict(c *clause) (found bool) {
	l, mark := c.Literals[0], s.trail.Mark()
	var atom term.Term
	unifies := func(e entry) bool {
		if atom == nil {
			atom = s.trail.Thaw(l.Atom)
		}
		inner := s.trail.Mark()
		found = s.match(e, atom)
		s.trail.Undo(inner)
		return !found
	}
	s.each(&s.units[sign(!l.Negative)], unifiable, l.Atom, unifies)
	if !found && l.Negative && l.Sides() != nil {
		sides := logic.Args(s.trail.Thaw(l.Atom))
		found = s.trail.Unify(sides[0], sides[1])
	}
	s.trail.Undo(mark)
	return found
}

// backwardSimplify takes out the active clauses that a new one simplifies, and returns what is left of them.
func (s *state) backwardSimplify(c *clause) (remains []*logic.Clause) {
	rules, candidates := s.rules(c), s.active
	if i := slices.IndexFunc(c.Literals, isProposition); i >= 0 {
		candidates = s.mentions[term.Hash(c.Literals[i].Atom)]
	}
	s.meter.Spend(len(candidates) / 8)
	for _, d := range candidates {
		if d.redundant || s.meter.Stopped() {
			continue
		}
		if shorter, ok := s.subsumeOrResolve(c, d); ok {
			d.redundant = true
			if shorter != nil {
				remains = append(remains, shorter)
			}
		} else if slices.ContainsFunc(rules, func(rule entry) bool { return s.canRewrite(rule, d) }) {
			d.redundant, remains = true, append(remains, d.Clause)
		}
	}
	return remains
}

func isProposition(l logic.Literal) bool { return term.IsGround(l.Atom) && l.Sides() == nil }

func (s *state) canRewrite(rule entry, c *clause) bool {
	top := term.HashTop(rule.term)
	if top != 0 && c.symbols&(1<<(top%64)) == 0 {
		return false
	}
	var within func(t, rival term.Term) bool
	within = func(t, rival term.Term) bool {
		if own := term.HashTop(t); own != 0 && (own == top || top == 0) && s.apply(rule, t, rival) != nil {
			return true
		}
		return slices.ContainsFunc(logic.Args(t), func(arg term.Term) bool { return within(arg, nil) })
	}
	s.meter.Spend(1 + c.size/8)
	if l := c.Literals[0]; len(c.Literals) == 1 && !l.Negative && l.Sides() != nil {
		return within(l.Sides()[0], l.Sides()[1]) || within(l.Sides()[1], l.Sides()[0])
	}
	return slices.ContainsFunc(c.Literals, func(l logic.Literal) bool {
		return slices.ContainsFunc(logic.Args(l.Atom), func(arg term.Term) bool { return within(arg, nil) })
	})
}
