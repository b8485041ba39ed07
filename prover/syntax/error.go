package syntax

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// A Pos is a place in a file. Lines and columns count from 1, and a column is a
// character. A part that is zero is unknown.
type Pos struct {
	File         string
	Line, Column int
}

// String returns "file:line:column", or as much of that as is known.
func (p Pos) String() string {
	place := p.File
	if p.Line > 0 {
		place += fmt.Sprint(":", p.Line)
		if p.Column > 0 {
			place += fmt.Sprint(":", p.Column)
		}
	}
	return strings.TrimPrefix(place, ":")
}

// An Error is a fault in the user's input, or a warning about it.
type Error struct {
	Pos     Pos
	Message string
	// Hint is the likely fix, if there is one.
	Hint string
	// Err is the cause, if there is one.
	Err error
}

// Errorf returns an error at a position. The operand of %w becomes its cause.
func Errorf(pos Pos, format string, args ...any) *Error {
	err := fmt.Errorf(format, args...)
	return &Error{Pos: pos, Message: err.Error(), Err: errors.Unwrap(err)}
}

// Error returns "file:line:column: message".
func (e *Error) Error() string {
	if place := e.Pos.String(); place != "" {
		return place + ": " + e.Message
	}
	return e.Message
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Nearest returns the candidate of which word is most likely a misspelling, if
// any is close enough to suggest. Among equals it takes the first in byte order.
func Nearest(word string, candidates []string) (string, bool) {
	const longest = 100 // beyond this a word is no slip of the pen, and distances are dear
	length := utf8.RuneCountInString(word)
	if length == 0 || length > longest {
		return "", false
	}
	best, least, found := "", max(1, (length+1)/3), false
	for _, candidate := range candidates {
		if candidate == word || len(candidate) > utf8.UTFMax*longest {
			continue
		}
		n := slips(strings.ToLower(word), strings.ToLower(candidate))
		if n < length && (n < least || n == least && (!found || candidate < best)) {
			best, least, found = candidate, n, true
		}
	}
	return best, found
}

// slips counts the edits that turn one word into another. Swapping two neighbours is one.
func slips(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(a, b)
}
