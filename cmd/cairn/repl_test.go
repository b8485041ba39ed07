package main

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
)

func TestEditingAndCompletion(t *testing.T) {
	const up, left, home, ctrlC = "\x1b[A", "\x1b[D", "\x1b[1~", "\x03"
	for keys, want := range map[string][]string{
		"ab\tX, t\t)\r":                   {"above(X, table)"},
		"do \tc, a, b)\r":                 {"do move(c, a, b)"},
		"sw\tst\t\r":                      {"switch start"},
		"why \\+ cle\t\r":                 {`why \+ clear(`},
		"d\t\r":                           {"d"},
		"zz\t\r":                          {"zz"},
		"cle)" + left + "\ta\r":           {"clear(a)"},
		"n(a, b)" + home + "o\r":          {"on(a, b)"},
		"slip" + left + ctrlC + "undo\r":  {"undo"},
		"one\rtwo\r" + up + up + " too\r": {"one", "two", "one too"},
	} {
		s := &repl{run: newRun(nil, io.Discard, io.Discard)}
		var err error
		s.task, err = s.begin(t.Context(), "sussman")
		if err != nil {
			t.Fatal(err)
		}
		s.undoStack, s.names = []moment{{theory: s.task.Start}}, map[string]meta.Theory{startName: s.task.Start}
		editor := screen.NewEditor(iotest.DataErrReader(strings.NewReader(keys)), s.out, s.complete)
		var got []string
		for line, err := editor.ReadLine(""); !errors.Is(err, io.EOF); line, err = editor.ReadLine("") {
			got = append(got, line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", keys, got, want)
		}
	}
}
