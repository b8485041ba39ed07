package step

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A binding gives ground values to some of an action's slots. The others have nil, or lie beyond its end.
type binding []term.Term

// match returns the binding under which a pattern unifies with a stored term.
func match(pattern, instance term.Term) (binding, bool) { return binding(nil).with(pattern, instance) }

// with returns a copy that also has the values that an instance gives to a pattern.
func (b binding) with(pattern, instance term.Term) (binding, bool) {
	frame := make(term.Frame, max(len(b), term.Slots(pattern)))
	copy(frame, b)
	var trail term.Trail
	if !trail.Match(pattern, frame, trail.Thaw(instance)) {
		return nil, false
	}
	for i, value := range frame {
		if value == nil {
			continue
		}
		frame[i] = term.Freeze(value)
		if !term.IsGround(frame[i]) {
			frame[i] = nil
		}
	}
	return binding(frame), true
}

// fill returns a term with the values put in. Its other slots keep their numbers.
func (b binding) fill(t term.Term) term.Term {
	return term.Substitute(t, func(v term.Term) term.Term {
		if slot := int(v.(term.Slot)); slot < len(b) && b[slot] != nil {
			return b[slot]
		}
		return v
	})
}

// Instantiate returns a term with the values that an answer gives to a goal, with which it shares its slots.
func Instantiate(t, goal, answer term.Term) term.Term {
	b, _ := match(goal, answer)
	return b.fill(t)
}

// A Change is some clauses to delete, and then some to add.
type Change struct{ Delete, Add []term.Term }

// include adds the clauses of one of an action's effects to the change.
func (c *Change) include(a *Action, e *Effect, b binding) (err error) {
	c.Delete, err = b.appendClauses(c.Delete, a, e, e.Delete)
	if err == nil {
		c.Add, err = b.appendClauses(c.Add, a, e, e.Add)
	}
	return err
}

func (b binding) appendClauses(list []term.Term, a *Action, e *Effect, patterns []term.Term) ([]term.Term, error) {
	list = slices.Grow(list, len(patterns))
	for _, pattern := range patterns {
		clause := b.fill(pattern)
		if !term.IsGround(clause) && !term.IsRule(clause) {
			at := Action{Pos: e.Pos}
			if e.Pos.Line == 0 {
				at.Pos = a.Pos
			}
			return list, at.errorf("make sure that the conditions bind it in every case", "the effect %s has an unbound variable", a.Show(clause))
		}
		list = append(list, term.Freeze(clause))
	}
	return list, nil
}
