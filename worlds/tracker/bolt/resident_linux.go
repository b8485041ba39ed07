package bolt

import "syscall"

// dropPages takes the pages of a file's memory map out of the process. They stay in the system's cache, and come back when they are read.
func dropPages(address uintptr, size int64) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, address, uintptr(size), syscall.MADV_DONTNEED) // it is only advice
}
