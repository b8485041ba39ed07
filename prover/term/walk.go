package term

import (
	"iter"
	"slices"
)

// This file has the ways to walk terms: over one, over two in step, and
// making a copy. Each keeps its own stack, so depth costs only heap.

// Variables yields each occurrence of a slot or an unbound variable in t, from the left.
func Variables(t Term) iter.Seq[Term] { return variables(t, false) }

// EachVariable is [Variables], but may leave out any occurrence after a variable's first.
// Its time follows the memory that t takes, however much larger t is written out.
func EachVariable(t Term) iter.Seq[Term] { return variables(t, true) }

// A visited is a sample of the compounds, or pairs of them, that a long walk has entered. It lets
// the walk skip most of the parts that a term shares. Only a compound with siblings still to come is
// looked up, since a walk that never branches cannot repeat itself.
type visited[Place comparable] struct {
	entered int
	sample  map[Place]bool
}

const (
	shortWalk      = 1 << 12 // a walk looks nothing up until it has entered so many compounds
	sampleInterval = 16
)

// repeats reports whether a place is known to have been entered before.
func (v *visited[Place]) repeats(p Place) bool {
	if v.entered >= shortWalk && v.sample[p] {
		return true
	}
	v.entered++
	if v.entered >= shortWalk && v.entered%sampleInterval == 0 {
		if v.sample == nil {
			v.sample = map[Place]bool{}
		}
		v.sample[p] = true
	}
	return false
}

func variables(t Term, skipShared bool) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		var seen visited[*Compound]
		var room [16][]Term
		stack, rest := room[:0], []Term(nil)
		for {
			switch x := Deref(t).(type) {
			case Slot, *Var:
				if !yield(x) {
					return
				}
			case *Compound:
				if x.slots != 0 && (!skipShared || len(rest) == 0 || !seen.repeats(x)) {
					if len(rest) > 0 {
						stack = append(stack, rest)
					}
					rest = x.args
				}
			}
			if len(rest) == 0 {
				if len(stack) == 0 {
					return
				}
				rest, stack = stack[len(stack)-1], stack[:len(stack)-1]
			}
			t, rest = rest[0], rest[1:]
		}
	}
}

// Exceeds reports whether a copy of t would need more than limit compounds.
// A term that shares its parts may be far larger written out than it is in memory.
func Exceeds(t Term, limit int) bool {
	var room [16]Term
	for stack := append(room[:0], t); len(stack) > 0; {
		t, stack = Deref(stack[len(stack)-1]), stack[:len(stack)-1]
		if c, ok := t.(*Compound); ok && c.slots != 0 {
			limit--
			if limit < 0 {
				return true
			}
			for _, arg := range slices.Backward(c.args) {
				stack = append(stack, arg)
			}
		}
	}
	return false
}

// A verdict is what a visitor says of two terms that stand in the same place.
type verdict uint8

const (
	differ  verdict = iota
	agree           // they are alike, with no need to look inside
	descend         // both are compounds of one arity, and their arguments decide
)

func sameFunctor(x, y *Compound) verdict {
	if x.name != y.name || len(x.args) != len(y.args) {
		return differ
	}
	return descend
}

// allPairs walks two terms in step, and reports whether they agree everywhere.
// The visitor sees only dereferenced terms that are not ==.
func allPairs(a, b Term, visit func(a, b Term) verdict) bool {
	type siblings struct{ left, right []Term }
	var room [8]siblings
	var seen visited[[2]*Compound]
	stack, rest := room[:0], siblings{}
	for {
		a, b = Deref(a), Deref(b)
		if a != b {
			switch visit(a, b) {
			case differ:
				return false
			case descend:
				x, y := a.(*Compound), b.(*Compound)
				if len(rest.left) > 0 {
					if seen.repeats([2]*Compound{x, y}) {
						break // they agreed then, or the walk would have ended
					}
					stack = append(stack, rest)
				}
				rest = siblings{x.args, y.args}
			case agree:
			}
		}
		if len(rest.left) == 0 {
			if len(stack) == 0 {
				return true
			}
			rest, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		a, b = rest.left[0], rest.right[0]
		rest = siblings{rest.left[1:], rest.right[1:]}
	}
}

// Substitute copies t with each slot and unbound variable replaced by what
// replace returns for it, from the left. Ground parts are shared, not copied.
func Substitute(t Term, replace func(variable Term) Term) Term {
	type unfinished struct {
		from, to *Compound
		next     int
	}
	var room [8]unfinished
	stack := room[:0]
	for {
		t = Deref(t)
		switch x := t.(type) {
		case Slot, *Var:
			t = replace(x)
		case *Compound:
			if x.slots != 0 {
				stack = append(stack, unfinished{from: x, to: allocate(x.name, len(x.args))})
				t = x.args[0]
				continue
			}
		}
		for {
			if len(stack) == 0 {
				return t
			}
			top := &stack[len(stack)-1]
			top.to.args[top.next] = t
			top.next++
			if top.next < len(top.from.args) {
				t = top.from.args[top.next]
				break
			}
			t, stack = top.to.seal(), stack[:len(stack)-1]
		}
	}
}

// Freeze returns t as a stored term whose slots are numbered in order of appearance.
// It accepts a live term or a stored one.
func Freeze(t Term) Term {
	t = Deref(t)
	if IsGround(t) || isFrozen(t) {
		return t
	}
	var numbering Numbering
	return Substitute(t, numbering.Slot)
}

// isFrozen reports whether t is a stored term whose slots are in order already.
func isFrozen(t Term) bool {
	if Slots(t) == 0 {
		return false
	}
	var next Slot
	for v := range EachVariable(t) {
		if slot := v.(Slot); slot > next {
			return false
		} else if slot == next {
			next++
		}
	}
	return true
}

// A Numbering gives variables their slots in order of appearance. The zero value is ready to use.
type Numbering struct {
	few   [8]Term
	many  map[Term]Slot
	count Slot
}

// Slot returns the slot of a variable, which is the next free one if the variable is new.
func (n *Numbering) Slot(variable Term) Term {
	for i := range min(n.count, Slot(len(n.few))) {
		if n.few[i] == variable {
			return i
		}
	}
	if slot, ok := n.many[variable]; ok {
		return slot
	}
	slot := n.count
	n.count++
	switch {
	case int(slot) < len(n.few):
		n.few[slot] = variable
	case n.many == nil:
		n.many = map[Term]Slot{variable: slot}
	default:
		n.many[variable] = slot
	}
	return slot
}
