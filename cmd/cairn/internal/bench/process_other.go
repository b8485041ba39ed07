//go:build !unix

package main

import (
	"os"
	"os/exec"
)

// Without process groups only the shell itself is killed, and its memory is unknown.

func isolate(*exec.Cmd) {}

func peakMemory(*os.ProcessState) int64 { return 0 }
