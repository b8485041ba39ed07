package prover

import (
	"iter"
	"slices"
	"sync"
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
	goal      term.Term
	entries   []entry
	version   uint64
	count     int
	undefined []term.Term
	complete  bool
	lease     *lease
}

type entry struct {
	answer term.Term
	gone   uint64 // the first version without it, or zero; read and written atomically
}

// Len returns the number of true answers.
func (v *View) Len() int { return v.count }

// Complete reports whether the view has all the goal's answers.
func (v *View) Complete() bool { return v.complete }

// All yields the true answers, as instances of the goal, roughly in the order found.
func (v *View) All() iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		for i := range v.entries {
			e := &v.entries[i]
			if gone := atomic.LoadUint64(&e.gone); (gone == 0 || gone > v.version) && !yield(e.answer) {
				return
			}
		}
	}
}

// Sorted returns the true answers in the standard order of terms.
func (v *View) Sorted() []term.Term { return slices.SortedFunc(v.All(), term.Compare) }

// Undefined returns the answers that rest on a loop through negation, in the standard order of terms.
func (v *View) Undefined() []term.Term { return slices.Clone(v.undefined) }

// asked is what a table keeps for a goal that was asked from outside the tree.
type asked struct {
	*lease
	entries []entry // nil when there is no history
	first   int     // the entries before this one are gone
	dead    int
	version uint64
	view    *View // nil after a change
}

// A lease ties a goal's views to its table, without keeping the table alive.
type lease struct {
	used atomic.Uint64 // when the goal was last asked
}

func (a *asked) record(answer *node) {
	a.view = nil
	switch {
	case a.entries == nil:
	case answer.in:
		a.append(answer)
	default:
		atomic.StoreUint64(&a.entries[answer.entry].gone, a.version+1)
		if a.dead++; 2*a.dead > len(a.entries)+32 {
			a.forget()
		}
	}
}

func (a *asked) append(answer *node) {
	answer.entry = int32(len(a.entries))
	a.entries = append(a.entries, entry{answer: answer.term})
}

// forget ends the history. Old views keep it alive for as long as they are held.
func (a *asked) forget() { a.entries, a.view, a.first, a.dead = nil, nil, 0, 0 }

// view returns the table's answers as they stand.
func (t *table) view() *View {
	a := t.asked
	if a.view != nil && a.view.complete && t.state == complete {
		return a.view
	}
	var undefined []term.Term
	if a.entries == nil {
		answers := t.answers.trim()
		a.entries = make([]entry, 0, len(answers)+min(int(a.version), 1)*(len(answers)+34))
		for _, answer := range answers {
			if answer.undefined {
				undefined = append(undefined, answer.term)
			} else {
				a.append(answer)
			}
		}
		slices.SortFunc(undefined, term.Compare)
	}
	for a.first < len(a.entries) && a.entries[a.first].gone != 0 {
		a.first++
	}
	a.version++
	a.view = &View{
		goal: t.goal, entries: a.entries[a.first:], version: a.version, count: len(a.entries) - a.dead,
		undefined: undefined, complete: t.state == complete, lease: a.lease,
	}
	if undefined != nil {
		a.entries = nil // a history has only true answers
	}
	return a.view
}

// views is a context's views by goal: a hash table that is read without a lock.
type views struct {
	slots atomic.Pointer[[]atomic.Pointer[View]]
	mu    sync.Mutex
	count int
}

func (vs *views) find(goal term.Term) *View {
	p := vs.slots.Load()
	if p == nil {
		return nil
	}
	slots := *p
	for i, mask := term.Hash(goal), uint64(len(slots)-1); ; i++ {
		if v := slots[i&mask].Load(); v == nil || v.goal == goal || term.Equal(v.goal, goal) {
			return v
		}
	}
}

func (vs *views) add(v *View) {
	vs.mu.Lock()
	defer vs.mu.Unlock()
	if vs.find(v.goal) != nil {
		return
	}
	if p := vs.slots.Load(); p == nil || 2*vs.count >= len(*p) {
		vs.rebuild(max(8, 4*vs.count), nil)
	}
	vs.place(*vs.slots.Load(), v)
}

// drop removes the views whose leases are in the set.
func (vs *views) drop(evicted map[*lease]bool) {
	vs.mu.Lock()
	defer vs.mu.Unlock()
	if p := vs.slots.Load(); p != nil {
		vs.rebuild(len(*p), evicted)
	}
}

func (vs *views) rebuild(size int, without map[*lease]bool) {
	slots := make([]atomic.Pointer[View], size)
	vs.count = 0
	if old := vs.slots.Load(); old != nil {
		for i := range *old {
			if v := (*old)[i].Load(); v != nil && !without[v.lease] {
				vs.place(slots, v)
			}
		}
	}
	vs.slots.Store(&slots)
}

func (vs *views) place(slots []atomic.Pointer[View], v *View) {
	i, mask := term.Hash(v.goal), uint64(len(slots)-1)
	for !slots[i&mask].CompareAndSwap(nil, v) {
		i++
	}
	vs.count++
}
