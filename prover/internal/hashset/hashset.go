// Package hashset has a set whose user supplies the hashes, and tells apart the values that collide.
// Terms cannot be map keys, and a search here needs no key to be built at all.
package hashset

import (
	"iter"
	"math/bits"
	"slices"
)

// A Set holds values other than the zero T. The zero Set is empty, and its order of iteration is repeatable.
type Set[T comparable] struct {
	slots []Slot[T] // their number is a power of two, they are probed linearly, and the zero T marks a free one
	count int
}

// A Slot is the room for one value.
type Slot[T comparable] struct {
	hash  uint32
	value T
}

// In returns an empty set that starts out in the given room, whose length is a power of two.
func In[T comparable](room []Slot[T]) Set[T] { return Set[T]{slots: room} }

// Len returns the number of values.
func (s *Set[T]) Len() int { return s.count }

// Find returns the value with the given hash that the test accepts, or the zero T.
func (s *Set[T]) Find(hash uint64, accept func(T) bool) (none T) {
	if at := s.Locate(hash, accept); at != nil {
		return *at
	}
	return none
}

// Locate is [Set.Find], but returns where the value is kept, or nil. Until the set next
// changes, the caller may put there another value with the same hash.
func (s *Set[T]) Locate(hash uint64, accept func(T) bool) *T {
	if s.count == 0 {
		return nil
	}
	var none T
	mask := uint64(len(s.slots) - 1)
	for i := hash & mask; s.slots[i].value != none; i = (i + 1) & mask {
		if slot := &s.slots[i]; slot.hash == uint32(hash) && accept(slot.value) {
			return &slot.value
		}
	}
	return nil
}

// First returns the first value that may have the given hash, or the zero T. It is [Set.Find] with no test.
func (s *Set[T]) First(hash uint64) (none T) {
	for i, slots := uint32(hash), s.slots; len(slots) > 0; i++ {
		if slot := slots[int(i)&(len(slots)-1)]; slot.hash == uint32(hash) || slot.value == none {
			return slot.value
		}
	}
	return none
}

// Add adds a value that the set does not have.
func (s *Set[T]) Add(hash uint64, value T) {
	s.count++
	if 4*s.count > 3*len(s.slots) {
		s.resize(max(4, 2*len(s.slots)))
	}
	s.place(Slot[T]{uint32(hash), value})
}

// Reserve makes room in an empty set.
func (s *Set[T]) Reserve(count int) {
	if size := 2 << bits.Len(uint(count)); size > len(s.slots) {
		s.resize(size)
	}
}

func (s *Set[T]) place(slot Slot[T]) {
	var none T
	mask := uint32(len(s.slots) - 1)
	i := slot.hash & mask
	for s.slots[i].value != none {
		i = (i + 1) & mask
	}
	s.slots[i] = slot
}

func (s *Set[T]) resize(size int) {
	var none T
	old := s.slots
	s.slots = make([]Slot[T], size)
	for _, slot := range old {
		if slot.value != none {
			s.place(slot)
		}
	}
}

// All yields the values.
func (s *Set[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		var none T
		for _, slot := range s.slots {
			if slot.value != none && !yield(slot.value) {
				return
			}
		}
	}
}

// Retain removes the values that keep rejects.
func (s *Set[T]) Retain(keep func(T) bool) {
	s.Rewrite(func(value T) (kept T) {
		if keep(value) {
			return value
		}
		return kept
	})
}

// Rewrite replaces each value by one with the same hash, or removes it if that is the zero T.
// It starts from a free slot, across which no search has gone, and so needs no second table.
func (s *Set[T]) Rewrite(replace func(T) T) {
	var none T
	start := slices.IndexFunc(s.slots, func(slot Slot[T]) bool { return slot.value == none })
	for i := range s.slots {
		at := &s.slots[(start+i)&(len(s.slots)-1)]
		if at.value == none {
			continue
		}
		slot := Slot[T]{at.hash, replace(at.value)}
		*at = (Slot[T]{})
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
