package tptp

import (
	"errors"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/internal/work"
	"github.com/cairn/cairn/prover/syntax"
)

type kind int

const (
	end      kind = iota
	word          // a name, quoted or not
	variable      // starts with a capital
	defined       // starts with $
	constant      // a number, or a distinct object in double quotes
	symbol
)

type token struct {
	kind   kind
	text   string
	offset int
}

// A scanner has the next token of a text. After an error that token is always the end.
type scanner struct {
	meter  work.Meter
	text   string
	offset int
	token  token
	err    error

	// These are the latest offset whose position was asked for, and that position. The next is counted from there.
	known    int
	knownPos syntax.Pos
}

func (s *scanner) pos(t token) syntax.Pos {
	if t.offset < s.known {
		s.known, s.knownPos.Line, s.knownPos.Column = 0, 1, 1
	}
	s.known, s.knownPos = t.offset, s.knownPos.After(s.text[s.known:t.offset])
	return s.knownPos
}

// fail stops at an error against the grammar.
func (s *scanner) fail(at token, hint, format string, args ...any) {
	s.refuse(errSyntax, at, hint, format, args...)
}

// refuse stops at an error, whose cause decides its status: see [StatusOf].
func (s *scanner) refuse(cause error, at token, hint, format string, args ...any) {
	if s.err == nil {
		fault := syntax.Errorf(s.pos(at), format, args...).WithHint(hint)
		fault.Err = cause
		s.stop(fault)
	}
}

// running counts a small step, and reports whether there has been no error. The end of the context is an error.
func (s *scanner) running() bool {
	if s.err == nil && !s.meter.Spend(1) {
		s.stop(s.meter.Err())
	}
	return s.err == nil
}

func (s *scanner) stop(err error) {
	s.err, s.offset, s.token = err, len(s.text), token{offset: len(s.text)}
}

var (
	number    = regexp.MustCompile(`^[+-]?\d+(?:/\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)`)
	operators = []string{"<=>", "<~>", "=>", "<=", "~|", "~&", "!=", "-->", "->", "<->"}
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// wordLength measures the letters, digits and underscores that a text starts with.
func wordLength(text string) int {
	for i, c := range text {
		if c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) && (c < utf8.RuneSelf || !unicode.IsMark(c)) {
			return i
		}
	}
	return len(text)
}

// canonicalName returns a name in quotes just if TPTP needs them, so that 'cat' is cat and café is 'café'.
func canonicalName(name string) string {
	bare := name
	if name[0] == '\'' {
		bare = name[1 : len(name)-1]
	}
	isASCII := utf8.RuneCountInString(bare) == len(bare)
	switch {
	case bare != "" && isASCII && unicode.IsLower(rune(bare[0])) && wordLength(bare) == len(bare):
		return bare
	case bare == name:
		return "'" + name + "'"
	}
	return name
}

// advance moves on, and returns the token that it passed.
func (s *scanner) advance() token {
	passed, after := s.token, s.offset
	s.skip()
	if s.offset == len(s.text) {
		s.token = token{offset: after}
		return passed
	}
	kind, length := s.measure(s.text[s.offset:])
	if s.err == nil {
		s.token = token{kind, s.text[s.offset : s.offset+length], s.offset}
		s.offset += length
		if kind == word {
			s.token.text = canonicalName(s.token.text)
		}
	}
	return passed
}

// skip passes over space and comments.
func (s *scanner) skip() {
	for s.running() && s.offset < len(s.text) {
		rest := s.text[s.offset:]
		switch c, size := utf8.DecodeRuneInString(rest); {
		case unicode.IsSpace(c):
			s.offset += size
		case rest[0] == '%':
			comment, _, _ := strings.Cut(rest, "\n")
			s.offset += len(comment)
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				s.fail(token{offset: s.offset}, "end it with */", "this comment is never closed")
				return
			}
			s.offset += len(comment) + len("/**/")
		default:
			return
		}
	}
}

// measure returns the kind and length of the token with which the rest of the text starts.
func (s *scanner) measure(rest string) (kind, int) {
	c, size := utf8.DecodeRuneInString(rest)
	switch {
	case unicode.IsUpper(c):
		return variable, wordLength(rest)
	case unicode.IsLetter(c):
		return word, wordLength(rest)
	case c == '$':
		name := strings.TrimLeft(rest, "$")
		return defined, len(rest) - len(name) + wordLength(name)
	case c == '\'':
		return word, s.quoted(rest)
	case c == '"':
		return constant, s.quoted(rest)
	case isDigit(rest[0]) || (c == '-' || c == '+') && len(rest) > 1 && isDigit(rest[1]):
		return constant, len(number.FindString(rest))
	}
	if strings.IndexByte("(),.[]:|&", rest[0]) >= 0 { // the commonest symbols start no longer one
		return symbol, 1
	}
	for _, operator := range operators {
		if strings.HasPrefix(rest, operator) {
			return symbol, len(operator)
		}
	}
	if fault, ok := errors.AsType[*syntax.Error](syntax.Lookalike(rest[:size], syntax.Pos{})); ok {
		s.fail(token{offset: s.offset}, fault.Hint, "%s", fault.Message)
	}
	return symbol, size
}

func (s *scanner) quoted(rest string) int {
	length := syntax.QuotedLen(rest)
	if length == 0 {
		s.fail(token{offset: s.offset}, "end it with "+rest[:1], "this quote is not closed on its line")
	}
	return length
}
