//go:build !(linux || darwin || dragonfly || freebsd || netbsd || openbsd)

package bolt

import "os"

// unlock has nothing to do where bbolt's lock ends with the closing of the file.
func unlock(*os.File) {}
