// Package words turns numbers and lists into English, for the messages of this module and of programs that add to them.
package words

import (
	"fmt"
	"strings"
	"unicode"
)

// Series joins words as in "a, b and c".
func Series(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// Each returns the text of each item. The result is never nil, so in JSON it is never null.
func Each[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}

// FirstFew returns the texts of as many items as suit a sentence, and then "3 more" for
// the rest. Unlisted is the number of further items, which the caller did not even collect.
func FirstFew[T any](items []T, unlisted int, text func(T) string) []string {
	const most = 8
	if len(items) <= most+1 && unlisted == 0 {
		return Each(items, text)
	}
	texts := Each(items[:min(len(items), most)], text)
	return append(texts, fmt.Sprint(len(items)+unlisted-len(texts), " more"))
}

// Count returns "1 step" or "3 steps".
func Count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Quoted puts a name that the user chose in quotes.
func Quoted(name string) string { return `"` + Printable(name) + `"` }

// Printable replaces the characters with which the user's text could move a terminal's cursor.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c):
			return ' '
		case unicode.IsControl(c):
			return unicode.ReplacementChar
		}
		return c
	}, text)
}
