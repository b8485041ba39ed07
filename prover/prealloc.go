package prover

// A preallocator hands out new values. The first touch of fresh memory can cost more than growing
// a node in it, so once a tree has taken many, the next ones are made on another core.
type preallocator[T any] struct {
	taken int
	ready []*T
	next  chan []*T // it delivers the next batch, and is nil until the first is ordered
}

// smallTree is how many batches' worth of values a tree allocates by itself, before it starts a goroutine.
const smallTree = 16

// take returns a zero value. A batch is the fewest that are worth a goroutine.
func (s *preallocator[T]) take(batch int) *T {
	s.taken++
	if s.taken <= smallTree*batch {
		return new(T)
	}
	if s.next == nil {
		s.order(batch)
	}
	if len(s.ready) == 0 {
		s.ready = <-s.next
		s.order(batch)
	}
	return pop(&s.ready)
}

// order starts on the next batch. The goroutine ends whether or not the batch is ever taken.
func (s *preallocator[T]) order(batch int) {
	next := make(chan []*T, 1)
	s.next = next
	go func() {
		var zero T
		made := make([]*T, batch)
		for i := batch - 1; i >= 0; i-- { // the last is taken first, so they are used in the order of their making
			made[i] = new(T)
			*made[i] = zero // this write makes the system map the page now
		}
		next <- made
	}()
}
