//go:build !race

package memory

import (
	"bytes"
	"os"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

// newGauge returns a function that reads the resident size. That allocates nothing,
// since a goroutine that allocates in a full heap is made to wait for the collector.
func newGauge() func() int64 {
	file, err := unix.Open("/proc/self/statm", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return heldByRuntime
	}
	buffer := make([]byte, 128)
	return func() int64 {
		n, _ := unix.Pread(file, buffer, 0)
		_, rest, _ := bytes.Cut(buffer[:max(n, 0)], []byte(" "))
		resident, _, _ := bytes.Cut(rest, []byte(" "))
		pages, err := strconv.ParseInt(string(resident), 10, 64)
		if err != nil {
			return heldByRuntime()
		}
		return pages * int64(os.Getpagesize())
	}
}

// pause sleeps in the kernel. The runtime's own timers can be 10 ms late while the collector has every core.
func pause(d time.Duration) {
	duration := unix.NsecToTimespec(int64(d))
	_ = unix.Nanosleep(&duration, nil) // if a signal cuts it short, the next reading is early
}
