package prover

import (
	"iter"
	"math/bits"
	"slices"
)

// A hashSet finds values by a hash that its user supplies, and leaves it to the user to tell apart those
// that collide. Terms cannot be map keys, and a search here needs no key to be built at all. Unlike a
// [term.Index], it can drop values. Its order of iteration is repeatable.
type hashSet[T comparable] struct {
	slots []hashSlot[T] // their number is a power of two, they are probed linearly, and the zero T marks a free one
	count int
}

type hashSlot[T comparable] struct {
	hash  uint32
	value T
}

// find returns the value with the given hash that the test accepts, or the zero T.
func (s *hashSet[T]) find(hash uint64, accept func(T) bool) (none T) {
	if s.count == 0 {
		return none
	}
	mask := uint64(len(s.slots) - 1)
	for i := hash & mask; s.slots[i].value != none; i = (i + 1) & mask {
		if slot := s.slots[i]; slot.hash == uint32(hash) && accept(slot.value) {
			return slot.value
		}
	}
	return none
}

func (s *hashSet[T]) add(hash uint64, value T) {
	s.count++
	if 4*s.count > 3*len(s.slots) {
		s.resize(max(4, 2*len(s.slots)))
	}
	s.place(hashSlot[T]{uint32(hash), value})
}

// reserve makes room in an empty set.
func (s *hashSet[T]) reserve(count int) {
	if size := 2 << bits.Len(uint(count)); size > len(s.slots) {
		s.resize(size)
	}
}

func (s *hashSet[T]) place(slot hashSlot[T]) {
	var none T
	mask := uint32(len(s.slots) - 1)
	i := slot.hash & mask
	for s.slots[i].value != none {
		i = (i + 1) & mask
	}
	s.slots[i] = slot
}

func (s *hashSet[T]) resize(size int) {
	var none T
	old := s.slots
	s.slots = make([]hashSlot[T], size)
	for _, slot := range old {
		if slot.value != none {
			s.place(slot)
		}
	}
}

func (s *hashSet[T]) all() iter.Seq[T] {
	return func(yield func(T) bool) {
		var none T
		for _, slot := range s.slots {
			if slot.value != none && !yield(slot.value) {
				return
			}
		}
	}
}

// retain removes the values that keep rejects.
func (s *hashSet[T]) retain(keep func(T) bool) {
	s.rewrite(func(value T) (kept T) {
		if keep(value) {
			return value
		}
		return kept
	})
}

// rewrite replaces each value by one with the same hash, or removes it if that is the zero T.
// It starts from a free slot, across which no search has gone, and so needs no second table.
func (s *hashSet[T]) rewrite(replace func(T) T) {
	var none T
	start := slices.IndexFunc(s.slots, func(slot hashSlot[T]) bool { return slot.value == none })
	for i := range s.slots {
		at := &s.slots[(start+i)&(len(s.slots)-1)]
		if at.value == none {
			continue
		}
		slot := hashSlot[T]{at.hash, replace(at.value)}
		*at = (hashSlot[T]{})
		if slot.value == none {
			s.count--
		} else {
			s.place(slot)
		}
	}
	size := len(s.slots)
	for size > 16*(s.count+1) {
		size /= 2
	}
	if size < len(s.slots) {
		s.resize(size)
	}
}
