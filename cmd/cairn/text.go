package main

import (
	"bytes"
	"slices"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/words"
)

// This file has helpers for showing lists.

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

// firstLines gives a line to each clause, up to most, and one to the number of the rest.
func firstLines(clauses []term.Term, most int, noun string, word func(term.Term) string) []string {
	lines := each(clauses[:min(len(clauses), most)], word)
	if len(clauses) > most {
		lines = append(lines, "... and "+words.Count(len(clauses)-most, "more "+noun))
	}
	return lines
}
