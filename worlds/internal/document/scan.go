package document

import (
	"context"
	"encoding/json"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
)

const (
	maxDepth = 100  // how deep lists and mappings may nest
	maxKey   = 1024 // the most characters in a key: YAML looks no further for the colon
)

// A scanner walks the source token by token, collecting the scalars and
// writing the skeleton. It refuses what the library would misread, or would
// report at the wrong line.
type scanner struct {
	ctx    context.Context
	isJSON func() bool // whether the whole source is JSON

	source string
	at     int        // the offset of the next character
	pos    syntax.Pos // the position of the next character

	skeleton []byte
	scalars  []*Node
	cuts     []cut

	open        []bracket  // the flow collections that we are inside
	ownerColumn int        // the column of the latest key or dash outside brackets
	node        syntax.Pos // where the latest node began, its anchor included
	last        token
	begun       bool       // whether any of the document has been seen
	ended       syntax.Pos // the --- or ... that ended it
	keyLine     int        // the line of the latest key outside brackets

	explicitKey bool // whether a ? has marked the next scalar as a key
	bare        bool // whether a lone ! has marked the next scalar as a number, a boolean or null

	// searchedTo has, for a quote, a % or a ( (which stands for any bracket), the offset up to which a search for
	// its end has failed. No search starts again before that offset, since that would take quadratic time.
	searchedTo map[byte]int
}

type bracket struct {
	char rune
	pos  syntax.Pos
}

// A token is the kind of the last piece of the source that the scanner passed.
type token int

const (
	separator token = iota // a dash, a comma or an opening bracket
	colon
	property // an anchor or a tag
	value
)

// end is what the scanner sees after the last character.
const end rune = -1

func newScanner(ctx context.Context, file, text string) *scanner {
	return &scanner{
		ctx:        ctx,
		isJSON:     sync.OnceValue(func() bool { return json.Valid([]byte(text)) }),
		source:     text,
		pos:        syntax.Pos{File: file, Line: 1, Column: 1},
		skeleton:   make([]byte, 0, len(text)),
		searchedTo: map[byte]int{},
	}
}

// cancelled ends a loop early. [Parse] then drops whatever was made of the rest.
func (s *scanner) cancelled() bool { return s.ctx.Err() != nil }

func (s *scanner) scan() error {
	for !s.cancelled() {
		if err := s.skipSpace(); err != nil {
			return err
		}
		if s.peek() == end {
			return s.unclosed()
		}
		if s.marker() {
			continue
		}
		if s.ended.Line > 0 {
			return errorAt(s.ended, "remove this line, or put the rest in a file of its own",
				"a second document starts here, but a file holds only one")
		}
		s.begun = true
		if err := s.token(); err != nil {
			return err
		}
	}
	return s.ctx.Err()
}

// skipSpace passes white space and comments, and notes where a line's first token is.
func (s *scanner) skipSpace() error {
	fresh := s.pos.Column == 1
	var tab syntax.Pos
	for {
		switch c := s.peek(); {
		case s.cancelled():
			return s.ctx.Err()
		case c == '\n':
			fresh, tab = true, syntax.Pos{}
			s.blank(1)
		case isBlank(c):
			if c == '\t' && fresh && tab.Line == 0 {
				tab = s.pos
			}
			s.blank(utf8.RuneLen(c))
		case c == '#', s.pos.Column == 1 && !s.begun && (strings.HasPrefix(s.rest(), "%YAML") || strings.HasPrefix(s.rest(), "%TAG ")):
			s.blank(len(s.line(s.at)))
		case c == end || !fresh || s.inFlow():
			return nil
		case tab.Line > 0:
			return errorAt(tab, "indent with spaces", "this line is indented with a tab, which YAML forbids")
		default:
			s.cuts = append(s.cuts, cut{len(s.skeleton), s.pos})
			return nil
		}
	}
}

// marker passes a --- or a ... that stands at the start of a line.
func (s *scanner) marker() bool {
	if s.pos.Column != 1 || !isMarker(s.rest()) {
		return false
	}
	if s.begun && s.ended.Line == 0 {
		s.ended = s.pos
	}
	s.blank(len("---"))
	return true
}

