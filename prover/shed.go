package prover

import (
	"slices"
	"weak"
)

// Each lane keeps to a budget of its own, and knows nothing of the rest of the process.
// This file lets a program that is short of memory take back what all of them keep.

// Shed lets go of all that the context's family keeps only to save work: the goals in each lane
// that is not busy, and the clauses that only unreachable contexts have. It changes no answer.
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
	if tr == nil {
		return
	}
	select {
	case tr.turn <- struct{}{}:
		tr.evictAll()
		tr.inner.shed()
		<-tr.turn
	default:
	}
}

// enrol notes the tree of a lane, without keeping it alive.
func (f *family) enrol(tr *tree) *tree {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.lanes = append(slices.DeleteFunc(f.lanes, func(lane weak.Pointer[tree]) bool { return lane.Value() == nil }), weak.Make(tr))
	return tr
}
