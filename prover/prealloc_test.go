package prover

import "testing"

func TestAPreallocatorHandsOutEachValueOnceAndZero(t *testing.T) {
	const batch = 3
	var s preallocator[int]
	for i := 1; i <= 4*smallTree*batch; i++ {
		v := s.take(batch)
		if *v != 0 {
			t.Fatalf("value %d is the same as value %d", i, *v)
		}
		*v = i
		if ordered, large := s.next != nil, i > smallTree*batch; ordered != large {
			t.Fatalf("after %d values, ordered is %v", i, ordered)
		}
	}
}
