// Package screen is the command's side of a terminal: buffered streams with colour, a
// status line and a line editor. Where there is no terminal, only plain text is written.
package screen

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

// A Stream is standard output or standard error. It is buffered, so that a million
// lines cost few writes, yet nothing waits in the buffer for longer than 20 ms.
// After a write fails all do, and Flush reports it.
type Stream struct {
	Terminal, Colour bool

	mu               sync.Mutex
	target           io.Writer
	buffer           *bufio.Writer
	due              bool // a flush is on its way
	midLine, written atomic.Bool
}

// NewStream returns a stream that has colour if it goes to a terminal, unless NO_COLOR is set.
func NewStream(w io.Writer) *Stream {
	file, ok := w.(*os.File)
	s := &Stream{target: w, buffer: bufio.NewWriterSize(w, 1<<16)}
	s.Terminal = ok && term.IsTerminal(int(file.Fd())) && speaksANSI(file)
	s.Colour = s.Terminal && os.Getenv("NO_COLOR") == ""
	return s
}

func (s *Stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(p) > 0 {
		s.written.Store(true)
		s.midLine.Store(p[len(p)-1] != '\n' && string(p) != eraseLine)
	}
	if !s.due {
		s.due = true
		time.AfterFunc(20*time.Millisecond, func() { _ = s.Flush() }) // the last Flush sees the error too
	}
	return s.buffer.Write(p)
}

// Flush writes what is waiting, and returns the first error that the stream has met.
func (s *Stream) Flush() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.due = false
	return s.buffer.Flush()
}

// Written reports whether the stream has been given anything to write.
func (s *Stream) Written() bool { return s.written.Load() }

// Detach writes what is waiting, and returns the writer below. Whatever is written to the stream from then on is dropped.
func (s *Stream) Detach() io.Writer {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.buffer.Flush() // the writer will fail again for whoever takes it
	s.buffer.Reset(io.Discard)
	return s.target
}

// Line writes a line. It first ends any that a program's own output left open.
func (s *Stream) Line(format string, args ...any) {
	if s.midLine.Load() {
		fmt.Fprintln(s)
	}
	fmt.Fprintf(s, format+"\n", args...)
}

// Say writes some lines in one style.
func (s *Stream) Say(with Style, lines ...string) {
	for _, line := range lines {
		s.Line("%s", s.Paint(with, line))
	}
}

// Section writes a heading, and some lines below it.
func (s *Stream) Section(heading string, lines []string) {
	s.Say(Bold, heading)
	for _, line := range lines {
		s.Line("  %s", line)
	}
	if len(lines) == 0 {
		s.Line("  none")
	}
}

// JSON writes a value as one line.
func (s *Stream) JSON(value any) error { return WriteJSON(s, value) }

// WriteJSON writes a value as one line, with < and > as they are.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// eraseLine is the ANSI sequence that leaves the cursor at the start of an empty line.
const eraseLine = "\r\x1b[K"

// Erase takes back the open line on a terminal, at once.
func (s *Stream) Erase() {
	fmt.Fprint(s, eraseLine)
	_ = s.Flush() // the last Flush sees the error too
}

// A Style is the parameter of an ANSI colour sequence.
type Style string

// Green is for a yes, red for a no, and yellow for what is unknown.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Faint  Style = "2"
	Red    Style = "1;31"
	Green  Style = "1;32"
	Yellow Style = "1;33"
)

// Paint returns a text in a style, or as it is if the stream has no colour.
func (s *Stream) Paint(with Style, text string) string {
	if !s.Colour || with == Plain {
		return text
	}
	return "\x1b[" + string(with) + "m" + text + "\x1b[0m"
}
