package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
)

// This file cuts the input of cairn track into lines, which may end in LF, CR or both.

// An arrival is the requests that could be read without waiting, and any error that followed them.
type arrival struct {
	requests []*request
	err      error
}

const (
	// maxLine is the length of the longest request.
	maxLine  = 64 << 20
	lineEnds = "\n\r"
)

func receive(ctx context.Context, stdin io.Reader, arrivals chan<- arrival) {
	in := bufio.NewReaderSize(stdin, 1<<18)
	for a := (arrival{}); a.err == nil; {
		a.requests = nil
		for more := true; more; {
			var line []byte
			line, a.err = readLine(in)
			if len(line) > maxLine {
				a.requests = append(a.requests, &request{fault: fmt.Errorf("the line is longer than %d MiB", maxLine>>20)})
			} else if len(trimLine(line)) > 0 {
				a.requests = append(a.requests, parseLine(line, in))
			}
			more = a.err == nil && bytes.ContainsAny(waiting(in), lineEnds)
		}
		select {
		case arrivals <- a:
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

// parseLine returns the request on a line. JSON also has CR for a blank, so a CR
// ends nothing in the middle of a request whose rest, up to an LF, is waiting.
func parseLine(line []byte, in *bufio.Reader) *request {
	q := parseRequest(trimLine(line))
	if q.fault == nil || !bytes.HasSuffix(line, []byte("\r")) {
		return q
	}
	rest := waiting(in)
	rest = rest[:bytes.IndexByte(rest, '\n')+1]
	if whole := trimLine(slices.Concat(line, rest)); json.Valid(whole) {
		_, _ = in.Discard(len(rest)) // it has been read
		return parseRequest(whole)
	}
	return q
}