func (s *scanner) token() error {
	c, alone := s.peek(), endsWord(s.rest()[1:])
	switch {
	case c == ':' && (alone || s.inFlow() && s.last == value):
		return s.colon()
	case c == ',' && s.inFlow():
		if s.last == separator {
			return errorAt(s.pos, "remove it", "there is nothing before this comma")
		}
		s.keep(1, separator)
	case c == ']' || c == '}':
		return s.close(c)
	case s.last == value && (s.inFlow() || !s.startsLine()):
		return s.strayValue()
	case c == '-' && !s.inFlow() && s.startsLine() && unicode.IsLetter(first(s.rest()[1:])):
		return errorAt(s.pos, `put a space after it; for "not", write \+`, "this dash touches the text after it, so it starts no item")
	case (c == '-' || c == '?') && alone:
		return s.dash(c)
	default:
		if s.last != property || s.node.Line != s.pos.Line {
			s.node = s.pos
		}
		return s.content(c)
	}
	return nil
}

// content passes the token with which a node starts.
func (s *scanner) content(c rune) error {
	switch c {
	case '[', '{':
		if len(s.open) == maxDepth {
			return tooDeep(s.pos)
		}
		s.open = append(s.open, bracket{c, s.pos})
		s.keep(1, separator)
		return nil
	case '&':
		return s.anchorOrAlias(property)
	case '*':
		return s.anchorOrAlias(value)
	case '!':
		return s.tag()
	case '%':
		return errorAt(s.pos, "start the comment with #", "a %% comment belongs inside Prolog text")
	case '|', '>':
		return s.blockScalar()
	case '\'', '"':
		return s.quotedScalar()
	default:
		return s.plainScalar()
	}
}

// anchorOrAlias passes an anchor or an alias.
func (s *scanner) anchorOrAlias(kind token) error {
	name := s.rest()[1:]
	size := len(name) - len(strings.TrimLeftFunc(name, func(c rune) bool {
		return c < utf8.RuneSelf && isWord(c) || c == '-'
	}))
	if size == 0 {
		return errorAt(s.pos, "start each item of a list with a dash; put other text in quotes",
			"YAML expects the name of an anchor after %c", s.peek())
	}
	s.keep(1+size, kind)
	return nil
}

func (s *scanner) colon() error {
	if s.last == value && s.node.Line == s.pos.Line && s.pos.Column-s.node.Column > maxKey {
		return errorAt(s.node, "shorten it", "this key is longer than %d characters", maxKey)
	}
	if s.inFlow() {
		s.keep(1, colon)
		// JSON needs no space after a quoted key, but a run of x does: borrow the room from the key.
		if n := len(s.skeleton); !endsWord(s.rest()) && s.at > 1 && strings.ContainsRune(`"' `, rune(s.source[s.at-2])) {
			copy(s.skeleton[n-2:], ": ")
		}
		return nil
	}
	if s.startsLine() { // the value of an explicit key, for which the colon serves as a dash
		return s.dash(':')
	}
	if s.keyLine == s.pos.Line {
		return errorAt(s.pos, "put each key on its own line, or the text in quotes", `YAML takes this ": " for a second key on the line`)
	}
	s.keyLine, s.ownerColumn = s.pos.Line, s.pos.Column
	if s.node.Line == s.pos.Line {
		s.ownerColumn = s.node.Column
	}
	s.keep(1, colon)
	return nil
}

func (s *scanner) dash(c rune) error {
	switch {
	case c == '-' && s.inFlow():
		return s.orUnclosed(errorAt(s.pos, "remove it", "items in brackets take no dash"))
	case c == '-' && s.keyLine == s.pos.Line && s.node.Line == s.pos.Line:
		return errorAt(s.pos, "move the dash to the next line", "a list of dashes cannot start on the line of its key")
	case !s.inFlow():
		s.ownerColumn = s.pos.Column
	}
	s.keep(1, separator)
	s.explicitKey = c == '?'
	return nil
}

func (s *scanner) close(c rune) error {
	if !s.inFlow() {
		return errorAt(s.pos, "remove it", "this %c closes nothing", c)
	}
	if closer(s.open[len(s.open)-1].char) != c {
		return s.unclosed()
	}
	s.open = s.open[:len(s.open)-1]
	s.keep(1, value)
	return nil
}

