package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file turns terms, numbers and lists into words.

// A writer prints the terms of one theory.
type writer struct{ syntax.Writer }

// writerFor returns a writer that no term, however much of itself it shares, can keep busy for long.
func writerFor(theory meta.Theory) writer {
	return writer{syntax.Writer{Operators: theory.Operators(), MaxBytes: 64 << 20}}
}

// all returns the text of each term.
func (w writer) all(terms []term.Term) []string { return each(terms, w.Format) }

// each applies a function to every item. The result is never nil, so in JSON it is never null.
func each[From, To any](items []From, f func(From) To) []To {
	results := make([]To, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// series joins words as in "a, b and c".
func series(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// count returns "1 step" or "3 steps".
func count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func quoted(name string) string { return `"` + printable(name) + `"` }
