package syntax

import "unicode/utf8"

// A locator turns offsets in a text into positions in a file. It moves on from
// its last answer, so a whole file costs one pass, and tokens carry only offsets.
//
// The text may have been cut out of the file by another format, which drops
// indentation, folds lines and removes quotes. Whatever the rules of that format,
// the visible characters of the text are still in the file, in order, so the
// locator finds each in turn.
type locator struct {
	text, source string // source is empty if the text is the file's own
	start        Pos

	offset, sourceOffset int
	pos                  Pos // the position of sourceOffset
}

func (l *locator) locate(offset int) Pos {
	if l.start.Line == 0 {
		return l.start
	}
	if offset < l.offset || l.pos.Line == 0 {
		l.offset, l.sourceOffset, l.pos = 0, 0, l.start
		l.pos.Column = max(l.pos.Column, 1)
	}
	passed := l.text[l.offset:offset]
	l.offset = offset
	if l.source == "" {
		l.pos = l.pos.After(passed)
		return l.pos
	}
	from := l.sourceOffset
	for _, c := range passed {
		if n := find(l.source[l.sourceOffset:], c); n >= 0 {
			l.sourceOffset += n + utf8.RuneLen(c)
		}
	}
	l.pos = l.pos.After(l.source[from:l.sourceOffset])
	rest := l.source[l.sourceOffset:]
	if c, size := utf8.DecodeRuneInString(l.text[offset:]); size > 0 {
		return l.pos.After(rest[:max(find(rest, c), 0)])
	}
	return l.pos
}

// find returns the offset in source of the text's next character, passing over
// layout, # comments and a little punctuation. It returns -1 for layout, and for
// a character that the source spells in some other way.
func find(source string, want rune) int {
	const maxSkipped = 16 // so many characters are enough for a few escapes, or the header of a block
	if classOf(want) == classLayout || want == utf8.RuneError {
		return -1
	}
	passed, comment, previous := 0, false, 'x'
	for i, c := range source {
		switch {
		case comment:
			comment = c != '\n'
		case c == want:
			return i
		case c == '#' && classOf(previous) == classLayout:
			comment = true
		case classOf(c) != classLayout:
			passed++
			if passed > maxSkipped {
				return -1
			}
		}
		previous = c
	}
	return -1
}
