package document

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
)

// A plain is a scalar without quotes that is being measured. It ends where
// YAML says, except that nothing inside Prolog's brackets or quotes ends it.
type plain struct {
	*scanner
	next     int      // the offset of the next character
	stop     int      // the offset just past the scalar so far
	brackets []int    // the offsets of its open brackets
	comments [][2]int // the # comments between its lines
	hasColon bool     // whether it holds a ": " inside brackets
	quote    rune     // what will close an atom, a string or a comment that may run over several lines
	dash     int      // the offset of the first dash that starts a line and could be that of an item
	// handWritten is set once the scalar has passed a place at which YAML would have ended it.
	handWritten bool
}

// endOfScalar stands in [plain.quote] for a % comment that YAML may have folded. No character closes that.
const endOfScalar rune = -1

// plainScalar passes a scalar that has no quotes round it.
func (s *scanner) plainScalar() error {
	p := plain{scanner: s, next: s.at, stop: s.at}
	if err := p.measure(); err != nil {
		return err
	}
	if s.last == colon && s.inFlow() && s.open[len(s.open)-1].char == '{' {
		p.takeConjuncts()
	}
	if p.stop == s.at {
		return errorAt(s.pos, "put the text in quotes", "a value cannot start with %c", s.peek())
	}
	text := s.source[s.at:p.stop]
	node := &Node{Kind: Scalar, Pos: s.pos, Text: text, start: s.pos}
	if strings.Contains(text, "\n") {
		if p.isKey() && !s.explicitKey {
			return p.multilineKey()
		}
		p.fold(node)
	}
	s.scalar(len(text), node)
	return nil
}

// fold gives a node of several lines its text.
func (p *plain) fold(node *Node) {
	var f folder
	node.source = p.withoutComments()
	for rest := node.source; rest != "" && !p.cancelled(); {
		line, _, more := strings.Cut(rest, "\n")
		f.write(strings.TrimRight(line, spaces))
		breaks, size := lineBreaks(rest[len(line):])
		rest = rest[len(line)+size:]
		if more {
			f.fold(breaks, rest, func() syntax.Pos { return p.pos.After(node.source[:len(node.source)-len(rest)]) })
		}
	}
	f.finish(node, p.handWritten)
	if p.dash > 0 && node.Doubt == nil {
		node.Doubt = &Doubt{Warning: syntax.Errorf(p.pos.After(p.source[p.at:p.dash]),
			"this dash is indented so that it continues the text on line %d", p.pos.Line).
			WithHint("line up the dashes of a list; if this is a minus, put it at the end of the line before")}
	}
}

// measure finds the end of the scalar.
func (p *plain) measure() error {
	before := *p
	for p.next < len(p.source) && !p.cancelled() {
		more, err := p.step()
		if err != nil {
			return err
		}
		if !more || p.hasColon && p.inFlow() && p.inProse() && len(p.brackets) > 0 {
			break
		}
	}
	// Outside a flow the indentation has ended the scalar, and a missing
	// bracket is for the reader of its text to report, if it is Prolog at all.
	switch {
	case len(p.brackets) == 0 || !p.inFlow() && !p.hasColon:
		return nil
	case p.inProse(): // as in "name: Errand (hard", where the bracket protects nothing
		p.searchedTo['('], *p = p.next, before
		return p.measure()
	}
	at := p.brackets[len(p.brackets)-1]
	return bracket{rune(p.source[at]), p.pos.After(p.source[p.at:at])}.unclosed()
}

// inProse reports whether the next character is outside all brackets, or its outermost bracket is one of prose.
func (p *plain) inProse() bool { return len(p.brackets) == 0 || p.isProse(p.brackets[0]) }

// isProse reports whether the bracket at an offset is one of prose, as in "Errand (hard)":
// YAML allows it within a plain scalar, and it does not open the arguments of a name.
func (p *plain) isProse(at int) bool {
	c, _ := utf8.DecodeLastRuneInString(p.source[p.at:at])
	return (p.source[at] == '(' || !p.inFlow()) && at > p.at && !isWord(c)
}

// clpOperator matches the operators of constraint logic programming, such as #=.
var clpOperator = regexp.MustCompile(`^#(=|\\=|<|>|=<|>=) `)

