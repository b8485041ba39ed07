package main

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/cmd/cairn/internal/words"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file turns terms, and lists of them, into text.

// A writer prints the terms of one theory.
type writer struct{ syntax.Writer }

// writerFor returns a writer that no term, however much of itself it shares, can keep busy for long.
func writerFor(theory meta.Theory) writer {
	return writer{syntax.Writer{Operators: theory.Operators(), MaxBytes: 64 << 20}}
}

// all returns the text of each term.
func (w writer) all(terms []term.Term) []string { return each(terms, w.Format) }

// A jsonList is a list whose items are encoded as they come, since their text takes far less memory than they do.
type jsonList struct{ text bytes.Buffer }

func (l *jsonList) add(item any) {
	if l.text.Len() > 0 {
		l.text.WriteByte(',')
	}
	_ = screen.WriteJSON(&l.text, item) // the items are made of strings and flags
}

func (l *jsonList) MarshalJSON() ([]byte, error) { //nolint:unparam // it is a json.Marshaler
	return slices.Concat([]byte("["), l.text.Bytes(), []byte("]")), nil
}

// each applies a function to every item. The result is never nil, so in JSON it is never null.
func each[From, To any](items []From, f func(From) To) []To {
	results := make([]To, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// firstFew words the first of some items for a sentence, and counts the rest with any that were not even listed.
func firstFew[T any](items []T, unlisted int, word func(T) string) []string {
	const most = 8
	if len(items) <= most+1 && unlisted == 0 {
		return each(items, word)
	}
	texts := each(items[:min(len(items), most)], word)
	return append(texts, fmt.Sprint(len(items)+unlisted-len(texts), " more"))
}

// firstLines gives a line to each of the first so many clauses, and one to the number of the rest.
func firstLines(clauses []term.Term, most int, noun string, word func(term.Term) string) []string {
	lines := each(clauses[:min(len(clauses), most)], word)
	if len(clauses) > most {
		lines = append(lines, "... and "+words.Count(len(clauses)-most, "more "+noun))
	}
	return lines
}
