package prover

import "runtime/metrics"

// A heapWatch catches what the estimate of the tree's size misses: a runaway that
// grows few nodes, but ever larger terms. It sees the whole process, so it is lenient.
type heapWatch struct {
	checks int
	base   int64
}

const minHeapGrowth = 256 << 20

func (h *heapWatch) grewBy(limit int64) bool {
	if h.checks++; h.checks < 4 {
		return false
	}
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := int64(sample[0].Value.Uint64())
	if h.checks == 4 || live < h.base {
		h.base = live
	}
	return live-h.base > limit+limit/2
}
