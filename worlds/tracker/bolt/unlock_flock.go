//go:build linux || darwin || dragonfly || freebsd || netbsd || openbsd

package bolt

import (
	"os"
	"syscall"
)

// unlock gives up bbolt's lock on a file.
func unlock(file *os.File) {
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_UN) // at worst it lasts as long as the process
}
