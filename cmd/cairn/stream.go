package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	terminal "golang.org/x/term"
)

// A stream is standard output or standard error. It is buffered, so that a million
// lines cost few writes, yet nothing waits in the buffer for longer than a blink.
// After a write fails all do, and Flush reports it.
type stream struct {
	terminal, colour bool

	mu      sync.Mutex
	buffer  *bufio.Writer
	due     bool // a flush is on its way
	midLine atomic.Bool
}

func newStream(w io.Writer) *stream {
	file, ok := w.(*os.File)
	s := &stream{buffer: bufio.NewWriterSize(w, 1<<16)}
	s.terminal = ok && terminal.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	s.colour = s.terminal && os.Getenv("NO_COLOR") == ""
	return s
}

func (s *stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(p) > 0 {
		s.midLine.Store(p[len(p)-1] != '\n' && string(p) != eraseLine)
	}
	if !s.due {
		s.due = true
		time.AfterFunc(20*time.Millisecond, func() { _ = s.Flush() }) // the last Flush sees the error too
	}
	return s.buffer.Write(p)
}

// Flush writes what is waiting, and returns the first error that the stream has met.
func (s *stream) Flush() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.due = false
	return s.buffer.Flush()
}

// line writes a line. It first ends any that a program's own output left open.
func (s *stream) line(format string, args ...any) {
	if s.midLine.Load() {
		fmt.Fprintln(s)
	}
	fmt.Fprintf(s, format+"\n", args...)
}

// eraseLine is the ANSI sequence that leaves the cursor at the start of an empty line.
const eraseLine = "\r\x1b[K"

// erase takes back the open line on a terminal, at once.
func (s *stream) erase() {
	fmt.Fprint(s, eraseLine)
	_ = s.Flush() // the last Flush sees the error too
}

// json writes a value as one line of JSON.
func (s *stream) json(value any) error {
	encoder := json.NewEncoder(s)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// A style is the parameter of an ANSI colour sequence.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
)

func (s *stream) paint(with style, text string) string {
	if !s.colour {
		return text
	}
	return "\x1b[" + string(with) + "m" + text + "\x1b[0m"
}
