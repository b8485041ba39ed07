package saturate

import (
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// An operation that is associative and commutative (AC) gives an equation for every permutation of its operands.
// Rewriting needs only those of up to three operands, so this file recognises the others as redundant.

// laws has a bit for each law that an operation is known to obey.
type laws uint8

const (
	commutative laws = 1 << iota
	associative
)

// noteLaws looks for a law in an active clause.
func (s *state) noteLaws(c *clause) {
	l := c.Literals[0]
	sides := l.Sides()
	if len(c.Literals) > 1 || l.Negative || sides == nil || len(logic.Args(sides[0])) != 2 {
		return
	}
	op := func(a, b term.Term) term.Term { return term.New(sides[0].(*term.Compound).Name(), a, b) }
	x, y, z := term.Slot(0), term.Slot(1), term.Slot(2)
	is := func(a, b term.Term) bool { return term.Equal(term.Freeze(l.Atom), term.New(logic.Equals, a, b)) }
	switch top := term.HashTop(sides[0]); {
	case is(op(x, y), op(y, x)):
		s.laws[top] |= commutative
	case is(op(op(x, y), z), op(x, op(y, z))), is(op(x, op(y, z)), op(op(x, y), z)):
		s.laws[top] |= associative
	}
}

// isACTautology reports whether an equation only permutes the operands of AC operations. It goes by hashes, so it is a shortcut.
func (s *state) isACTautology(sides []term.Term) bool {
	const ofThree = 10 // the size of f(X, f(Y, Z)) = f(Y, f(X, Z))
	if s.Complete || len(s.laws) == 0 || sides == nil {
		return false
	}
	return s.hashModuloAC(sides[0], 0) == s.hashModuloAC(sides[1], 0) && logic.Size(sides, ofThree) > ofThree && s.shortcut()
}

// hashModuloAC hashes a term without regard to the order and brackets of AC operands. Parent is the hash of the symbol above it.
func (s *state) hashModuloAC(t term.Term, parent uint64) uint64 {
	top, args := term.HashTop(t), logic.Args(t)
	if args == nil {
		return term.Hash(t)
	}
	if len(args) == 2 && s.laws[top] == commutative|associative {
		sum := s.hashModuloAC(args[0], top) + s.hashModuloAC(args[1], top)
		if top == parent {
			return sum
		}
		return term.Mix(top, sum)
	}
	hash := top
	for _, arg := range args {
		hash = term.Mix(hash, s.hashModuloAC(arg, top))
	}
	return hash
}
