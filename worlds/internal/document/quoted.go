package document

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
)

// quotedScalar passes a scalar in quotes. If the line goes on after them, as
// in 'A' = X, they are Prolog's quotes and the scalar is a plain one.
func (s *scanner) quotedScalar() error {
	size := closingQuote(s.rest()) + 1
	after := first(trimBlanks(s.rest()[size:]))
	ends := size > 0 && (after == end || strings.ContainsRune("\n#:", after) || s.inFlow() && strings.ContainsRune(",]}", after))
	if strings.HasPrefix(trimBlanks(s.rest()[size:]), ":-") && !s.inFlow() {
		ends = false
	}
	switch {
	case ends:
		node, err := s.unquote(s.rest()[:size])
		if err != nil {
			return err
		}
		s.scalar(size, node)
		return nil
	case size == 0 || strings.Contains(s.rest()[:size], "\n"):
		return errorAt(s.pos, "add the missing "+s.rest()[:1], "this quote is never closed")
	case s.inFlow() && (after == '"' || after == '\''):
		s.blank(len(s.rest()) - len(trimBlanks(s.rest()[size:])))
		return s.strayValue()
	default:
		return s.plainScalar()
	}
}

// closingQuote returns the index of the quote that matches the one with which text starts, or -1.
func closingQuote(text string) int {
	quote := text[0]
	for i := 1; i < len(text); i++ {
		switch {
		case quote == '"' && text[i] == '\\', quote == '\'' && strings.HasPrefix(text[i:], "''"):
			i++
		case text[i] == quote:
			return i
		}
	}
	return -1
}

// An unquoter undoes the escapes and line folding of a quoted scalar.
type unquoter struct {
	folder
	*scanner
	body string // what stands between the quotes
	next int    // an offset in it

	// aligned is the body with each escape replaced by its character, and padded to the same width.
	aligned strings.Builder
	// handWritten is set by a backslash that YAML would refuse.
	handWritten bool
}

func (s *scanner) unquote(quoted string) (*Node, error) {
	special := "'\n"
	if quoted[0] == '"' {
		special = "\\\n"
	}
	u := unquoter{scanner: s, body: quoted[1 : len(quoted)-1]}
	node := &Node{Kind: Scalar, Pos: s.pos, Style: Quoted, Text: u.body, start: s.pos.After(quoted[:1])}
	if !strings.ContainsAny(u.body, special) {
		return node, nil
	}
	for u.next < len(u.body) && !s.cancelled() {
		rest := u.body[u.next:]
		switch i := strings.IndexAny(rest, special); {
		case i < 0:
			u.pass(len(rest), rest)
		case i > 0 && rest[i] == '\n':
			u.pass(i, strings.TrimRight(rest[:i], spaces))
		case i > 0:
			u.pass(i, rest[:i])
		case rest[0] == '\n':
			breaks, size := lineBreaks(rest)
			u.pass(size, "")
			u.fold(breaks, rest[size:], u.here)
		case rest[0] == '\'':
			u.replace(2, '\'')
		default:
			if err := u.escape(rest); err != nil {
				return nil, err
			}
		}
	}
	node.source = u.aligned.String()
	return u.finish(node, u.handWritten), nil
}

func (u *unquoter) here() syntax.Pos { return u.pos.After(u.source[u.at : u.at+1+u.next]) }

// pass moves over some bytes of the body, and writes the text that they stand for.
func (u *unquoter) pass(size int, text string) {
	u.write(text)
	u.aligned.WriteString(u.body[u.next : u.next+size])
	u.next += size
}

// replace moves over an escape, and writes the character that it stands for.
func (u *unquoter) replace(size int, c rune) {
	u.write(string(c))
	if c == '\n' {
		c = ' ' // the file has no line break here
	}
	u.aligned.WriteRune(c)
	u.aligned.WriteString(strings.Repeat(" ", size-1))
	u.next += size
}

var escapes = map[rune]rune{
	'0': 0, 'a': '\a', 'b': '\b', 't': '\t', '\t': '\t', 'n': '\n', 'v': '\v', 'f': '\f', 'r': '\r', 'e': '\x1b',
	' ': ' ', '"': '"', '\'': '\'', '\\': '\\', 'N': '\u0085', '_': '\u00a0', 'L': '\u2028', 'P': '\u2029',
}

// escape reads the escape with which text starts. A backslash that belongs to an operator, as in \+ and \=, is itself.
func (u *unquoter) escape(text string) error {
	c := first(text[1:])
	meaning, known := escapes[c]
	switch {
	case c == '\n':
		breaks, size := lineBreaks(text[1:])
		u.aligned.WriteByte(' ')
		u.next++
		u.pass(size, strings.Repeat("\n", breaks-1))
	case c == '/':
		u.slash()
	case c == 'x' || c == 'u' || c == 'U':
		code, size := codeEscape(text)
		if size == 0 {
			return errorAt(u.here(), `write \\ for a backslash, or use single quotes`, "this escape names no character")
		}
		u.replace(size, code)
	case known && !u.inBitwiseAnd(text):
		u.replace(2, meaning)
	default:
		u.handWritten = true
		u.pass(1, `\`)
	}
	return nil
}

// inBitwiseAnd reports whether the backslash with which text starts is that of A /\ B.
// A library escapes a space only beside a line break.
func (u *unquoter) inBitwiseAnd(text string) bool {
	return text[1] == ' ' && strings.HasSuffix(u.body[:u.next], "/") && !strings.ContainsRune("\\\n", first(text[2:]))
}

// slash reads \/, which is a slash to YAML and an operator to Prolog. JSON leaves no doubt.
func (u *unquoter) slash() {
	if u.isJSON() {
		u.replace(2, '/')
		return
	}
	u.differ("/", `\/`, func() *syntax.Error {
		return syntax.Errorf(u.here(), `in double quotes, YAML reads \/ as /`).WithHint(`for the operator write \\/, and for a slash write /`)
	})
	u.pass(2, "")
}

// codeEscape reads a character that is given by its code, which JSON splits in two if it is large.
// It returns size 0 if there is no such character.
func codeEscape(text string) (code rune, size int) {
	code, size = hexEscape(text)
	if !utf16.IsSurrogate(code) {
		return code, size
	}
	low, more := hexEscape(text[size:])
	code = utf16.DecodeRune(code, low)
	if code == utf8.RuneError {
		return 0, 0
	}
	return code, size + more
}

// hexEscape reads \xFF, \uFFFF or \UFFFFFFFF, and returns size 0 for anything else.
func hexEscape(text string) (code rune, size int) {
	for i, prefix := range []string{`\x`, `\u`, `\U`} {
		size = 2 + 2<<i
		if strings.HasPrefix(text, prefix) && len(text) >= size {
			if n, err := strconv.ParseUint(text[2:size], 16, 32); err == nil && n <= unicode.MaxRune {
				return rune(n), size
			}
		}
	}
	return 0, 0
}