// strayValue reports a value that follows another with nothing between them.
func (s *scanner) strayValue() error {
	if s.inFlow() {
		return s.orUnclosed(errorAt(s.pos, "separate the items with commas", "a comma is missing before this"))
	}
	return errorAt(s.pos, "put one pair of brackets round the whole list; if this is Prolog text, put it in quotes",
		"the value has ended, but the line goes on")
}

// unclosed reports the innermost bracket that is still open, if there is one.
func (s *scanner) unclosed() error {
	if !s.inFlow() {
		return nil
	}
	return s.open[len(s.open)-1].unclosed()
}

func (b bracket) unclosed() error {
	return errorAt(b.pos, "add the missing "+string(closer(b.char)), "this %c is never closed", b.char)
}

// orUnclosed blames an open bracket in place of err if the indentation says
// that the writer believed it closed.
func (s *scanner) orUnclosed(err error) error {
	line := s.line(strings.LastIndexByte(s.source[:s.at], '\n') + 1)
	if s.inFlow() && s.pos.Line > s.open[0].pos.Line && indentation(line) < s.ownerColumn {
		return s.unclosed()
	}
	return err
}

func (s *scanner) inFlow() bool { return len(s.open) > 0 }

func (s *scanner) startsLine() bool { return s.cuts[len(s.cuts)-1].pos == s.pos }

func (s *scanner) rest() string { return s.source[s.at:] }

func (s *scanner) peek() rune { return first(s.rest()) }

// line returns the source from an offset to the end of its line.
func (s *scanner) line(from int) string {
	line, _, _ := strings.Cut(s.source[from:], "\n")
	return line
}

// keep copies n characters of YAML's own punctuation to the skeleton.
func (s *scanner) keep(n int, kind token) {
	s.skeleton = append(s.skeleton, s.rest()[:n]...)
	s.at += n
	s.pos.Column += n
	s.last = kind
}

// blank passes n bytes, and leaves white space of the same shape in the skeleton.
func (s *scanner) blank(n int) { s.cover(n, ' ') }

// cover passes n bytes. The skeleton gets a filler for each character on the
// first line, and white space for the rest.
func (s *scanner) cover(n int, filler byte) {
	for i, c := range s.rest()[:n] {
		if i%4096 == 4095 && s.cancelled() {
			break
		}
		if c == '\n' {
			s.skeleton, filler = append(s.skeleton, '\n'), ' '
		} else {
			s.skeleton = append(s.skeleton, filler)
		}
	}
	s.pos = s.pos.After(s.rest()[:n])
	s.at += n
}

// scalar records a scalar that takes up the next n bytes.
func (s *scanner) scalar(n int, node *Node) {
	node.Kind, node.Pos = Scalar, s.pos
	if s.bare {
		node.makeBare()
	}
	s.scalars, s.bare, s.explicitKey = append(s.scalars, node), false, false
	s.cover(n, 'x')
	s.last = value
}

func tooDeep(pos syntax.Pos) error {
	return errorAt(pos, "", "lists and mappings are nested more than %d deep", maxDepth)
}

func first(text string) rune {
	if text == "" {
		return end
	}
	c, _ := utf8.DecodeRuneInString(text)
	return c
}

// isBlank reports whether a character is white space within a line, such as the no-break spaces in text copied from a page.
func isBlank(c rune) bool { return c != '\n' && unicode.IsSpace(c) }

func isWord(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }

// endsWord reports whether text is empty or starts with white space.
func endsWord(text string) bool { return text == "" || unicode.IsSpace(first(text)) }

func isMarker(text string) bool {
	return (strings.HasPrefix(text, "---") || strings.HasPrefix(text, "...")) && endsWord(text[3:])
}

func trimBlanks(text string) string { return strings.TrimLeftFunc(text, isBlank) }

// indentation counts the blanks with which a line starts.
func indentation(line string) int {
	return utf8.RuneCountInString(line[:len(line)-len(trimBlanks(line))])
}

func closer(open rune) rune {
	return rune(")]}"[strings.IndexRune("([{", open)])
}
