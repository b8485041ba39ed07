package ground

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file is conflict-driven clause learning. It decides the values of atoms, and propagates the clauses that
// have one literal left. When a clause has none, it resolves that with the reasons for its literals until one
// is left from the latest decision. The resulting lemma undoes that decision.

// A literal is twice the number of its atom, plus one if it is negative.
type literal int32

func (l literal) not() literal { return l ^ 1 }

type clause struct {
	literals []literal // the first two are watched
	reason   logic.Premise
}

type proposition struct {
	term       term.Term
	phase      literal // the latest value that it had, which a decision gives it again
	activity   float64 // it is high if the atom was in recent conflicts
	level      int     // how many decisions had been made when it got its value
	antecedent *clause // the clause that implied its value, or nil for a decision
	seen       bool    // it is part of the conflict being analysed
}

type solver struct {
	meter   *logic.Meter
	atoms   []proposition
	numbers term.Index // it gives each atom its index in atoms

	holds    []bool      // whether each literal is true
	watchers [][]*clause // the clauses that watch each literal
	conflict *clause

	trail      []literal
	propagated int
	decisions  []int // the place of each decision on the trail
	bump       float64
	learnt     int // the total size of the lemmas
}

func (s *solver) atom(l literal) *proposition { return &s.atoms[l/2] }

func (s *solver) add(c *clause) {
	switch {
	case len(c.literals) > 1:
		for _, l := range c.literals[:2] {
			s.watchers[l] = append(s.watchers[l], c)
		}
	case len(c.literals) == 0:
		s.conflict = c
	default:
		s.assign(c.literals[0], c)
	}
}

func (s *solver) assign(l literal, by *clause) {
	if s.holds[l.not()] {
		s.conflict = by
	} else if a := s.atom(l); !s.holds[l] {
		a.phase, a.level, a.antecedent = l, len(s.decisions), by
		s.holds[l], s.trail = true, append(s.trail, l)
	}
}

func (s *solver) solve() (refutation *logic.Clause, satisfiable bool) {
	for conflicts, restartAfter := 0, 100; s.meter.Spend(1) && s.learnt < maxLiterals; {
		switch {
		case s.conflict != nil:
			lemma := s.analyse()
			if len(lemma.literals) == 0 {
				return lemma.reason.Clause, false
			}
			s.learn(lemma)
			conflicts++
		case s.propagated < len(s.trail):
			s.propagated++
			s.propagate(s.trail[s.propagated-1].not())
		case len(s.trail) == len(s.atoms):
			return nil, true
		case conflicts > restartAfter:
			conflicts, restartAfter = 0, restartAfter+restartAfter/4
			s.backtrack(0)
		default:
			s.decide()
		}
	}
	return nil, false
}

func (s *solver) decide() {
	var best *proposition
	for i := range s.atoms {
		if a := &s.atoms[i]; !s.holds[a.phase] && (best == nil || a.activity > best.activity) {
			best = a
		}
	}
	s.meter.Spend(len(s.atoms) / 32)
	s.decisions = append(s.decisions, len(s.trail))
	s.assign(best.phase, nil)
}

// propagate visits the clauses that watch a literal that has become false.
func (s *solver) propagate(lost literal) {
	s.meter.Spend(len(s.watchers[lost]) / 8)
	s.watchers[lost] = slices.DeleteFunc(s.watchers[lost], func(c *clause) bool {
		l := c.literals
		if l[0] == lost {
			l[0], l[1] = l[1], l[0]
		}
		if s.holds[l[0]] || s.conflict != nil {
			return false
		}
		for i := 2; i < len(l); i++ {
			if !s.holds[l[i].not()] {
				l[1], l[i] = l[i], l[1]
				s.watchers[l[1]] = append(s.watchers[l[1]], c)
				return true
			}
		}
		s.assign(l[0], c)
		return false
	})
}

// analyse returns the lemma of the conflict, latest literal first. Before any decision, it is empty.
func (s *solver) analyse() *clause {
	lemma := &clause{reason: logic.Premise{Clause: &logic.Clause{Rule: "resolution"}}}
	proof, latest := lemma.reason.Clause, 0 // how many literals are involved since the last decision
	involve := func(c *clause) {
		proof.Premises = append(proof.Premises, c.reason)
		for _, l := range c.literals {
			if a := s.atom(l); !a.seen && !s.holds[l] {
				a.seen, a.activity = true, a.activity+s.bump
				if a.level == len(s.decisions) {
					latest++
				}
			}
		}
	}
	involve(s.conflict)
	for _, l := range slices.Backward(s.trail) {
		a := s.atom(l)
		if !a.seen {
			continue
		}
		a.seen = false
		if a.level == len(s.decisions) && (latest > 1 || a.level == 0) {
			latest--
			involve(a.antecedent)
		} else {
			lemma.literals = append(lemma.literals, l.not())
			proof.Literals = append(proof.Literals, logic.Literal{Atom: a.term, Negative: l&1 == 0})
		}
	}
	slices.Reverse(proof.Premises)
	s.meter.Inferences += int64(len(proof.Premises) - 1)
	s.meter.Spend(len(proof.Premises) + len(s.trail)/16)
	return lemma
}

func (s *solver) learn(lemma *clause) {
	s.conflict, s.learnt = nil, s.learnt+len(lemma.literals)+len(lemma.reason.Premises)
	if len(lemma.literals) == 1 {
		s.backtrack(0)
	} else {
		s.backtrack(s.atom(lemma.literals[1]).level)
	}
	s.add(lemma)
	s.assign(lemma.literals[0], lemma)
	const growth, huge = 1.05, 1e100
	s.bump *= growth
	if s.bump > huge {
		for i := range s.atoms {
			s.atoms[i].activity /= huge
		}
		s.bump /= huge
	}
}

// backtrack takes back all decisions but the first so many.
func (s *solver) backtrack(level int) {
	if level < len(s.decisions) {
		for _, l := range s.trail[s.decisions[level]:] {
			s.holds[l] = false
		}
		s.trail, s.propagated, s.decisions = s.trail[:s.decisions[level]], s.decisions[level], s.decisions[:level]
	}
}
