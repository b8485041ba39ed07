package prover

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/cairn/cairn/prover/internal/hashset"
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
	// The view shows the entries of a history from first up to end, as they were at a version.
	history    *history
	first, end int32
	version    int32
	count      int32
	undefined  []term.Term
	complete   bool
	usage      *usage
	few        atomic.Pointer[[]term.Term] // the answers in the standard order if they are few, made when first needed
}

// A history has a fixed amount of room, so nothing in it ever moves.
type history struct {
	entries []entry     // it is nil if no answer ever goes, as for a direct proof
	values  []term.Term // the values of the goal's variables, for one entry after another
}

type entry struct {
	answer atomic.Pointer[term.Compound] // the answer is made when it is first read
	gone   atomic.Int32                  // the first version without it, or zero
	// nthGone is a list that shares this array to save an allocation. In the i-th
	// entry, it is the index of the entry that was the i-th to go.
	nthGone int32
}

// answer returns an entry as an instance of the goal.
func (v *View) answer(i int32) term.Term {
	if term.IsGround(v.goal) {
		return v.goal
	}
	if v.history.entries == nil {
		return instantiate(v.goal, v.values(i))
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
	if v.history.entries == nil {
		return true
	}
	gone := v.history.entries[i].gone.Load()
	return gone == 0 || gone > v.version
}

// Len returns the number of true answers.
func (v *View) Len() int { return int(v.count) }

// Complete reports whether the view has all the goal's answers.
func (v *View) Complete() bool { return v.complete }

// All yields the true answers, as instances of the goal. If the view is complete and has at most 32,
// they come in the standard order of terms, and otherwise roughly in the order found.
func (v *View) All() iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		if v.complete && 0 < v.count && v.count <= fewAnswers && !term.IsGround(v.goal) {
			if v.few.Load() == nil {
				v.few.Store(new(v.Sorted()))
			}
			for _, answer := range *v.few.Load() {
				if !yield(answer) {
					return
				}
			}
			return
		}
		for i := v.first; i < v.end; i++ {
			if v.sees(i) && !yield(v.answer(i)) {
				return
			}
		}
	}
}

// Sorted returns the true answers in the standard order of terms.
func (v *View) Sorted() []term.Term {
	answers := slices.Grow([]term.Term(nil), v.Len())
	for _, i := range v.sort(v.visible(nil, v.first)) {
		answers = append(answers, v.answer(i))
	}
	return answers
}

// Undefined returns the answers that rest on a loop through negation, in the standard order of terms.
func (v *View) Undefined() []term.Term { return slices.Clone(v.undefined) }

// Decided returns an error that wraps [ErrUndefined] if any answer is undefined.
func (v *View) Decided() error {
	if len(v.undefined) > 0 {
		return fmt.Errorf("%s: %w", brief(v.undefined[0]), ErrUndefined)
	}
	return nil
}

// Rows are some answers of a goal, in the standard order of terms, as the values of its variables.
type Rows struct {
	count  int
	values []term.Term
}

// Len returns the number of answers.
func (r Rows) Len() int { return r.count }

// Row returns the value of each of the goal's slots in the i-th answer.
func (r Rows) Row(i int) []term.Term {
	width := len(r.values) / r.count
	return r.values[i*width:][:width:width]
}

// Since returns the true answers that have gone and come since another view of the same
// goal, or since none if that is nil. Between views that were made soon after each
// other its cost follows the difference, not the number of answers.
func (v *View) Since(before *View) (gone, come Rows) {
	var room [2][32]int32
	out, in := room[0][:0], room[1][:0]
	before = cmp.Or(before, &noAnswers)
	switch {
	case before.history != v.history:
		out, in = before.visible(out, before.first), v.visible(in, v.first)
	case before.version > v.version || before.end > v.end:
		come, gone = before.Since(v)
		return gone, come
	default:
		for i := before.version; i < v.version; i++ {
			if left := v.history.entries[i].nthGone; left < before.end {
				out = append(out, left)
			}
		}
		in = v.visible(in, before.end)
	}
	before.cancel(out, v, in)
	return before.rows(out), v.rows(in)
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
	var room [32]hashset.Slot[int32]
	places := hashset.In(room[:]) // it holds indexes into ours, counted from one
	places.Reserve(len(ours))
	for place, i := range ours {
		places.Add(term.HashOf(term.Nil, v.values(i)), int32(place+1))
	}
	for j, i := range theirs {
		values := other.values(i)
		place := places.Find(term.HashOf(term.Nil, values), func(place int32) bool {
			return ours[place-1] != cancelled && slices.EqualFunc(v.values(ours[place-1]), values, term.Equal)
		})
		if place != 0 {
			ours[place-1], theirs[j] = cancelled, cancelled
		}
	}
}

// sort puts some entries in the order of their answers, which is that of their values.
func (v *View) sort(entries []int32) []int32 {
	slices.SortFunc(entries, func(i, j int32) int { return slices.CompareFunc(v.values(i), v.values(j), term.Compare) })
	return entries
}

func (v *View) rows(entries []int32) Rows {
	entries = slices.DeleteFunc(entries, func(i int32) bool { return i == cancelled })
	values := make([]term.Term, 0, len(entries)*term.Slots(v.goal))
	for _, i := range v.sort(entries) {
		values = append(values, v.values(i)...)
	}
	return Rows{len(entries), values}
}
