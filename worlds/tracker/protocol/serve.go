package protocol

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// This file is the protocol on a stream of lines, which may end in LF, CR or both. It uses only what a session exports.

// Serve answers the requests in a stream, one a line, and writes each event and reply as a line. Events of a
// shared journal also come between requests. If out has a method Flush() error, that is called before each wait for input.
//
// It returns nil at the end of the input, or else the error of either stream or of the context.
// It cannot interrupt a read, so after an error one may still be under way until in is closed.
func (s *Session) Serve(ctx context.Context, in io.Reader, out io.Writer) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var line []byte
	send := func(m Message) {
		if err == nil {
			line = append(m.appendJSON(line[:0]), '\n')
			_, err = out.Write(line)
		}
	}
	bursts, news := make(chan burst, 1), s.News(ctx)
	go receive(ctx, in, bursts)
	var b burst
	for err == nil && b.err == nil {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case b = <-bursts:
			s.AnswerAll(ctx, b.requests, send)
		case <-news:
			s.CatchUp(ctx, send)
		}
		if buffer, ok := out.(interface{ Flush() error }); ok {
			err = cmp.Or(err, buffer.Flush())
		}
	}
	if err != nil || errors.Is(b.err, io.EOF) {
		return cmp.Or(err, ctx.Err())
	}
	return fmt.Errorf("cannot read the requests: %w", b.err)
}

// A burst is the requests that could be read without waiting, and any error that followed them.
type burst struct {
	requests []*Request
	err      error
}

const (
	// maxLine is the length of the longest request.
	maxLine  = 64 << 20
	lineEnds = "\n\r"
)

func receive(ctx context.Context, stream io.Reader, bursts chan<- burst) {
	in := bufio.NewReaderSize(stream, 1<<18)
	for b := (burst{}); b.err == nil; {
		b.requests = nil
		for more := true; more; {
			var line []byte
			line, b.err = readLine(in)
			if len(line) > maxLine {
				b.requests = append(b.requests, &Request{fault: fmt.Errorf("the line is longer than %d MiB", maxLine>>20)})
			} else if len(trimLine(line)) > 0 {
				b.requests = append(b.requests, parseLine(line, in))
			}
			more = b.err == nil && bytes.ContainsAny(waiting(in), lineEnds)
		}
		select {
		case bursts <- b:
		case <-ctx.Done():
			return
		}
	}
}

// waiting returns what can be read without waiting. It is valid until the next read.
func waiting(in *bufio.Reader) []byte {
	text, _ := in.Peek(in.Buffered()) // it cannot fail
	return text
}

// readLine returns a line with its end, and does not wait to see whether an LF follows a CR.
// Of one that is too long it keeps only enough to tell.
func readLine(in *bufio.Reader) (line []byte, err error) {
	for end := -1; end < 0; {
		if _, err := in.Peek(1); err != nil {
			return line, err
		}
		part := waiting(in)
		end = bytes.IndexAny(part, lineEnds)
		if end >= 0 {
			part = part[:end+1]
		}
		if len(line) <= maxLine {
			line = append(line, part...)
		}
		_, _ = in.Discard(len(part)) // it has been read
	}
	return line, nil
}

func trimLine(line []byte) []byte { return bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))) }

// parseLine returns the request on a line. JSON allows a CR between its tokens, so a line that ends in CR
// and is no request is joined with what is waiting, up to an LF, if the two together are JSON.
func parseLine(line []byte, in *bufio.Reader) *Request {
	q := new(Request)
	if q.UnmarshalJSON(trimLine(line)) == nil || !bytes.HasSuffix(line, []byte("\r")) {
		return q
	}
	rest := waiting(in)
	rest = rest[:bytes.IndexByte(rest, '\n')+1]
	if whole := trimLine(slices.Concat(line, rest)); json.Valid(whole) {
		_, _ = in.Discard(len(rest)) // it has been read
		_ = q.UnmarshalJSON(whole)   // the request keeps its fault
	}
	return q
}