// step passes one piece of the scalar, and reports false at its end.
func (p *plain) step() (bool, error) {
	rest := p.source[p.next:]
	c, size := utf8.DecodeRuneInString(rest)
	spaced, inside := p.next > p.stop, len(p.brackets) > 0
	switch {
	case c == '#' && spaced && clpOperator.MatchString(rest[:min(len(rest), 4)]):
		return false, errorAt(p.pos.After(p.source[p.at:p.next]),
			"compare numbers with =:=, =\\=, < or >, and compute with is", "YAML takes this # for the start of a comment")
	case c == '\n', c == '#' && spaced:
		return p.nextLine()
	case isBlank(c):
		p.next += size
		return true, nil
	case p.quote != 0 && !p.endsScalar(rest):
		size = p.stepInQuotes(rest)
	case c == '%' && spaced && p.inFlow():
		size = p.commentSize()
	case c == ':' && endsWord(rest[1:]), c == ',' && p.inFlow():
		if !inside {
			return false, nil
		}
		p.hasColon, p.handWritten = p.hasColon || c == ':', true
	case p.next < p.searchedTo['('] && strings.ContainsRune("([{", c) && p.isProse(p.next):
	case c == '(' || c == '[' || c == '{':
		p.brackets = append(p.brackets, p.next)
		p.handWritten = p.handWritten || c != '(' && p.inFlow()
	case c == ')' || c == ']' || c == '}':
		if inside && closer(rune(p.source[p.brackets[len(p.brackets)-1]])) == c {
			p.brackets = p.brackets[:len(p.brackets)-1]
		} else if c != ')' && p.inFlow() {
			return false, nil
		}
	case c == '\'' || c == '"':
		size = p.quotedSize()
	}
	p.next += size
	p.stop = p.next
	return true, nil
}

// endsScalar reports whether YAML ends a plain scalar before text, which starts on the scalar's line.
func (p *plain) endsScalar(text string) bool {
	return text[0] == ':' && endsWord(text[1:]) || p.inFlow() && strings.ContainsAny(text[:1], ",]}")
}

// stepInQuotes measures the next piece of an atom, a string or a comment that may be folded over several lines.
func (p *plain) stepInQuotes(text string) int {
	c, size := utf8.DecodeRuneInString(text)
	switch {
	case c == '\\' && strings.ContainsRune(`\'"`, first(text[1:])):
		return 2
	case c == p.quote:
		p.quote = 0
	}
	return size
}

// commentSize measures the start of a % comment inside brackets. A person means the whole line, commas and all.
// A library goes on with the next item on the same line, and may have folded the comment.
func (p *plain) commentSize() int {
	if p.next >= p.searchedTo['%'] {
		line := p.line(p.next)
		unfinished := slices.ContainsFunc([]string{",", ";", ":-", "->"}, func(op string) bool { return strings.HasSuffix(p.source[p.at:p.stop], op) })
		if p.handWritten || !p.inProse() || unfinished || endsItem(line, p.source[p.next+len(line):]) {
			return len(line)
		}
		p.searchedTo['%'] = p.next + len(line)
	}
	p.quote = endOfScalar
	return 1
}

// inQuotesAtEnd matches a line whose last item is in quotes that go on over the next line.
var inQuotesAtEnd = regexp.MustCompile(`[,:].*[ \[{]("([^"\\]|\\.)*\\?|'([^']|'')*)$`)

// endsItem reports whether a line closes nothing, and the comma or bracket that ends its item comes on a later line.
func endsItem(line, later string) bool {
	opened := strings.Count(line, "[") + strings.Count(line, "{") - strings.Count(line, "]") - strings.Count(line, "}")
	return strings.ContainsRune(",]}", first(strings.TrimLeftFunc(later, unicode.IsSpace))) &&
		opened >= 0 && !strings.HasSuffix(line, ",") && !inQuotesAtEnd.MatchString(line)
}

// nextLine moves to the line on which the scalar goes on, if there is one.
func (p *plain) nextLine() (bool, error) {
	from := p.next
	at := from + len(p.line(from))
	commented := at > from
	for at < len(p.source) && !p.cancelled() {
		line := p.line(at + 1)
		content := trimBlanks(line)
		at += 1 + len(line)
		if content == "" || content[0] == '#' {
			commented = commented || content != ""
			continue
		}
		if isMarker(line) || !p.inFlow() && (indentation(line) < p.ownerColumn || line[0] == '\t') {
			break
		}
		if content[0] == '-' && endsWord(content[1:]) {
			if p.inFlow() && indentation(line) < p.ownerColumn {
				break
			}
			if p.dash == 0 && len(p.brackets) == 0 && p.quote == 0 && !unicode.IsDigit(first(trimBlanks(content[1:]))) {
				p.dash = at - len(content)
			}
		}
		p.next = at - len(content)
		if commented {
			p.comments, p.handWritten = append(p.comments, [2]int{p.stop, p.next}), true
		}
		return true, nil
	}
	p.next = from
	return false, nil
}

