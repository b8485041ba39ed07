//go:build !linux

package bolt

// dropPages leaves it to the system to take back the pages of a memory map.
func dropPages(uintptr, int64) {}
