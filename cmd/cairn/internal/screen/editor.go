package screen

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/cairn/cairn/worlds/words"
)

// An Editor reads lines as they are typed, with editing, history and completion.
type Editor struct {
	keys     io.Reader
	screen   *Stream
	lines    *term.Terminal
	complete Completer
}

// A Completer is given a line up to the cursor. It returns the unfinished
// word at the end of that, and the words that could stand in its place.
type Completer func(line string) (typed string, choices []string)

// NewEditor returns an editor that reads keys, and shows their effect on a screen.
func NewEditor(keys io.Reader, screen *Stream, complete Completer) *Editor {
	e := &Editor{keys: keys, screen: screen, complete: complete}
	e.lines = term.NewTerminal(&console{Editor: e}, "")
	e.lines.AutoCompleteCallback = e.onKey
	return e
}

// IsKeyboard reports whether an input is a terminal.
func IsKeyboard(input io.Reader) bool {
	file, ok := input.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Raw has the terminal pass on each key as it comes, Ctrl-C included, until restore is called.
func (e *Editor) Raw() (restore func() error, err error) {
	file, ok := e.keys.(*os.File)
	if !ok {
		return nil, errors.ErrUnsupported
	}
	fd := int(file.Fd())
	cooked, err := term.MakeRaw(fd)
	if width, height, err := term.GetSize(fd); err == nil && width > 0 {
		_ = e.lines.SetSize(width, height) // a failure to write shows in the next flush
	}
	return func() error { return term.Restore(fd, cooked) }, err
}

// ReadLine shows a prompt, and returns what is typed after it. Ctrl-D is [io.EOF].
func (e *Editor) ReadLine(prompt string) (string, error) {
	e.lines.SetPrompt(e.screen.Paint(Bold, prompt))
	return e.lines.ReadLine()
}

// onKey answers Tab. It completes the word before the cursor as far as it can, or else lists the ways to go on.
func (e *Editor) onKey(line string, cursor int, key rune) (string, int, bool) {
	if key != '\t' {
		return "", 0, false
	}
	typed, choices := e.complete(line[:cursor])
	choices = slices.DeleteFunc(choices, func(word string) bool { return !strings.HasPrefix(word, typed) })
	choices = slices.Compact(slices.Sorted(slices.Values(choices)))
	if len(choices) == 0 {
		return line, cursor, true
	}
	shared := []rune(choices[0])
	for !strings.HasPrefix(choices[len(choices)-1], string(shared)) {
		shared = shared[:len(shared)-1]
	}
	more := string(shared)[len(typed):]
	if more == "" && len(choices) > 1 {
		const most = 40
		if len(choices) > most {
			choices = append(choices[:most], fmt.Sprint("and ", len(choices)-most, " more"))
		}
		fmt.Fprintln(e.lines, words.Printable(strings.Join(choices, "  ")))
	}
	return line[:cursor] + more + line[cursor:], cursor + len(more), true
}

// A console joins an editor's keys and its screen, as the term package wants them.
type console struct {
	*Editor
	pending []byte
}

func (c *console) Write(p []byte) (int, error) {
	n, _ := c.screen.Write(p) // Flush has the same error
	return n, c.screen.Flush()
}

// Read gives some keys the meaning that they have in a shell. Left to the term
// package, Ctrl-C would end the input, and Home and End would not work everywhere.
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
