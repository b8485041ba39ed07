package prover

import "runtime/metrics"

// A collectorWatch tells when a garbage collection has just ended. That is the time to look at many weak pointers:
// there is nothing new to see before it, and to look at one while the collector runs keeps its value alive for another cycle.
type collectorWatch struct{ collections uint64 }

// hasRun reports whether a collection has ended since the last call.
func (w *collectorWatch) hasRun() bool {
	before := w.collections
	w.collections = runtimeMetric("/gc/cycles/total:gc-cycles")
	return w.collections != before
}

func runtimeMetric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
