package prover

import (
	"context"
	"errors"
	"fmt"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Ask returns the answers of a goal in the context. If want is positive it may stop
// once it has that many, and it finds each answer in the end even if there are
// infinitely many. Asking again is a lookup, which for a frozen goal allocates nothing.
//
// The view is never nil. With an error, it has the answers found by then.
func (c *Context) Ask(ctx context.Context, goal term.Term, want int) (*View, error) {
	view := c.views.find(goal)
	if view == nil {
		if frozen := term.Freeze(goal); frozen != goal {
			goal, view = frozen, c.views.find(frozen)
		}
	}
	if view != nil {
		view.lease.renew(c.family.asks.Load())
		return view, nil
	}
	err := c.consult(ctx, goal, want, func(_ *tree, _ *table, found *View) { view = found })
	if view == nil {
		view = &noAnswers
	}
	return view, err
}

func (l *lease) renew(now uint64) {
	if l.used.Load() != now { // so that readers do not fight over the cache line
		l.used.Store(now)
	}
}

// consult proves a frozen goal, and shows the result to use before anything else touches the tree.
func (c *Context) consult(ctx context.Context, goal term.Term, want int, use func(*tree, *table, *View)) error {
	if err := checkGoal(goal); err != nil {
		return err
	}
	tr, err := c.family.acquire(ctx)
	if err != nil {
		return err
	}
	defer tr.release()
	for {
		tr.moveFocus(c)
		inherited := tr.size()
		t := tr.ask(goal)
		view, err := tr.prove(t, want)
		if view.complete {
			c.views.add(view)
		}
		use(tr, t, view)
		if !errors.Is(err, errMemory) {
			tr.sweepIfDue()
			return err
		}
		// Try again if it was other goals that took the room.
		if tr.evictAll(); inherited-tr.size() < tr.Memory/16 {
			return err
		}
	}
}

// ask returns the table of a goal from outside, and notes that it is in use.
func (tr *tree) ask(goal term.Term) *table {
	now := tr.asks.Add(1)
	t := tr.goals.find(term.Hash(goal), func(t *table) bool { return t.goal == goal || term.Equal(t.goal, goal) })
	if t == nil {
		t = tr.tableOf(goal)
		t.asked = &asked{lease: &lease{first: now}}
		tr.goals.add(term.Hash(goal), t)
		tr.grown += askedSize
		tr.lost += (tableSize + askedSize) / nodeSize // unless it is asked again
	}
	t.asked.renew(now)
	return t
}

func checkGoal(goal term.Term) error {
	if _, _, ok := term.Callable(goal); !ok {
		return fmt.Errorf("%s is not a goal", brief(goal))
	}
	return nil
}

// brief prints a term for a message.
func brief(t term.Term) string { return syntax.Writer{MaxBytes: 200}.Format(t) }

// holding is the key under which a Go context carries the tree whose opaque step is running.
type holding struct{ family *family }

// maxLevels bounds the nesting of demo within demo.
const maxLevels = 200

// acquire waits for a turn on the tree of the caller's level of meta-reasoning.
func (f *family) acquire(ctx context.Context) (*tree, error) {
	tr := f.tree
	if outer, ok := ctx.Value(holding{f}).(*tree); ok {
		if outer.level == maxLevels {
			return nil, fmt.Errorf("%w: demo is nested more than %d deep", sld.ErrLimit, maxLevels)
		}
		if outer.inner == nil {
			outer.inner = newTree(f)
			outer.inner.level = outer.level + 1
		}
		tr = outer.inner
	}
	return tr, tr.acquire(ctx)
}

func (tr *tree) acquire(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case tr.turn <- struct{}{}:
	default:
		select {
		case tr.turn <- struct{}{}:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	tr.ctx, tr.heap = ctx, heapWatch{}
	return nil
}

func (tr *tree) release() {
	tr.resolutions.Add(tr.work.Resolutions)
	tr.nodes.Add(tr.work.Nodes)
	tr.switches.Add(tr.work.Switches)
	tr.ctx, tr.work = nil, Stats{}
	<-tr.turn
}
