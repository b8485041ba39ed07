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
	width, e := term.Slots(v.goal), &v.history.entries[i]
	if width == 0 {
		return v.goal
	}
	answer := e.answer.Load()
	if answer == nil {
		answer = instantiate(v.goal, v.history.values[int(i)*width:]).(*term.Compound)
		e.answer.Store(answer)
	}
	return answer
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
func (v *View) Sorted() []term.Term { return slices.SortedFunc(v.All(), term.Compare) }

// Undefined returns the answers that rest on a loop through negation, in the standard order of terms.
func (v *View) Undefined() []term.Term { return slices.Clone(v.undefined) }

// Diff returns the true answers that go and come on the way to another view of
// the same goal, in the standard order of terms. Between views that were made soon
// after each other its cost follows the difference, not the number of answers.
func (v *View) Diff(other *View) (gone, come []term.Term) {
	switch {
	case v.history != other.history:
		gone, come = slices.Collect(v.All()), slices.Collect(other.All())
	case v.version > other.version || v.end > other.end:
		come, gone = other.Diff(v)
		return gone, come
	default:
		for i := v.version; i < other.version; i++ {
			if leaver := v.history.entries[i].leaver; leaver < v.end {
				gone = append(gone, v.answer(leaver))
			}
		}
		for i := v.end; i < other.end; i++ {
			if other.sees(i) {
				come = append(come, other.answer(i))
			}
		}
	}
	gone, come = without(gone, come), without(come, gone)
	slices.SortFunc(gone, term.Compare)
	slices.SortFunc(come, term.Compare)
	return gone, come
}

// without returns those of the terms that are not among others.
func without(terms, others []term.Term) (rest []term.Term) {
	var set hashSet[term.Term]
	set.reserve(len(others))
	for _, t := range others {
		set.add(term.Hash(t), t)
	}
	for _, t := range terms {
		if set.find(term.Hash(t), func(other term.Term) bool { return term.Equal(t, other) }) == nil {
			rest = append(rest, t)
		}
	}
	return rest
}

// asked is what a table keeps for a goal that was asked from outside the tree.
type asked struct {
	*lease
	history    *history // nil when there is none
	start, end int32    // the entries before the start are gone
	dead       int32    // how many are gone, which serves as the version
	view       *View    // nil after a change
	changes int32 // since the last view
}

// A lease ties a goal's views to its table, without keeping the table alive.
type lease struct {
	first   uint64        // when the goal was first asked
	used    atomic.Uint64 // and when last
	evicted atomic.Bool
}

// chronicle notes in a history that an answer has come or gone. One that is full, or half dead, is given up.
func (tr *tree) chronicle(a *asked, answer *node) {
	a.view = nil
	a.changes++
	switch h := a.history; {
	case h == nil:
	case !answer.in:
		h.entries[a.dead].leaver = answer.entry
		a.dead++
		if h.entries[answer.entry].gone.Store(a.dead); 3*a.dead > 2*a.end+spareEntries {
			a.forget()
		}
	case int(a.end) == len(h.entries):
		a.forget()
	default:
		tuple := tr.tupleOf(answer)
		tr.spell(h.values[int(a.end)*len(tuple):][:0], tuple)
		answer.entry = a.end
		a.end++
	}
}

const spareEntries = 8

// forget ends the history. Old views keep it alive for as long as they are held.
func (a *asked) forget() { *a = asked{lease: a.lease, changes: a.changes} }

// view returns a table's answers as they stand.
func (tr *tree) view(t *table) *View {
	a := t.asked
	if a.view != nil && a.view.complete && t.state == complete {
		return a.view
	}
	var undefined []term.Term
	if a.history == nil {
		undefined = tr.startHistory(t)
	}
	for a.start < a.end && a.history.entries[a.start].gone.Load() != 0 {
		a.start++
	}
	view := &View{
		goal: t.goal, history: a.history, first: a.start, end: a.end, version: a.dead, count: a.end - a.dead,
		undefined: undefined, complete: t.state == complete, lease: a.lease,
	}
	if undefined != nil {
		a.forget() // a history has only true answers
	}
	a.view, a.changes = view, 0
	return view
}

// startHistory enters a table's true answers in a new history, and returns the undefined ones.
// It leaves room for changes only if the last view had most of these answers too.
func (tr *tree) startHistory(t *table) (undefined []term.Term) {
	a, room := t.asked, int(t.answers.count)
	if 0 < a.changes && a.changes <= t.answers.count {
		room = 3*room + spareEntries
	}
	a.history = &history{make([]entry, room), make([]term.Term, room*term.Slots(t.goal))}
	for answer := range tr.members(&t.answers) {
		if answer.undefined {
			undefined = append(undefined, tr.termOf(answer))
		} else {
			tr.chronicle(a, answer)
		}
	}
	slices.SortFunc(undefined, term.Compare)
	return undefined
}
