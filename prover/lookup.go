package prover

import (
	"sync"
	"sync/atomic"

	"github.com/cairn/cairn/prover/term"
)

// views holds a context's views by goal and lane. It is a hash table apart from [hashset.Set] because it is read without a lock.
type views struct {
	slots             atomic.Pointer[[]atomic.Pointer[View]]
	mu                sync.Mutex
	count, unrecorded int // how many views there are, and how many of them come from direct proofs
}

func (vs *views) find(goal term.Term, clock *lruClock) *View {
	p := vs.slots.Load()
	if p == nil {
		return nil
	}
	slots := *p
	for i, mask := term.Hash(goal), uint64(len(slots)-1); ; i++ {
		if v := slots[i&mask].Load(); v == nil || v.usage.clock == clock && (v.goal == goal || term.Equal(v.goal, goal)) {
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
	if p := vs.slots.Load(); p == nil || 2*vs.count >= len(*p) || vs.unrecorded >= maxUnrecorded {
		vs.rebuild(max(8, 4*vs.count))
	}
	vs.place(*vs.slots.Load(), v)
}

// dropEvicted removes the views of the goals that have been evicted.
func (vs *views) dropEvicted() {
	vs.mu.Lock()
	defer vs.mu.Unlock()
	p := vs.slots.Load()
	for i := 0; p != nil && i < len(*p); i++ {
		if v := (*p)[i].Load(); v != nil && v.usage.evicted.Load() {
			vs.rebuild(len(*p))
			return
		}
	}
}

func (vs *views) rebuild(size int) {
	slots := make([]atomic.Pointer[View], size)
	keepUnrecorded := vs.unrecorded < maxUnrecorded
	vs.count, vs.unrecorded = 0, 0
	if old := vs.slots.Load(); old != nil {
		for i := range *old {
			if v := (*old)[i].Load(); v != nil && !v.usage.evicted.Load() && (keepUnrecorded || !v.usage.unrecorded) {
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
	if v.usage.unrecorded {
		vs.unrecorded++
	}
}
