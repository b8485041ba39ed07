package prover

import (
	"context"
	"fmt"
	"slices"
	"weak"

	"github.com/cairn/cairn/prover/sld"
)

// This file decides on which tree a goal is proved, and waits for a turn there.
//
// A tree has one focus, so goals that must not wait for each other need a tree each.
// The Go context of a goal carries the choice, which lets it pass through any caller.

// A Lane is a second tree for a family. Goals in different lanes run side by side, and share
// their contexts but none of their work. Each lane may take all of [Config.Memory].
type Lane struct{ tree *tree }

// NewLane returns a lane, with an empty tree, for the context's family.
func (c *Context) NewLane() Lane {
	f, tr := c.family, newTree(c.family, new(lruClock))
	f.mu.Lock()
	defer f.mu.Unlock()
	f.lanes = slices.DeleteFunc(f.lanes, func(lane weak.Pointer[tree]) bool { return lane.Value() == nil })
	f.lanes = append(f.lanes, weak.Make(tr))
	return Lane{tr}
}

// Enter returns a Go context under which the family's goals are proved in the lane.
func (l Lane) Enter(ctx context.Context) context.Context {
	return context.WithValue(ctx, treeKey{l.tree.family}, l.tree)
}

type treeKey struct{ family *family }

func (f *family) treeFor(ctx context.Context) *tree {
	if tr, ok := ctx.Value(treeKey{f}).(*tree); ok {
		return tr
	}
	return f.tree
}

// innerContext returns the Go context of an opaque step. The demo calls that it makes
// need a focus of their own, so there is one tree for each level of meta-reasoning.
func (tr *tree) innerContext() context.Context {
	if tr.inner == nil {
		tr.inner = newTree(tr.family, tr.lruClock)
		tr.inner.level = tr.level + 1
	}
	return Lane{tr.inner}.Enter(tr.ctx)
}

// maxLevels bounds the nesting of demo within demo.
const maxLevels = 200

func (tr *tree) acquire(ctx context.Context) error {
	if tr.level > maxLevels {
		return fmt.Errorf("%w: demo is nested more than %d deep", sld.ErrLimit, maxLevels)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if !tr.lock.TryAcquire(1) { // Acquire would make the context allocate its Done channel
		if err := tr.lock.Acquire(ctx, 1); err != nil {
			return err
		}
	}
	tr.ctx, tr.heap = ctx, heapWatch{}
	return nil
}

func (tr *tree) release() {
	tr.resolutions.Add(tr.work.Resolutions)
	tr.nodes.Add(tr.work.Nodes)
	tr.switches.Add(tr.work.Switches)
	tr.ctx, tr.work, tr.pauseAt = nil, Stats{}, 0
	tr.lock.Release(1)
}

// Shed lets go of all that the context's family keeps only to save work: the goals in each lane
// that is not busy, and the clauses that only unreachable contexts have. It changes no answer.
// Each lane keeps to a budget of its own, so this is how a program that is short of memory takes back what they all keep.
func (c *Context) Shed() {
	f := c.family
	f.mu.Lock()
	lanes := slices.Clone(f.lanes)
	f.clauseLimit, f.contextLimit = 0, 0
	f.reclaim()
	f.mu.Unlock()
	for _, lane := range lanes {
		lane.Value().shed()
	}
}

// shed empties a tree, which may be nil, and those of the levels within it.
func (tr *tree) shed() {
	if tr != nil && tr.lock.TryAcquire(1) {
		tr.evictAll()
		tr.inner.shed()
		tr.lock.Release(1)
	}
}
