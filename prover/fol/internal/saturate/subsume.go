package saturate

import (
	"math/bits"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A clause subsumes another if an instance of it is a part of the other, which is then
// redundant. If that is so but for the sign of one literal, the other can lose that literal.

// forwardSubsume returns a clause or a part of it, or nil if an active clause subsumes it.
func (s *state) forwardSubsume(c *clause) *logic.Clause {
	result := c.Clause
	absorb := func(e entry) bool {
		shorter, ok := s.subsumeOrResolve(e.clause, c)
		if ok {
			result = shorter
		}
		return !ok
	}
	for _, opposite := range []bool{false, true} {
		for _, l := range c.Literals {
			if !s.each(&s.subsumers[sign(l.Negative != opposite)], moreGeneral, l.Atom, absorb) {
				return result
			}
		}
	}
	return result
}

func (s *state) subsumes(c, d *clause) bool {
	shorter, ok := s.subsumeOrResolve(c, d)
	return ok && shorter == nil
}

// subsumeOrResolve reports whether c simplifies d, and returns what is left of d, if anything.
func (s *state) subsumeOrResolve(c, d *clause) (*logic.Clause, bool) {
	const longest = 64
	if len(c.Literals) > len(d.Literals) || len(d.Literals) > longest || c.symbols&^d.symbols != 0 || bits.OnesCount64(c.signs&^d.signs) > 1 {
		return nil, false
	}
	room := c.slots * (len(c.Literals) + 1)
	s.scratch = slices.Grow(s.scratch[:0], room)[:room]
	clear(s.scratch[:c.slots])
	e := subsumption{trail: &s.trail, into: d.Literals, slots: c.slots}
	opposed, ok := e.extend(c.Literals, s.scratch, 0, -1)
	s.meter.Spend(1 + e.tries/2)
	if !ok || opposed < 0 {
		return nil, ok
	}
	return &logic.Clause{
		Literals: slices.Delete(slices.Clone(d.Literals), opposed, opposed+1),
		Rule:     simplified,
		Premises: []logic.Premise{{Clause: d.Clause}, {Clause: c.Clause, Bindings: slices.Clone(s.scratch[room-c.slots:])}},
	}, true
}

// A subsumption maps the literals of one clause to different literals of another.
type subsumption struct {
	trail *term.Trail
	into  []logic.Literal
	slots int
	tries int
}

// maxTries bounds a search that can be exponential. To miss a subsumption is only slower.
const maxTries = 2000

// extend maps the remaining literals, and returns the place of the one whose sign differs, or -1.
// The first of the frames has the bindings so far, and there is one more for each literal.
func (e *subsumption) extend(rest []logic.Literal, frames term.Frame, used uint64, opposed int) (int, bool) {
	if len(rest) == 0 {
		return opposed, true
	}
	l, next := rest[0], frames[e.slots:]
	top, args, ways := term.HashTop(l.Atom), logic.Args(l.Atom), 1
	if l.Sides() != nil {
		ways = 2
	}
	for i, m := range e.into {
		differing := opposed
		if m.Negative != l.Negative {
			differing = i
		}
		if used&(1<<i) != 0 || opposed >= 0 && differing != opposed || term.HashTop(m.Atom) != top {
			continue
		}
		for way := range ways {
			e.tries++
			if e.tries > maxTries {
				return 0, false
			}
			copy(next, frames[:e.slots])
			sides := m.Sides()
			if way == 0 && e.trail.Match(l.Atom, next, m.Atom) || way == 1 && sides != nil && e.trail.MatchAll(args, next, []term.Term{sides[1], sides[0]}) {
				if place, ok := e.extend(rest[1:], next, used|1<<i, differing); ok {
					return place, true
				}
			}
		}
	}
	return 0, false
}
