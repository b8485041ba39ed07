package sld

import (
	"github.com/cairn/cairn/prover/internal/keys"
	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/term"
)

// A choice point is a state to go back to, and what to try there.
type choice struct {
	kind choiceKind
	// Under deepening, existential says that any proof of the condition will do, so its search may go
	// on past a cut-off. Undecided says that part of that search was cut off.
	existential, undecided bool
	depth                  int32
	mark                   term.Mark
	pc                     *instruction
	env                    *activation
	saved                  int // where its arguments start in the machine's saved

	rest   cursor  // the clauses that remain, for moreClauses
	source *source // the solutions that remain, for moreSolutions
}

type choiceKind uint8

const (
	exhausted     choiceKind = iota // no alternative is left, so go further back
	otherBranch                     // the other way on from an opTry
	moreClauses                     // the next clause of a predicate
	moreSolutions                   // the next solution of a built-in or foreign predicate
)

// A source gives the solutions of a predicate that is written in Go.
type source struct {
	// next tries one candidate, and says whether any is left after it.
	next func() (ok, more bool, err error)
	stop func()      // if set, called when the choice point goes
	bag  []term.Term // what findall/3 has found so far
	add  func(term.Term) error
}

func (m *machine) push(kind choiceKind) *choice {
	m.choices = append(m.choices, choice{})
	c := &m.choices[len(m.choices)-1]
	c.kind, c.depth, c.mark, c.pc, c.env, c.saved = kind, m.depth, m.trail.Mark(), m.pc, m.env, len(m.saved)
	return c
}

// cutTo drops all choice points but the oldest so many.
func (m *machine) cutTo(height int) {
	if height >= len(m.choices) {
		return
	}
	dropped := m.choices[height:]
	for i := len(dropped) - 1; i >= 0; i-- {
		if s := dropped[i].source; s != nil && s.stop != nil {
			s.stop()
		}
	}
	m.trail.Release(dropped[0].mark)
	clear(m.saved[dropped[0].saved:])
	m.choices, m.saved = m.choices[:height], m.saved[:dropped[0].saved]
	clear(dropped)
}

// exhaust takes away one choice point's alternative, and leaves those above it.
func (m *machine) exhaust(height int) {
	m.choices[height].kind = exhausted
	if height == len(m.choices)-1 {
		m.cutTo(height)
	}
}

// try opens a disjunction or a condition.
func (m *machine) try(in *instruction) {
	m.moveToHeap()
	c := m.push(otherBranch)
	if cond := in.opens; cond != nil {
		m.env.slots[cond.slot] = term.Int(len(m.choices) - 1)
		c.existential = m.Deepening && cond.isExistential(m.env.slots)
	}
}

// backtrack goes back to the latest choice point, and takes its next alternative.
func (m *machine) backtrack() (bool, error) {
	top := len(m.choices) - 1
	c := &m.choices[top]
	m.trail.Undo(c.mark)
	m.pc, m.env, m.depth = c.pc, c.env, c.depth
	switch c.kind {
	case moreClauses:
		m.args = append(m.args[:0], m.saved[c.saved:]...)
		return m.resolve(&c.rest, top), nil
	case moreSolutions:
		c.depth++
		if c.depth <= m.limit { // each solution is a level deeper, so that endless ones take turns
			return m.nextSolution(top)
		}
	case otherBranch:
		if !c.undecided {
			m.cutTo(top)
			m.pc = m.pc.other
			return true, nil
		}
	case exhausted:
		m.cutTo(top)
		return false, nil
	}
	m.cutTo(top)
	m.cutOff()
	return false, nil
}

// resolve enters the first of the clauses whose head matches the arguments. It looks ahead,
// so there is a choice point, at the given height, only while a later clause may match too.
func (m *machine) resolve(clauses *cursor, height int) bool {
	k := keys.Of(m.args)
	for c := clauses.seek(k); c != nil; {
		clauses.advance()
		following := clauses.seek(k)
		switch {
		case following == nil:
			m.cutTo(height)
		case len(m.choices) == height:
			point := m.push(moreClauses)
			point.rest, m.saved = *clauses, append(m.saved, m.args...)
			clauses = &point.rest
		}
		m.resolutions++
		if m.trail.MatchAll(c.args, m.blank(c.slots), m.args) {
			m.enter(c.body, height)
			return true
		}
		c = following
		if c != nil {
			m.trail.Undo(m.choices[height].mark)
		}
	}
	m.cutTo(height)
	return false
}

// pushSource gives the first solution of a source, and leaves a choice point for the rest.
func (m *machine) pushSource(s *source) (bool, error) {
	m.push(moreSolutions).source = s
	return m.nextSolution(len(m.choices) - 1)
}

func (m *machine) nextSolution(top int) (bool, error) {
	m.candidates++
	ok, more, err := m.choices[top].source.next()
	if !more {
		m.cutTo(top)
	}
	return ok, err
}

func (m *machine) attempt(next builtin.Attempt) (bool, error) {
	if next == nil {
		return false, nil
	}
	return m.pushSource(&source{next: func() (ok, more bool, err error) {
		ok, more = next()
		return ok, more, nil
	}})
}
