package prover

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Ask returns the answers of a goal in the context. If want is positive it may stop
// once it has that many, and it finds each answer in the end even if there are
// infinitely many. Asking again is a lookup, which for a frozen goal allocates nothing.
//
// The view is never nil. With an error, it has the answers found by then.
func (c *Context) Ask(ctx context.Context, goal term.Term, want int) (*View, error) {
	return c.AskWithin(ctx, goal, want, 0)
}

// AskWithin is [Context.Ask], but if bytes is positive it stops once the tree has grown by about so many.
// It then returns an incomplete view and no error, and asking again goes on from there.
func (c *Context) AskWithin(ctx context.Context, goal term.Term, want int, bytes int64) (*View, error) {
	tr := c.family.treeFor(ctx)
	view := c.views.find(goal, tr.lruClock)
	if view == nil {
		if frozen := term.Freeze(goal); frozen != goal {
			goal, view = frozen, c.views.find(frozen, tr.lruClock)
		}
	}
	if view != nil {
		view.usage.touch(tr.asks.Load())
		return view, nil
	}
	if err := tr.acquire(ctx); err != nil {
		return &noAnswers, err
	}
	defer tr.release()
	if bytes > 0 {
		tr.pauseAt = tr.effort() + bytes
	}
	view, err := tr.answer(c, goal, want)
	c.views.add(view)
	return view, err
}

// Any returns the index of the first goal that has a true answer, or -1 if none has.
// It takes one turn on the tree and keeps no views, which suits goals that are
// asked once in each context. With an error, the index is that of the undecided goal.
func (c *Context) Any(ctx context.Context, goals ...term.Term) (int, error) {
	if len(goals) == 0 {
		return -1, nil
	}
	tr := c.family.treeFor(ctx)
	if err := tr.acquire(ctx); err != nil {
		return 0, err
	}
	defer tr.release()
	for i, goal := range goals {
		view, err := tr.answer(c, term.Freeze(goal), 1)
		if view.count > 0 {
			return i, nil
		}
		err = cmp.Or(err, view.Decided())
		if err != nil {
			return i, err
		}
	}
	return -1, nil
}

// consult waits for the tree, consults it, and keeps the view.
func (c *Context) consult(ctx context.Context, goal term.Term, want int, use func(*tree, *table, *View)) error {
	tr := c.family.treeFor(ctx)
	if err := tr.acquire(ctx); err != nil {
		return err
	}
	defer tr.release()
	return tr.consult(c, goal, want, func(tr *tree, t *table, view *View) {
		c.views.add(view)
		use(tr, t, view)
	})
}

// consult proves a frozen goal in a context, and shows the result to use before anything else touches the tree.
func (tr *tree) consult(c *Context, goal term.Term, want int, use func(*tree, *table, *View)) error {
	if err := checkGoal(goal); err != nil {
		return err
	}
	for {
		tr.moveFocus(c)
		inherited := tr.size()
		t := tr.ask(goal)
		asked := tr.asks.Load()
		view, err := tr.prove(t, want)
		if errors.Is(err, errHandOver) {
			view, err = tr.proveUnlabelled(goal)
		}
		if errors.Is(err, errNeedsLabels) {
			continue
		}
		tr.noteVisit(asked)
		use(tr, t, view)
		if !errors.Is(err, errMemory) {
			tr.sweepIfDue()
			return err
		}
		// Try again if it was other goals that took the room, or perhaps the join of a count, which a new table does without.
		tr.evictAll()
		if inherited-tr.size() < tr.Memory/16 && !tr.hasJoins {
			return err
		}
		tr.hasJoins = false
	}
}

// ask returns the table of a goal from outside, and notes that it is in use.
func (tr *tree) ask(goal term.Term) *table {
	now := tr.asks.Add(1)
	t := tr.findGoal(goal)
	if t == nil {
		t = tr.tableOf(goal)
		t.asked = &askedGoal{usage: &usage{clock: tr.lruClock, first: now}}
		tr.goals.Add(term.Hash(goal), t)
		tr.grown += askedSize
		tr.switchedOff += (tableSize + askedSize) / nodeSize // the goal counts towards the next sweep, as it may never be asked again
	}
	t.asked.touch(now)
	return t
}

func (tr *tree) findGoal(goal term.Term) *table {
	return tr.goals.Find(term.Hash(goal), func(t *table) bool { return t.goal == goal || term.Equal(t.goal, goal) })
}

func checkGoal(goal term.Term) error {
	if _, _, ok := term.Callable(goal); !ok {
		return fmt.Errorf("%s is not a goal", brief(goal))
	}
	return nil
}

// brief prints a term for a message.
func brief(t term.Term) string { return syntax.Writer{MaxBytes: 200}.Format(t) }
