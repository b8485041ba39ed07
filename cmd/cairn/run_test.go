package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

// These are the tests that a script cannot do: they need a signal, a terminal or a broken stream.

func TestInterruptIsUnknown(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("one process cannot interrupt another")
	}
	cmd := exec.CommandContext(t.Context(), "cairn", "query", "family", "write(ready), nl, repeat, fail")
	pipe, err := cmd.StdoutPipe()
	err = errors.Join(err, cmd.Start())
	if err != nil {
		t.Fatal(err)
	}
	output := bufio.NewReader(pipe)
	if line, _ := output.ReadString('\n'); line != "ready\n" {
		t.Fatalf("the program wrote %q", line)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(output)
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != int(unknown) || string(rest) != "unknown: interrupted\n" {
		t.Errorf("got %v and %q", err, rest)
	}
}

func TestASilentInputCanBeInterrupted(t *testing.T) {
	silent, _ := io.Pipe()
	defer silent.Close()
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errInterrupted)
	var out strings.Builder
	if got := newRun(silent, &out, io.Discard).main(ctx, []string{"plan", "-"}); got != unknown || out.String() != "Stopped: interrupted.\n" {
		t.Errorf("got exit code %d and %q", got, &out)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space") }

func TestALostResultIsAnError(t *testing.T) {
	var log strings.Builder
	if got := newRun(nil, fullDisk{}, &log).main(t.Context(), []string{"plan", "sussman"}); got != badInput || !strings.Contains(log.String(), "no space") {
		t.Errorf("got exit code %d and %q", got, &log)
	}
}

func TestColourOnlyAdds(t *testing.T) {
	show := func(colour bool) string {
		var out strings.Builder
		r := newRun(nil, &out, io.Discard)
		r.out.Colour = colour
		r.main(t.Context(), []string{"plan", "sussman"})
		return out.String()
	}
	plain, painted := show(false), show(true)
	bare := strings.NewReplacer("\x1b[1m", "", "\x1b[1;32m", "", "\x1b[0m", "").Replace(painted)
	if strings.Contains(plain, "\x1b") || painted == plain || bare != plain {
		t.Errorf("without colour:\n%q\nwith it:\n%q", plain, painted)
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{
		"4GiB": 4 << 30, "4g": 4 << 30, "4 GB": 4e9, "1.5MiB": 3 << 19, "2000000": 2e6,
		"": 0, "4": 0, "-1G": 0, "1.2.3G": 0, "99999999T": 0,
	} {
		if got, err := parseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("parseSize(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestThePageIsWrittenAfterTheReaderHasGone(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.html")
	read, write, err := os.Pipe()
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no SIGPIPE")
	}
	defer write.Close()
	read.Close()
	var log strings.Builder
	cmd := exec.CommandContext(t.Context(), "cairn", "tree", "sussman", "clear(X)", "--format", "json", "--html", page)
	cmd.Stdout, cmd.Stderr = write, &log
	err = cmd.Run()
	if _, missing := os.Stat(page); err != nil || missing != nil || log.Len() > 0 {
		t.Errorf("got %v, %v and %q", err, missing, &log)
	}
}

func TestThePageDoesNotReplaceStandardInput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scenario")
	if err := os.WriteFile(path, []byte("world: sussman"), 0o666); err != nil {
		t.Fatal(err)
	}
	stdin, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer stdin.Close()
	var log strings.Builder
	if got := newRun(stdin, io.Discard, &log).main(t.Context(), []string{"plan", "-", "--html", path}); got != badInput || !strings.Contains(log.String(), "overwrite") {
		t.Errorf("got exit code %d and %q", got, &log)
	}
}

func TestVersions(t *testing.T) {
	built := func(recorded string) string {
		return version(&debug.BuildInfo{Main: debug.Module{Version: recorded}}, true)
	}
	if got := []string{built("v1.2.0"), built(""), version(nil, false)}; !slices.Equal(got, []string{"v1.2.0", "(devel)", "(devel)"}) {
		t.Errorf("got %q", got)
	}
}
