package main

import (
	"errors"
	"flag"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

// TestMain puts this test binary on the path as cairn. One that hangs gives up by
// itself, since killing the shell that started it would leave it running.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"cairn": func() {
		time.AfterFunc(time.Minute, func() { panic("still running after a minute") })
		main()
	}})
}

// TestScripts runs the files in testdata. Beside the usual commands they have
//
//	exits CODE cairn ARGUMENTS
//	shows FILE
//
// The first runs a command that must exit with the code. The second compares standard
// output with a file, in which ... stands for anything, as it does in the docs.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata", UpdateScripts: *update, RequireUniqueNames: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "shows": shows},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE COMMAND ARGUMENTS")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

func shows(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: shows FILE")
	}
	if want := ts.ReadFile(args[0]); !matches(want, ts.ReadFile("stdout")) {
		ts.Fatalf("want:\n%s", want)
	}
}