// takeConjuncts extends a value in braces over the entries after it that have
// no colon, so that {if: a, b, add: c} has two keys.
func (p *plain) takeConjuncts() {
	for first(p.source[p.next:]) == ',' {
		longer := *p
		longer.next++
		longer.stop, longer.quote = longer.next, 0
		start := strings.TrimLeftFunc(p.source[longer.next:], unicode.IsSpace)
		if strings.ContainsRune("!&*[{", first(start)) || strings.HasPrefix(start, "? ") || longer.measure() != nil ||
			longer.stop == p.next+1 || longer.isKey() || isJSONKey(start) {
			return
		}
		*p = longer
		p.handWritten = true
	}
}

// isJSONKey reports whether text starts with a quoted key, whose colon needs no space after it.
func isJSONKey(text string) bool {
	c := first(text)
	return (c == '"' || c == '\'') && first(trimBlanks(text[syntax.QuotedLen(text):])) == ':'
}

func (p *plain) isKey() bool { return first(p.source[p.next:]) == ':' }

// multilineKey reports a scalar of several lines that ends in a colon.
func (p *plain) multilineKey() error {
	text := p.source[p.at:p.stop]
	line := text[strings.LastIndexByte(text, '\n')+1:]
	start := p.pos
	p.blank(len(text) - len(trimBlanks(line)))
	if p.inFlow() {
		return p.orUnclosed(errorAt(p.pos, "separate the entries with commas", "a comma is missing before this"))
	}
	if p.keyLine != start.Line && indentation(line) >= start.Column-1 {
		return errorAt(start, "end the key with a colon and a space", "this looks like a key, but no colon ends it")
	}
	return errorAt(p.pos, "line up the keys of a mapping, and give each a colon and a space",
		"this key is indented so that it continues the text on line %d", start.Line)
}

// withoutComments returns the scalar's text, less the # comments that end its lines.
func (p *plain) withoutComments() string {
	if len(p.comments) == 0 {
		return p.source[p.at:p.stop]
	}
	var text strings.Builder
	at := p.at
	for _, span := range p.comments {
		if span[0] >= p.stop {
			break
		}
		skipSpace := p.source[span[0]:span[1]]
		text.WriteString(p.source[at:span[0]])
		text.WriteString(strings.Repeat("\n", strings.Count(skipSpace, "\n")))
		at = span[0] + strings.LastIndexByte(skipSpace, '\n') + 1
	}
	return text.String() + p.source[at:p.stop]
}

// quotedSize measures the Prolog token that starts at a quote: a quoted atom,
// a string, or the end of a character code such as 0'a. An apostrophe in prose
// is a token by itself.
func (p *plain) quotedSize() int {
	before, text := p.source[p.at:p.next], p.source[p.next:]
	quote := text[0]
	if c, size := utf8.DecodeLastRuneInString(before); isWord(c) {
		earlier, _ := utf8.DecodeLastRuneInString(before[:len(before)-size])
		if c == '0' && !isWord(earlier) && quote == '\'' && !endsWord(text[1:]) {
			return 1 + utf8.RuneLen(first(text[1:]))
		}
		return 1
	}
	if p.next >= p.searchedTo[quote] {
		size := syntax.QuotedLen(text)
		if size > 0 && p.inProse() && opensValue(before, text[:size-1], text[size:]) {
			return 1
		}
		if size > 0 {
			return size
		}
		p.searchedTo[quote] = p.next + len(p.line(p.next))
	}
	p.quote = rune(quote)
	return 1
}

// opensValue reports whether what seems to close an atom opens a later value, as the second
// quote does in {name: the '90s, goal: 'p, q'}. It is given the texts before, between and after the two.
func opensValue(before, between, after string) bool {
	word, spaced := strings.CutSuffix(before, " ")
	last, _ := utf8.DecodeLastRuneInString(word)
	between = strings.TrimRight(between, "[{")
	separated := strings.HasSuffix(between, ", ") || strings.HasSuffix(between, " ") && strings.Contains(between, ": ")
	return isWord(first(after)) || spaced && isWord(last) && separated
}
