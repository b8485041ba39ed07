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

	terminal "golang.org/x/term"

	"github.com/cairn/cairn/prover/term"
)

// This file is the REPL at a terminal: line editing, history and completion. The
// terminal is raw only while a line is typed, so Ctrl-C during its work is a signal as usual.

type keyboard struct {
	*repl
	fd     int
	editor *terminal.Terminal
}

// newKeyboard reports false unless someone is typing at a terminal. From then on Ctrl-C ends a line's work, and not the run.
func newKeyboard(s *repl) (*keyboard, bool) {
	file, ok := s.stdin.(*os.File)
	if !ok || !terminal.IsTerminal(int(file.Fd())) || !s.out.terminal {
		return nil, false
	}
	k := &keyboard{repl: s, fd: int(file.Fd())}
	k.editor = terminal.NewTerminal(&console{keys: file, screen: s.out}, "")
	k.editor.AutoCompleteCallback = k.onKey
	s.interrupts = make(chan os.Signal, 1)
	signal.Reset(os.Interrupt)
	signal.Notify(s.interrupts, os.Interrupt)
	return k, true
}

func (k *keyboard) readLine(ctx context.Context, prompt string) (string, error) {
	cooked, err := terminal.MakeRaw(k.fd)
	if err != nil {
		return "", err
	}
	if width, height, err := terminal.GetSize(k.fd); err == nil && width > 0 {
		_ = k.editor.SetSize(width, height) // a failure to write shows in the next flush
	}
	k.editor.SetPrompt(k.out.paint(bold, prompt))
	line, err := await(ctx, 0, k.editor.ReadLine)
	if unrestored := terminal.Restore(k.fd, cooked); unrestored != nil {
		return "", unrestored
	}
	if errors.Is(err, io.EOF) {
		fmt.Fprintln(k.out)
	}
	select {
	case <-k.interrupts: // it came too late for the line before, and was not meant for this one
	default:
	}
	return line, err
}

// A console joins the keys and the screen for the editor.
type console struct {
	keys    io.Reader
	screen  *stream
	pending []byte
}

func (c *console) Write(p []byte) (int, error) {
	n, _ := c.screen.Write(p) // Flush has the same error
	return n, c.screen.Flush()
}

// Read gives some keys the meaning that they have in a shell. Left to the
// editor, Ctrl-C would end the input, and Home and End would not work everywhere.
func (c *console) Read(p []byte) (int, error) {
	const home, end, interrupt, eraseToStart = "\x01", "\x05", "\x03", "\x15"
	if len(c.pending) == 0 {
		n, err := c.keys.Read(p)
		if n == 0 {
			return 0, err
		}
		keys := strings.NewReplacer(interrupt, end+eraseToStart, "\x1b[1~", home, "\x1bOH", home, "\x1b[4~", end, "\x1bOF", end)
		c.pending = []byte(keys.Replace(string(p[:n])))
	}
	n := copy(p, c.pending)
	c.pending = c.pending[n:]
	return n, nil
}

// onKey completes the word before the cursor as far as it can, or else lists the ways to go on.
func (k *keyboard) onKey(line string, cursor int, key rune) (string, int, bool) {
	if key != '\t' {
		return "", 0, false
	}
	more, candidates := k.complete(line[:cursor])
	if more == "" && len(candidates) > 1 {
		const most = 40
		if len(candidates) > most {
			candidates = append(candidates[:most], fmt.Sprint("and ", len(candidates)-most, " more"))
		}
		fmt.Fprintln(k.editor, printable(strings.Join(candidates, "  ")))
	}
	return line[:cursor] + more + line[cursor:], cursor + len(more), true
}

// complete returns the words that could end a line so far, and what they all add to it.
func (s *repl) complete(line string) (more string, candidates []string) {
	before := strings.TrimRightFunc(line, func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) })
	prefix := line[len(before):]
	candidates = slices.DeleteFunc(s.vocabulary(before), func(word string) bool { return !strings.HasPrefix(word, prefix) })
	slices.Sort(candidates)
	if candidates = slices.Compact(candidates); len(candidates) == 0 {
		return "", nil
	}
	shared := []rune(candidates[0])
	for !strings.HasPrefix(candidates[len(candidates)-1], string(shared)) {
		shared = shared[:len(shared)-1]
	}
	return string(shared)[len(prefix):], candidates
}

// vocabulary returns the words that can come after the start of a line.
func (s *repl) vocabulary(before string) (words []string) {
	typed := append(strings.Fields(before), "")
	if typed[0] == "switch" || typed[0] == "diff" {
		return slices.Collect(maps.Keys(s.names))
	}
	if typed[0] == "" {
		words = each(verbs(), func(v verb) string { return strings.TrimSuffix(v.name+" "+v.takes, v.takes) })
	}
	inBrackets := strings.Count(before, "(") > strings.Count(before, ")")
	heads := each(s.now().Clauses(), func(clause term.Term) term.Term {
		head, _ := term.HeadAndBody(clause)
		return head
	})
	if typed[0] == "do" && !inBrackets {
		heads = nil
		for _, action := range s.task.Actions {
			heads = append(heads, action.Name)
		}
	}
	for _, head := range heads {
		pred, args, _ := term.Callable(head)
		if name := s.task.Format(pred.Name); !inBrackets && pred.Arity > 0 {
			words = append(words, name+"(")
		} else if !inBrackets {
			words = append(words, name)
		}
		for _, arg := range args {
			if _, isAtom := arg.(term.Atom); isAtom && inBrackets {
				words = append(words, s.task.Format(arg))
			}
		}
	}
	return words
}
