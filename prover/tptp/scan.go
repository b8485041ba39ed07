package tptp

import (
	"regexp"
	"strings"
	"unicode/utf8"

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
	file, text string
	offset     int
	token      token
	err        error
}

func (s *scanner) pos(t token) syntax.Pos {
	before := s.text[:t.offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return syntax.Pos{File: s.file, Line: 1 + strings.Count(before, "\n"), Column: 1 + utf8.RuneCountInString(line)}
}

func (s *scanner) fail(at token, hint, format string, args ...any) {
	if s.err == nil {
		fault := syntax.Errorf(s.pos(at), format, args...)
		fault.Hint = hint
		s.stop(fault)
	}
}

func (s *scanner) stop(err error) {
	s.err, s.offset, s.token = err, len(s.text), token{offset: len(s.text)}
}

var (
	number    = regexp.MustCompile(`^[+-]?\d+(?:/\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)`)
	operators = []string{"<=>", "<~>", "=>", "<=", "~|", "~&", "!="}
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

// wordLength counts the letters, digits and underscores that a text starts with.
func wordLength(text string) (n int) {
	for n < len(text) && (isLower(text[n]) || isUpper(text[n]) || isDigit(text[n]) || text[n] == '_') {
		n++
	}
	return n
}

func isPlain(name string) bool {
	return name != "" && isLower(name[0]) && wordLength(name) == len(name)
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
		if kind == word && s.token.text[0] == '\'' && isPlain(s.token.text[1:length-1]) {
			s.token.text = s.token.text[1 : length-1] // 'cat' is cat
		}
	}
	return passed
}

// skip passes over space and comments.
func (s *scanner) skip() {
	for s.offset < len(s.text) {
		switch rest := s.text[s.offset:]; {
		case rest[0] <= ' ':
			s.offset++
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

func (s *scanner) measure(rest string) (kind, int) {
	switch c := rest[0]; {
	case isLower(c):
		return word, wordLength(rest)
	case isUpper(c):
		return variable, wordLength(rest)
	case c == '$':
		name := strings.TrimLeft(rest, "$")
		return defined, len(rest) - len(name) + wordLength(name)
	case c == '\'':
		return word, s.quoted(rest)
	case c == '"':
		return constant, s.quoted(rest)
	case isDigit(c) || (c == '-' || c == '+') && len(rest) > 1 && isDigit(rest[1]):
		return constant, len(number.FindString(rest))
	}
	for _, operator := range operators {
		if strings.HasPrefix(rest, operator) {
			return symbol, len(operator)
		}
	}
	_, size := utf8.DecodeRuneInString(rest)
	return symbol, size
}

func (s *scanner) quoted(rest string) int {
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		switch rest[i] {
		case '\\':
			i++
		case rest[0]:
			return i + 1
		}
	}
	s.fail(token{offset: s.offset}, "end it with "+rest[:1], "this quote is not closed on its line")
	return 0
}
