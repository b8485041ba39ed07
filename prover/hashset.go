package prover

import "iter"

// A hashSet finds values by a hash that its user supplies, and leaves it to the
// user to tell apart those that collide. Terms cannot be map keys, and a search
// here needs no key to be built at all. Its order of iteration is repeatable.
type hashSet[T comparable] struct {
	slots []hashSlot[T] // a power of two, probed linearly; the zero T marks a free slot
	count int
}

type hashSlot[T comparable] struct {
	hash  uint64
	value T
}

// find returns the value with the given hash that the test accepts, or the zero T.
func (s *hashSet[T]) find(hash uint64, accept func(T) bool) (none T) {
	if s.count == 0 {
		return none
	}
	mask := uint64(len(s.slots) - 1)
	for i := hash & mask; s.slots[i].value != none; i = (i + 1) & mask {
		if slot := s.slots[i]; slot.hash == hash && accept(slot.value) {
			return slot.value
		}
	}
	return none
}

func (s *hashSet[T]) add(hash uint64, value T) {
	if s.count++; 4*s.count > 3*len(s.slots) {
		s.rehash(max(2, 2*len(s.slots)))
	}
	s.place(hashSlot[T]{hash, value})
}

func (s *hashSet[T]) place(slot hashSlot[T]) {
	var none T
	mask := uint64(len(s.slots) - 1)
	i := slot.hash & mask
	for s.slots[i].value != none {
		i = (i + 1) & mask
	}
	s.slots[i] = slot
}

func (s *hashSet[T]) rehash(size int) {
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
	var none T
	before := s.count
	for i, slot := range s.slots {
		if slot.value != none && !keep(slot.value) {
			s.slots[i] = hashSlot[T]{}
			s.count--
		}
	}
	if s.count < before {
		size := 2
		for size < 2*s.count {
			size *= 2
		}
		s.rehash(size)
	}
}
