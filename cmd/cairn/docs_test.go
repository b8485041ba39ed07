package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
)

// This file runs the manual. In a ```console block, a line that starts with "$ " is a
// command and the lines below it are all that a terminal would show. There, a line
// "..." stands for any lines, and "..." inside a line for any text. The commands of a
// page share one folder, and a block that opens as ```yaml title="NAME" is a file in it.

var (
	fence = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	title = regexp.MustCompile(`title="([^"]+)"`)
	// A command may go on after a backslash.
	prompt = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
	// Other commands, such as those that run tests or benchmarks, are only shown.
	runnable = regexp.MustCompile(`^(cairn|echo|printf|cat)\b`)
	// No "..." excuses a crash.
	crash = regexp.MustCompile(`(?m)^(panic|fatal error): `)
)

func TestDocs(t *testing.T) {
	needShell(t)
	pages, _ := filepath.Glob("../../docs/*.md")
	readme, _ := filepath.Glob("../../README.md")
	pages = append(readme, pages...)
	if len(pages) == 0 {
		t.Fatal("there is no manual")
	}
	for _, page := range pages {
		t.Run(stem(filepath.Base(page)), func(t *testing.T) {
			t.Parallel()
			text, err := syntax.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			s := reader{T: t, folder: t.TempDir()}
			for _, block := range fence.FindAllStringSubmatch(text, -1) {
				if name := title.FindStringSubmatch(block[1]); name != nil {
					s.save(name[1], block[2])
				} else if strings.TrimSpace(block[1]) == "console" {
					s.play(block[2])
				}
			}
		})
	}
}

func needShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the commands need a shell")
	}
}

// A reader tries what one page shows.
type reader struct {
	*testing.T
	folder string
	exit   int // of the last command
}

func (s *reader) save(name, text string) {
	path := filepath.Join(s.folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		s.Fatal(err)
	}
}

func (s *reader) play(block string) {
	outputs := prompt.Split(block, -1)
	for i, command := range prompt.FindAllStringSubmatch(block, -1) {
		line := strings.ReplaceAll(command[1], "go run ./cmd/cairn ", "cairn ")
		if !runnable.MatchString(line) {
			continue
		}
		if got, want := s.run(line), outputs[i+1]; !matches(want, got) || crash.MatchString(got) {
			s.Errorf("$ %s\n%s\nbut the page shows:\n%s", line, got, want)
		}
	}
}

func (s *reader) run(line string) string {
	cmd := exec.CommandContext(s.Context(), "sh", "-c", fmt.Sprintf("(exit %d); %s", s.exit, line))
	cmd.Dir = s.folder
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		s.Fatal(err)
	}
	s.exit = cmd.ProcessState.ExitCode()
	return string(output)
}

// matches reports whether some output is as shown, but for blank lines at the end.
func matches(shown, output string) bool {
	tidy := func(text string) string {
		text = strings.TrimRight(text, "\n")
		if text == "" {
			return ""
		}
		return text + "\n"
	}
	var pattern strings.Builder
	for line := range strings.Lines(tidy(shown)) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`))
		}
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(tidy(output))
}

func TestMatches(t *testing.T) {
	for _, c := range []struct {
		shown, output string
		want          bool
	}{
		{"a\n\n", "a\n", true},
		{"a\n", "a\nb\n", false},
		{"", "a\n", false},
		{"a.\n", "ab\n", false},
		{"a\n...\nd\n", "a\nb\nc\nd\n", true},
		{"a\n...\nd\n", "a\nd\n", true},
		{"a\n...\nd\n", "a\nb\n", false},
		{"took ... s\n", "took 0.1 s\n", true},
		{"took ... s\n", "took 1\n2 s\n", false},
	} {
		if got := matches(c.shown, c.output); got != c.want {
			t.Errorf("matches(%q, %q) = %v", c.shown, c.output, got)
		}
	}
}
