package prover

import (
	"context"
	"fmt"
	"sync/atomic"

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
func (c *Context) NewLane() Lane { return Lane{c.family.enrol(newTree(c.family, new(calendar)))} }

// Enter returns a Go context under which the family's goals are proved in the lane.
func (l Lane) Enter(ctx context.Context) context.Context {
	return context.WithValue(ctx, treeKey{l.tree.family}, l.tree)
}

type treeKey struct{ family *family }

// A calendar is the clock by which a lane's goals are evicted. It also tells the lane's views from others.
type calendar struct{ asks atomic.Uint64 }

func (f *family) treeFor(ctx context.Context) *tree {
	if tr, ok := ctx.Value(treeKey{f}).(*tree); ok {
		return tr
	}
	return f.tree
}

// within returns the Go context of an opaque step. The demo calls that it makes
// need a focus of their own, so there is one tree for each level of meta-reasoning.
func (tr *tree) within() context.Context {
	if tr.inner == nil {
		tr.inner = newTree(tr.family, tr.calendar)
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
	tr.ctx, tr.work, tr.pauseAt = nil, Stats{}, 0
	<-tr.turn
}
