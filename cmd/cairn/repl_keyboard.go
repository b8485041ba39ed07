package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"unicode"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
)

// This file is the REPL at a terminal, and the words that Tab completes there. The
// terminal is raw only while a line is typed, so Ctrl-C during its work is a signal as usual.

// keyboard reads lines that someone is typing. From now on Ctrl-C ends a line's work, and not the run.
func (s *repl) keyboard() lineReader {
	editor := screen.NewEditor(s.stdin, s.out, s.complete)
	s.interrupts = make(chan os.Signal, 1)
	signal.Reset(os.Interrupt)
	signal.Notify(s.interrupts, os.Interrupt)
	return func(ctx context.Context, prompt string) (string, error) {
		restore, err := editor.Raw()
		if err != nil {
			return "", err
		}
		line, err := await(ctx, 0, func() (string, error) { return editor.ReadLine(prompt) })
		if unrestored := restore(); unrestored != nil {
			return "", unrestored
		}
		if errors.Is(err, io.EOF) {
			fmt.Fprintln(s.out)
		}
		select {
		case <-s.interrupts: // it came too late for the line before, and was not meant for this one
		default:
		}
		return line, err
	}
}

// complete is the REPL's [screen.Completer].
func (s *repl) complete(line string) (typed string, choices []string) {
	before := strings.TrimRightFunc(line, func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) })
	return line[len(before):], s.vocabulary(before)
}

// vocabulary returns the words that can come after the start of a line.
func (s *repl) vocabulary(before string) (choices []string) {
	typed := append(strings.Fields(before), "")
	if typed[0] == "switch" || typed[0] == "diff" {
		return slices.Collect(maps.Keys(s.names))
	}
	if typed[0] == "" {
		choices = each(verbs(), func(v verb) string { return strings.TrimSuffix(v.name+" "+v.takes, v.takes) })
	}
	inBrackets := strings.Count(before, "(") > strings.Count(before, ")")
	heads := each(s.now().Clauses(), func(clause term.Term) term.Term {
		head, _ := term.HeadAndBody(clause)
		return head
	})
	if typed[0] == "do" && !inBrackets {
		heads = each(s.task.Actions, func(a planner.Action) term.Term { return a.Name })
	}
	for _, head := range heads {
		pred, args, _ := term.Callable(head)
		if name := s.task.Format(pred.Name); !inBrackets && pred.Arity > 0 {
			choices = append(choices, name+"(")
		} else if !inBrackets {
			choices = append(choices, name)
		}
		for _, arg := range args {
			if _, isAtom := arg.(term.Atom); isAtom && inBrackets {
				choices = append(choices, s.task.Format(arg))
			}
		}
	}
	return choices
}
