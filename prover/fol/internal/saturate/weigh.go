package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file guesses how useful a clause is. Weights only order the search, so they cannot make it wrong.
//
// Many problems define an equality of their own by axioms. Nothing may be rewritten
// with that, so each fact would come again with x + 0 for x, and so on without end.
// A term that such a predicate relates to a smaller one is therefore called reducible, and made heavy.

// Weights say what the parts of a clause weigh.
type Weights struct {
	// Variable, GoalSymbol and Symbol are for a variable, a symbol that the goal has, and any other.
	Variable, GoalSymbol, Symbol int
	// Repeat, if positive, is all that a compound term weighs after its first time in a clause.
	Repeat int
}

const reduciblePenalty = 40

type weigher struct {
	ofGoal       map[uint64]bool // the hashes of the goal's symbols
	equalityLike map[uint64]bool // the hashes of the predicates that stand in for equality
	reducible    index           // the reducible terms
	met          []uint64        // the hashes of the terms of the clause being weighed
}

func newWeigher(clauses []*logic.Clause, meter *logic.Meter) weigher {
	s := weigher{ofGoal: map[uint64]bool{}, equalityLike: map[uint64]bool{}}
	for _, c := range clauses {
		for _, l := range c.Literals {
			if c.IsGoal() {
				logic.Walk(l.Atom, meter, func(t term.Term) { s.ofGoal[term.HashTop(t)] = true })
			}
			if len(c.Literals) == 3 && meter.Spend(1) && substitutes(l, c.Literals) {
				s.equalityLike[term.HashTop(l.Atom)] = true
			}
		}
	}
	return s
}

// substitutes reports whether l is ~e(X, Y) in a clause that lets Y be put for X in another predicate.
func substitutes(l logic.Literal, clause []logic.Literal) bool {
	pair := logic.Args(l.Atom)
	if !l.Negative || len(pair) != 2 || l.Sides() != nil || !logic.IsVariable(pair[0]) || !logic.IsVariable(pair[1]) {
		return false
	}
	for _, from := range clause {
		for _, to := range clause {
			if from.Negative && !to.Negative && term.HashTop(from.Atom) != term.HashTop(l.Atom) && term.Equal(replaceWithin(from.Atom, pair[0], pair[1]), to.Atom) {
				return true
			}
		}
	}
	return false
}

// noteReducible indexes the greater side of an active unit whose predicate stands in for equality.
func (s *state) noteReducible(c *clause) {
	if l := c.Literals[0]; len(c.Literals) == 1 && !l.Negative && s.equalityLike[term.HashTop(l.Atom)] {
		pair := logic.Args(l.Atom)
		for i, t := range pair {
			if s.greater(t, pair[1-i]) {
				s.reducible.add(entry{clause: c, term: t})
			}
		}
	}
}

func (s *state) annotate(derived *logic.Clause) *clause {
	c := &clause{Clause: derived, slots: logic.Slots(derived.Literals)}
	s.met = s.met[:0]
	for _, l := range c.Literals {
		c.signs |= 1 << ((term.HashTop(l.Atom) + uint64(sign(l.Negative))) % 64)
		c.weight += s.measure(c, l.Atom)
	}
	c.weight += c.size * c.size / 256 // this keeps a huge clause from being light
	s.meter.Spend(c.size)
	return c
}

// measure adds a term to the size and the symbols of a clause, and returns its weight.
func (s *state) measure(c *clause, t term.Term) int {
	const maxMet = 32
	top, args, weight := term.HashTop(t), logic.Args(t), s.Symbol
	c.size++
	if top == 0 {
		return s.Variable
	}
	c.symbols |= 1 << (top % 64)
	if s.ofGoal[top] {
		weight = s.GoalSymbol
	}
	if args == nil {
		return weight
	}
	for _, arg := range args {
		weight += s.measure(c, arg)
	}
	if s.Repeat > 0 && slices.Contains(s.met, term.Hash(t)) {
		return s.Repeat
	} else if len(s.met) < maxMet {
		s.met = append(s.met, term.Hash(t))
	}
	if !s.each(&s.reducible, moreGeneral, t, func(e entry) bool { return !s.match(e, t) }) {
		weight += reduciblePenalty
	}
	return weight
}
