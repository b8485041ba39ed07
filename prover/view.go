package prover

import (
	"iter"
	"slices"
	"sync/atomic"

	"github.com/cairn/cairn/prover/term"
)

// This file keeps answers after the focus has moved on.
//
// Theories branch, but the focus visits them one after another, so a table's
// answers have a linear history. Each answer gets an entry when it comes in, and the
// entry is stamped when it goes out. A view is a prefix of the entries and a
// version: it shares everything with the view before, and costs nothing to make.

// A View is the answers of one goal in one context. It is immutable.
type View struct {
	goal term.Term
	// It sees the entries of a history from first up to end, as they were at a version.
	history    *history
	first, end int32
	version    int32
	count      int32
	undefined  []term.Term
	complete   bool
	lease      *lease
}

// A history has a fixed amount of room, so nothing in it ever moves.
type history struct {
	entries []entry
	values  []term.Term // of the goal's variables, for one entry after another
}

type entry struct {
	answer atomic.Pointer[term.Compound] // made when it is first read
	gone   atomic.Int32                  // the first version without it, or zero
	// leaver has nothing to do with this entry: in the i-th, it is the entry that was the i-th to go.
	leaver int32
}

// answer returns an entry as an instance of the goal.
func (v *View) answer(i int32) term.Term {
	if term.IsGround(v.goal) {
		return v.goal
	}
	e := &v.history.entries[i]
	answer := e.answer.Load()
	if answer == nil {
		answer = instantiate(v.goal, v.values(i)).(*term.Compound)
		e.answer.Store(answer)
	}
	return answer
}

func (v *View) values(i int32) []term.Term {
	width := term.Slots(v.goal)
	return v.history.values[int(i)*width:][:width]
}

func (v *View) sees(i int32) bool {
	gone := v.history.entries[i].gone.Load()
	return gone == 0 || gone > v.version
}

// Len returns the number of true answers.
func (v *View) Len() int { return int(v.count) }

// Complete reports whether the view has all the goal's answers.
func (v *View) Complete() bool { return v.complete }

// All yields the true answers, as instances of the goal, roughly in the order found.
func (v *View) All() iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		for i := v.first; i < v.end; i++ {
			if v.sees(i) && !yield(v.answer(i)) {
				return
			}
		}
	}
}

// Sorted returns the true answers in the standard order of terms.
func (v *View) Sorted() []term.Term { return v.sorted(v.visible(nil, v.first)) }

// Undefined returns the answers that rest on a loop through negation, in the standard order of terms.
func (v *View) Undefined() []term.Term { return slices.Clone(v.undefined) }

// Diff returns the true answers that go and come on the way to another view of
// the same goal, in the standard order of terms. Between views that were made soon
// after each other its cost follows the difference, not the number of answers.
func (v *View) Diff(other *View) (gone, come []term.Term) {
	var room [2][32]int32
	out, in := room[0][:0], room[1][:0]
	switch {
	case v.history != other.history:
		out, in = v.visible(out, v.first), other.visible(in, other.first)
	case v.version > other.version || v.end > other.end:
		come, gone = other.Diff(v)
		return gone, come
	default:
		for i := v.version; i < other.version; i++ {
			if leaver := v.history.entries[i].leaver; leaver < v.end {
				out = append(out, leaver)
			}
		}
		in = other.visible(in, v.end)
	}
	v.cancel(out, other, in)
	return v.sorted(out), other.sorted(in)
}

// visible appends to a list the entries that the view sees, from some place on.
func (v *View) visible(list []int32, from int32) []int32 {
	for i := from; i < v.end; i++ {
		if v.sees(i) {
			list = append(list, i)
		}
	}
	return list
}

const cancelled = -1

// cancel strikes out of two lists of entries the answers that are in both.
func (v *View) cancel(ours []int32, other *View, theirs []int32) {
	if len(ours) == 0 || len(theirs) == 0 {
		return
	}
	var places hashSet[int32] // in ours, from one
	places.reserve(len(ours))
	for place, i := range ours {
		places.add(term.HashOf(term.Nil, v.values(i)), int32(place+1))
	}
	for j, i := range theirs {
		values := other.values(i)
		place := places.find(term.HashOf(term.Nil, values), func(place int32) bool {
			return ours[place-1] != cancelled && slices.EqualFunc(v.values(ours[place-1]), values, term.Equal)
		})
		if place != 0 {
			ours[place-1], theirs[j] = cancelled, cancelled
		}
	}
}

// sorted returns the answers of some entries. Their order is that of their values.
func (v *View) sorted(entries []int32) []term.Term {
	entries = slices.DeleteFunc(entries, func(i int32) bool { return i == cancelled })
	slices.SortFunc(entries, func(i, j int32) int { return slices.CompareFunc(v.values(i), v.values(j), term.Compare) })
	answers := slices.Grow([]term.Term(nil), len(entries))
	for _, i := range entries {
		answers = append(answers, v.answer(i))
	}
	return answers
}
