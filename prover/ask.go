package prover

import (
	"context"
	"errors"
	"fmt"
	"math"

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

// A round is one attempt to complete a goal. Nearly all goals need just one.
//
// A round ends when its fuel is spent, and the next goes on from there with more.
// Between them come fair rounds, in which a quota limits how deep the calls go and
// how much each table does, so that an endless subgoal cannot starve the others.
// Spent fuel is also how a table finds out that starting afresh is cheaper than catching up.
type round struct {
	fuel int64
	// reserve is more fuel, for a round that would otherwise end while a table is catching up.
	reserve int64
	quota   int
}

const (
	shortFuel  = 1 << 10 // for the first round of a goal of which only some answers are wanted
	firstQuota = 4
	noQuota    = math.MaxInt
)

// firstFuel is enough to go over every edge of a tree of the given size.
func firstFuel(size int64) int64 { return max(1<<16, size/edgeSize) }

// noAnswers is the view of a goal of which nothing is known yet.
var noAnswers View

// errSpent ends a round.
var errSpent = errors.New("the round is over")

// prove runs rounds until a table is complete or has enough answers.
func (tr *tree) prove(t *table, want int) (*View, error) {
	if t.state == complete {
		return tr.view(t), nil
	}
	ground := term.IsGround(t.goal)
	view := &noAnswers
	ample, fair := tr.fuelFor(tr.size()), true
	fuel := ample
	if want > 0 {
		fuel = min(fuel, shortFuel)
	}
	for tr.round = (round{fuel, ample - fuel, noQuota}); ; {
		err := tr.evaluate(t)
		if t.state == complete {
			return tr.view(t), nil
		}
		behind := tr.catchingUp()
		sound := tr.unwind()
		spent := errors.Is(err, errSpent)
		if sound && (!spent || want > 0 || view.count == 0) {
			view = tr.view(t)
		}
		switch {
		case err != nil && !spent && (!behind || tr.ctx.Err() != nil):
			return view, err // if it was catching up, the error may have come from a branch that is gone
		case ground && view.count > 0:
			whole := *view
			whole.complete = true
			return &whole, nil
		case want > 0 && view.Len() >= want:
			return view, nil
		case !spent && tr.quota != noQuota:
			tr.quota *= 2
		case !spent:
		case tr.quota == noQuota && fair:
			tr.round = round{fuel, ample - fuel, firstQuota}
			fair = want > 0 || ground // otherwise once is enough, to have something to show at a limit
		default:
			fuel *= 4
			tr.round = round{fuel, ample - fuel, noQuota}
		}
	}
}

// spend pays for one step, and now and then looks at the limits.
func (tr *tree) spend() error {
	if tr.fuel--; tr.fuel&0xff != 0 && tr.fuel > 0 {
		return nil
	}
	return tr.checkLimits()
}

func (tr *tree) checkLimits() error {
	switch {
	case tr.ctx.Err() != nil:
		return tr.ctx.Err()
	case tr.size() > tr.Memory || tr.room < 0 || tr.heap.grewBy(max(tr.Memory, minHeapGrowth)):
		return errMemory
	case tr.fuel > 0:
	case tr.reserve <= 0 || tr.sound():
		return errSpent
	default:
		tr.fuel, tr.reserve = tr.reserve, 0
	}
	return nil
}
