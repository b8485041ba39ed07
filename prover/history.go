package prover

import (
	"slices"
	"sync/atomic"

	"github.com/cairn/cairn/prover/term"
)

// This file writes the histories that views read.

// An askedGoal is what a table keeps for a goal that was asked from outside the tree.
type askedGoal struct {
	*usage
	account
	historyWriter
	changes int32    // how many answers have come or gone since the latest view
	watches []*watch // they become due when the table is no longer complete
}

// A historyWriter is where a goal stands in its history.
type historyWriter struct {
	history    *history // it is nil until a view needs one, and after forget
	start, end int32    // the entries in use; all those before start are gone
	dead       int32    // how many entries are gone, which serves as the version
	view       *View    // the latest view, or nil if an answer has come or gone since
}

// A usage records when a goal was asked, for eviction. Its views share it, and so need not keep its table alive.
type usage struct {
	clock      *lruClock
	first      uint64        // when the goal was first asked
	used       atomic.Uint64 // when it was last asked
	evicted    atomic.Bool
	unrecorded bool // it is for no one goal, but for all those that were proved directly
}

func (l *usage) touch(now uint64) {
	if l.used.Load() != now { // to write only on a change keeps readers from contending for the cache line
		l.used.Store(now)
	}
}

// An lruClock counts the goals asked in a lane, so that the least recently asked can be
// evicted. Its address also tells the lane's views from those of other lanes.
type lruClock struct{ asks atomic.Uint64 }

// recordInHistory notes that an answer has come or gone. A history that is full, or two thirds gone, is given up.
func (g *graph) recordInHistory(a *askedGoal, answer *node) {
	a.view = nil
	a.changes++
	switch h := a.history; {
	case h == nil:
	case !answer.in:
		h.entries[a.dead].nthGone = answer.entry
		a.dead++
		h.entries[answer.entry].gone.Store(a.dead)
		if 3*a.dead > 2*a.end+spareEntries {
			a.forget()
		}
	case int(a.end) == len(h.entries):
		a.forget()
	default:
		tuple := g.tupleOf(answer)
		g.termsOf(h.values[int(a.end)*len(tuple):][:0], tuple)
		answer.entry = a.end
		a.end++
	}
}

const spareEntries = 8

// forget ends the history. Old views keep it alive for as long as they are held.
func (a *askedGoal) forget() { a.historyWriter = historyWriter{} }

// view returns a table's answers as they stand.
func (tr *tree) view(t *table) *View {
	a := t.asked
	if a.view != nil && a.view.complete && t.state == complete {
		return a.view
	}
	if term.IsGround(t.goal) && t.undefined == 0 { // a ground goal is its own answer, and needs no history
		count := t.answers.count
		a.view = &View{goal: t.goal, history: &tr.groundHistory, end: count, count: count, complete: t.state == complete, usage: a.usage}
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
		undefined: undefined, complete: t.state == complete, usage: a.usage,
	}
	if undefined != nil {
		a.forget() // a history has only true answers
	}
	a.view, a.changes = view, 0
	return view
}

// startHistory enters a table's true answers in a new history, and returns the undefined ones.
// It leaves room for changes only if the last view had most of these answers too.
func (g *graph) startHistory(t *table) (undefined []term.Term) {
	a, room := t.asked, int(t.answers.count)
	if 0 < a.changes && 2*a.changes <= t.answers.count {
		room = 3*room + spareEntries
	}
	a.history = &history{make([]entry, room), make([]term.Term, room*term.Slots(t.goal))}
	for answer := range g.members(&t.answers) {
		if answer.undefined {
			undefined = append(undefined, g.termOf(answer))
		} else {
			g.recordInHistory(a, answer)
		}
	}
	slices.SortFunc(undefined, term.Compare)
	return undefined
}
