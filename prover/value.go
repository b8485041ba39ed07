package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/term"
)

// A value is a stored term as a small integer, so that the tree can keep goals,
// bindings and answers as tuples, and compare them without following a pointer.
//
// A ground term is its number in the tree's dictionary. Slots, and compounds that
// hold slots, are negative. The slots of a tuple are numbered in order of
// appearance, so two tuples are variants exactly when they are equal.
type value int32

// unset stands, among bindings, for a slot that has no value yet.
const unset value = 0

func slotValue(s term.Slot) value { return ^value(s << 1) }

func (v value) ground() bool { return v > 0 }

func (v value) slot() (term.Slot, bool) { return term.Slot(^v >> 1), v < 0 && ^v&1 == 0 }

// number returns the value's place in the dictionary, which is zero for a slot.
func (v value) number() int32 {
	if v >= 0 {
		return int32(v)
	}
	return int32(^v >> 1 * (^v & 1))
}

func hashTuple(hash uint64, tuple []value) uint64 {
	for _, v := range tuple {
		hash = term.Mix(hash, uint64(v))
	}
	return hash
}

// holdsSlots reports whether any value of a tuple has a variable in it.
func holdsSlots(tuple []value) bool {
	return slices.ContainsFunc(tuple, func(v value) bool { return v < 0 })
}

// isSimple reports whether each argument is either ground or a variable of its own.
func isSimple(args []value) bool {
	var free term.Slot
	for _, arg := range args {
		if arg == slotValue(free) {
			free++
		} else if !arg.ground() {
			return false
		}
	}
	return true
}

// A dictionary numbers the terms that a tree has met.
type dictionary struct {
	terms  []term.Term // the term of each number; number zero is not used
	values hashset.Set[value]
	spare  []int32
}

func newDictionary() dictionary { return dictionary{terms: []term.Term{nil}} }

func (d *dictionary) term(v value) term.Term {
	if slot, ok := v.slot(); ok {
		return slot
	}
	return d.terms[v.number()]
}

// value returns the value of a stored term.
func (d *dictionary) value(t term.Term) value {
	if slot, ok := t.(term.Slot); ok {
		return slotValue(slot)
	}
	hash := term.Hash(t)
	v := d.values.Find(hash, func(v value) bool { known := d.terms[v.number()]; return known == t || term.Equal(known, t) })
	if v != unset {
		return v
	}
	if len(d.spare) == 0 {
		d.spare, d.terms = append(d.spare, int32(len(d.terms))), append(d.terms, nil)
	}
	v = value(pop(&d.spare))
	d.terms[v] = t
	if !term.IsGround(t) {
		v = ^(v<<1 | 1)
	}
	d.values.Add(hash, v)
	return v
}

// tuple appends the values of stored terms to room.
func (d *dictionary) tuple(room []value, terms []term.Term) []value {
	for _, t := range terms {
		room = append(room, d.value(t))
	}
	return room
}

// termsOf appends the terms of a tuple to room.
func (d *dictionary) termsOf(room []term.Term, tuple []value) []term.Term {
	for _, v := range tuple {
		room = append(room, d.term(v))
	}
	return room
}

// forgetUnmarked forgets the terms whose numbers are not marked.
func (d *dictionary) forgetUnmarked(marked []bool) {
	d.values.Retain(func(v value) bool {
		number := v.number()
		if !marked[number] {
			d.terms[number], d.spare = nil, append(d.spare, number)
		}
		return marked[number]
	})
}

// instantiate replaces each slot of a stored term by the term in that place.
func instantiate(template term.Term, terms []term.Term) term.Term {
	return term.Substitute(template, func(slot term.Term) term.Term { return terms[slot.(term.Slot)] })
}
