//go:build !linux || race

package memory

import "time"

// newGauge returns a function that estimates the resident size. It leaves out the race detector's own memory.
func newGauge() func() int64 { return heldByRuntime }

func pause(d time.Duration) { time.Sleep(d) }
