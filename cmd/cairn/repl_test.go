package main

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	terminal "golang.org/x/term"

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
		if s.task, err = s.begin(t.Context(), "sussman"); err != nil {
			t.Fatal(err)
		}
		s.trail, s.names = []moment{{theory: s.task.Start}}, map[string]meta.Theory{startName: s.task.Start}
		k := keyboard{repl: s, editor: terminal.NewTerminal(&console{keys: iotest.DataErrReader(strings.NewReader(keys)), screen: s.out}, "")}
		k.editor.AutoCompleteCallback = k.onKey
		var got []string
		for line, err := k.editor.ReadLine(); !errors.Is(err, io.EOF); line, err = k.editor.ReadLine() {
			got = append(got, line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", keys, got, want)
		}
	}
}
