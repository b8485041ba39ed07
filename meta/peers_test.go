package meta_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// The peers of the benchmarks. Each times its own work, so starting up and reading
// are left out as they are for Cairn, and prints a number that shows it did the same job.

// program returns the text of one of the programs that the peers run.
func program(b *testing.B, name string) string {
	b.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", "peers", name))
	if err != nil {
		b.Fatal(err)
	}
	return string(text)
}

// swiProlog times the goal timed/0 of a program, which does so many operations, and then asks check/1.
func swiProlog(b *testing.B, text string, operations, want int) {
	b.Helper()
	const goal = "statistics(cputime, A), timed, statistics(cputime, B), check(N), T is B - A, format('~9f ~d~n', [T, N])"
	race(b, operations, want, "swipl", "-O", "-g", goal, "-t", "halt", temporary(b, "race.pl", text))
}

// clips times the function race of a program on some data, which are so many operations.
func clips(b *testing.B, text, data string, operations, want int) {
	b.Helper()
	text += fmt.Sprintf("(race %q)\n(exit)\n", temporary(b, "data", data))
	race(b, operations, want, "clips", "-f2", temporary(b, "race.clp", text))
}

func race(b *testing.B, operations, want int, peer string, args ...string) {
	b.Helper()
	if _, err := exec.LookPath(peer); err != nil {
		b.Skip(err)
	}
	out, err := exec.CommandContext(b.Context(), peer, args...).Output()
	var seconds float64
	var got int
	if err == nil {
		_, err = fmt.Sscan(string(out), &seconds, &got)
	}
	if err != nil || got != want {
		b.Fatalf("%s printed %q, want a time and %d: %v", peer, out, want, err)
	}
	b.ReportMetric(1e9*seconds/float64(operations), "ns/op")
}

func temporary(b *testing.B, name, text string) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}
