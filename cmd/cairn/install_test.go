package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds"
)

// This file is Cairn away from its checkout: whatever it suggests runs in an empty folder, and another module can use it.

// inEmptyFolder runs a shell's command line, and returns all that it wrote and its exit code.
func inEmptyFolder(t *testing.T, line string) (string, outcome) {
	needShell(t)
	r := reader{T: t, folder: t.TempDir()}
	return r.run(line), outcome(r.exit)
}

// null is JSON's, as the value of a key or in a list.
var null = regexp.MustCompile(`[:,\[]null[,}\]]`)

func TestEveryExampleRunsAsSuggested(t *testing.T) {
	var listed struct{ Examples []example }
	if err := json.Unmarshal([]byte(output(t, "", "cairn", "examples", "--format", "json")), &listed); err != nil || len(listed.Examples) != len(worlds.Examples()) {
		t.Fatalf("%d examples are listed: %v", len(listed.Examples), err)
	}
	list := output(t, "", "cairn", "examples")
	for _, e := range listed.Examples {
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			general := strings.TrimSuffix(e.Command, e.Name) + "NAME"
			if !strings.Contains(list, "\n  "+e.Name+" ") || !strings.Contains(list, e.Command) && !strings.Contains(list, general) {
				t.Errorf("the list does not say how to run it:\n%s", list)
			}
			line := e.Command
			if strings.HasPrefix(line, "cairn repl") {
				line = "echo list | " + line
				if e.Kind != worldKind {
					t.Error("no comment shows a command that runs it")
				}
			} else {
				line += " --format json"
			}
			if got, found := inEmptyFolder(t, line); found != yes || strings.Contains(got, "warning:") || null.MatchString(got) {
				t.Errorf("%s exits %d:\n%s", line, found, got)
			}
		})
	}
}

func TestEveryCommandsHelpHasExamplesThatRun(t *testing.T) {
	for _, command := range newRun(nil, nil, nil).app().Commands {
		t.Run(command.Name, func(t *testing.T) {
			t.Parallel()
			_, examples, _ := strings.Cut(output(t, "", "cairn", command.Name, "--help"), "\nExamples:\n")
			if !strings.Contains(examples, command.Name) {
				t.Errorf("its examples are %q", examples)
			}
			for line := range strings.Lines(examples) {
				if got, found := inEmptyFolder(t, line); found != yes {
					t.Errorf("%s exits %d:\n%s", line, found, got)
				}
			}
		})
	}
}

func TestNoResultHasANull(t *testing.T) {
	for _, line := range []string{
		"echo 'goal: true' | cairn plan -", "echo 'goal: fail' | cairn plan -", "cairn plan hanoi --timeout 1ns",
		"cairn validate sussman -", "echo fly | cairn validate sussman -", "cairn validate sussman - --timeout 1ns --stats",
		"cairn query family fail --why --label", "cairn query family true --why --label", "cairn query family true --why --timeout 1ns",
		"cairn tree family fail", "cairn tree sussman 'above(X, Y)' --after 'move(c, a, table)'", "cairn tree family true --timeout 1ns",
		"echo 'story: [observe: fail]' | cairn story -", "cairn story yale --timeout 1ns",
		"echo 'cnf(a, axiom, p).' | cairn prove -", "echo 'cnf(a, axiom, $false).' | cairn prove -", "cairn prove family true --timeout 1ns",
	} {
		if got, found := inEmptyFolder(t, line+" --format json"); found == badInput || !json.Valid([]byte(got)) || null.MatchString(got) {
			t.Errorf("%s exits %d:\n%s", line, found, got)
		}
	}
}

const robot = `package main

import (
	"context"
	"fmt"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	robot := must(tracker.New(ctx, must(worlds.Load(ctx, "sussman"))))
	state := must(robot.Do(ctx, "move(?, ?, ?)", "c", "a", "b"))
	for answer, err := range state.Demo(ctx, "above(c, X)") {
		fmt.Println(state.Version(), must(answer, err))
	}
}
`

func TestAnotherModuleCanUseTheTracker(t *testing.T) {
	root, err := filepath.Abs("../..")
	requirements, unread := os.ReadFile("../../go.mod")
	sums, alsoUnread := os.ReadFile("../../go.sum")
	if err := errors.Join(err, unread, alsoUnread); err != nil {
		t.Fatal(err)
	}
	// With our own requirements, it needs nothing that is not already here.
	ours, r := strings.TrimSuffix(module, "/"), reader{T: t, folder: t.TempDir()}
	r.save("go.mod", strings.Replace(string(requirements), ours, "robot", 1)+fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", ours, root))
	r.save("go.sum", string(sums))
	r.save("main.go", robot)
	cmd := exec.CommandContext(t.Context(), "go", "run", ".")
	cmd.Dir, cmd.Env = r.folder, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if got, err := cmd.CombinedOutput(); err != nil || string(got) != "1 X = b\n" {
		t.Errorf("got %v:\n%s", err, got)
	}
}
