package prover

import (
	"cmp"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/cairn/cairn/prover/term"
)

// views holds a context's views by goal and lane. It is a hash table apart from [hashset.Set] because it is read without a lock.
type views struct {
	// few has the first views, which for most contexts are all, and more has the rest.
	few  [3]atomic.Pointer[View]
	more atomic.Pointer[viewTable]
	mu   sync.Mutex
}

type viewTable struct {
	slots             []atomic.Pointer[View]
	count, unrecorded int // how many views there are, and how many of them come from direct proofs
}

func (v *View) isOf(goal term.Term, clock *lruClock) bool {
	return v.usage.clock == clock && (v.goal == goal || term.Hash(v.goal) == term.Hash(goal) && term.Equal(v.goal, goal))
}

func (vs *views) find(goal term.Term, clock *lruClock) *View {
	for i := range vs.few {
		if v := vs.few[i].Load(); v != nil && v.isOf(goal, clock) {
			return v
		}
	}
	t := vs.more.Load()
	if t == nil {
		return nil
	}
	for i, mask := term.Hash(goal), uint64(len(t.slots)-1); ; i++ {
		if v := t.slots[i&mask].Load(); v == nil || v.isOf(goal, clock) {
			return v
		}
	}
}

// maxUnrecorded is how many views of direct proofs a context keeps. Then it lets go of them all.
const maxUnrecorded = 1024

// add keeps a view if it is complete.
func (vs *views) add(v *View) {
	if !v.complete || v.usage.evicted.Load() {
		return
	}
	vs.mu.Lock()
	defer vs.mu.Unlock()
	if vs.find(v.goal, v.usage.clock) != nil {
		return
	}
	for i := range vs.few {
		if vs.few[i].CompareAndSwap(nil, v) {
			return
		}
	}
	t := vs.more.Load()
	if t == nil || 2*t.count >= len(t.slots) || t.unrecorded >= maxUnrecorded {
		t = vs.rebuild(cmp.Or(t, &viewTable{}))
	}
	t.place(v)
}

// dropEvicted removes the views of the goals that have been evicted.
func (vs *views) dropEvicted() {
	vs.mu.Lock()
	defer vs.mu.Unlock()
	for i := range vs.few {
		if vs.few[i].Load().isEvicted() {
			vs.few[i].Store(nil)
		}
	}
	t := vs.more.Load()
	for i := 0; t != nil && i < len(t.slots); i++ {
		if t.slots[i].Load().isEvicted() {
			vs.rebuild(t)
			return
		}
	}
}

func (v *View) isEvicted() bool { return v != nil && v.usage.evicted.Load() }

// rebuild replaces the table by one that has room, and only the views that are to stay.
func (vs *views) rebuild(old *viewTable) *viewTable {
	t := &viewTable{slots: make([]atomic.Pointer[View], max(8, 2<<bits.Len(uint(old.count))))}
	for i := range old.slots {
		if v := old.slots[i].Load(); v != nil && !v.isEvicted() && (old.unrecorded < maxUnrecorded || !v.usage.unrecorded) {
			t.place(v)
		}
	}
	vs.more.Store(t)
	return t
}

func (t *viewTable) place(v *View) {
	i, mask := term.Hash(v.goal), uint64(len(t.slots)-1)
	for !t.slots[i&mask].CompareAndSwap(nil, v) {
		i++
	}
	t.count++
	if v.usage.unrecorded {
		t.unrecorded++
	}
}
