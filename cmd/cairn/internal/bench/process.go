package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A process is what came of running a command line.
type process struct {
	exit    int
	killed  bool // at the time limit
	elapsed time.Duration
	peak    int64  // the most bytes that it or any of its children had resident, or 0 if unknown
	output  string // standard output and standard error
}

// shell runs a command line in a folder, and leaves none of its processes behind.
// It is an error only if the line cannot be run at all.
func shell(ctx context.Context, folder, line string, limit time.Duration) (process, error) {
	// A file and not a pipe, so that reading it takes no time from what is being measured.
	log, err := os.CreateTemp(folder, "output")
	if err != nil {
		return process{}, err
	}
	defer log.Close()
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := exec.CommandContext(limited, "sh", "-c", line)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, log, log
	isolate(cmd)
	started := time.Now()
	err = cmd.Run()
	p := process{elapsed: time.Since(started), killed: limited.Err() != nil}
	if cmd.ProcessState == nil {
		return p, err
	}
	_ = cmd.Cancel() // for what it left in the background, which is usually nothing
	output, err := os.ReadFile(log.Name())
	p.exit, p.peak, p.output = cmd.ProcessState.ExitCode(), peakMemory(cmd.ProcessState), string(output)
	if notExecutable, notFound := 126, 127; p.exit == notExecutable || p.exit == notFound {
		return p, fmt.Errorf("%s (commands run in a temporary folder, so give full paths)", p.lastLine())
	}
	return p, errors.Join(err, context.Cause(ctx))
}

// lastLine returns the last line of the output.
func (p process) lastLine() string {
	output := strings.TrimSpace(p.output)
	return output[strings.LastIndexByte(output, '\n')+1:]
}

// quote makes a text one word of a command line.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// findCairn returns the full path of the given command or, if none is given, builds this module's into a folder.
func findCairn(ctx context.Context, given, folder string) (string, error) {
	if given != "" {
		path, err := exec.LookPath(given)
		if err != nil {
			return "", err
		}
		return filepath.Abs(path)
	}
	path := filepath.Join(folder, "cairn")
	output, err := exec.CommandContext(ctx, "go", "build", "-o", path, "github.com/cairn/cairn/cmd/cairn").CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("cannot build cairn, so run this in its checkout or give --cairn: %w\n%s", err, output)
	}
	return path, nil
}
