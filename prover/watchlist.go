package prover

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"weak"

	"github.com/cairn/cairn/prover/term"
)

// A Watchlist follows many goals from one context to the next, and tells which of them may have
// other answers, at a cost that follows the change and not their number. Each goal has a key that
// its user chooses. A Watchlist is for one family and one goroutine at a time, and is quickest in one lane.
type Watchlist struct {
	family  *family
	tree    *tree // the tree on which its goals were last asked
	watches map[int]*watch

	mu  sync.Mutex // any goroutine that works on the tree may make a watch due
	due []*watch   // it may also have watches that have been asked or removed since
}

// A watch is one goal of a watchlist. While it is not due, the goal's table is complete and knows of it.
type watch struct {
	list weak.Pointer[Watchlist] // a table must not keep alive a list that its user has dropped
	key  int
	goal term.Term

	due, listed, removed bool // listed says that it is in the list's due
}

// NewWatchlist returns an empty watchlist for the context's family.
func (c *Context) NewWatchlist() *Watchlist {
	return &Watchlist{family: c.family, watches: map[int]*watch{}}
}

// Add starts to follow a goal, in place of any other with its key. The goal starts out due.
func (l *Watchlist) Add(key int, goal term.Term) {
	l.Remove(key)
	l.watches[key] = &watch{list: weak.Make(l), key: key, goal: term.Freeze(goal)}
	l.watches[key].makeDue()
}

// Remove stops following the goal with a key, if there is one.
func (l *Watchlist) Remove(key int) {
	if w := l.watches[key]; w != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		w.removed = true
		delete(l.watches, key)
	}
}

// Due returns, in increasing order, the keys of the goals whose answers in a context may
// differ from those that [Watchlist.Ask] last gave. It may name too many, but never too few.
func (l *Watchlist) Due(ctx context.Context, c *Context) ([]int, error) {
	tr, err := l.acquire(ctx, c)
	if err != nil {
		return nil, err
	}
	defer tr.release()
	tr.moveFocus(c)
	tr.sweepIfDue()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.due = slices.DeleteFunc(l.due, func(w *watch) bool {
		w.listed = w.due && !w.removed
		return !w.listed
	})
	var keys []int
	for _, w := range l.due {
		keys = append(keys, w.key)
	}
	slices.Sort(keys)
	return keys, nil
}

// Ask is [Context.Ask] for all the answers of the goal with a key. Unless there is an error,
// or the goal has work left that no answer needed, the goal is then no longer due.
func (l *Watchlist) Ask(ctx context.Context, c *Context, key int) (*View, error) {
	view, w := &noAnswers, l.watches[key]
	if w == nil {
		return view, fmt.Errorf("no goal is watched under the key %d", key)
	}
	tr, err := l.acquire(ctx, c)
	if err != nil {
		return view, err
	}
	defer tr.release()
	err = tr.consult(c, w.goal, 0, func(_ *tree, t *table, found *View) {
		view = found
		if t.state == complete {
			l.awaitChange(t.asked, w)
			t.asked.touch(tr.asks.Add(1)) // a watched goal counts as asked again, and so outlasts those asked once
		}
	})
	return view, err
}

// acquire waits for the tree of a Go context. What another lane knew of the goals is then of no use.
func (l *Watchlist) acquire(ctx context.Context, c *Context) (*tree, error) {
	if c.family != l.family {
		return nil, errOtherFamily
	}
	tr := l.family.treeFor(ctx)
	if tr != l.tree {
		l.tree = tr
		for key, w := range l.watches {
			l.Add(key, w.goal)
		}
	}
	return tr, tr.acquire(ctx)
}

var errOtherFamily = errors.New("a watchlist is for the theories of one family")

// awaitChange arranges for a watch to become due when its goal's table is no longer complete.
func (l *Watchlist) awaitChange(a *askedGoal, w *watch) {
	l.mu.Lock()
	wasDue := w.due
	w.due = false
	l.mu.Unlock()
	if !wasDue {
		return
	}
	if len(a.watches) == cap(a.watches) {
		a.watches = slices.DeleteFunc(a.watches, (*watch).abandoned)
		a.watches = slices.Grow(a.watches, len(a.watches))
	}
	a.watches = append(a.watches, w)
}

// notify makes the goal's watches due.
func (a *askedGoal) notify() {
	for len(a.watches) > 0 {
		pop(&a.watches).makeDue()
	}
}

func (w *watch) makeDue() {
	l := w.list.Value()
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	w.due = true
	if !w.listed {
		w.listed, l.due = true, append(l.due, w)
	}
}

func (w *watch) abandoned() bool {
	l := w.list.Value()
	if l == nil {
		return true
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return w.removed
}
