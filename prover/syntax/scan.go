package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file cuts text into tokens. The scanner has no state: a token is a
// function of the text and an offset, so looking ahead is just scanning again,
// and a fault is a token like any other, which matters only if the parser reaches it.

type tokenKind uint8

const (
	tokenEOF      tokenKind = iota
	tokenStop               // the full stop that ends a sentence
	tokenName               // an atom without quotes
	tokenQuoted             // an atom in single quotes
	tokenVariable           // a name that starts with a capital or an underscore
	tokenInteger            // an integer without its sign
	tokenFloat              // a float without its sign
	tokenString             // text in double quotes
	tokenCodes              // text in backquotes
	tokenOpen               // ( [ {
	tokenClose              // ) ] }
	tokenComma
	tokenBar
	tokenFault
)

type token struct {
	kind       tokenKind
	base       uint8  // the base of an integer
	start, end int    // byte offsets; a fault starts where it is to be reported
	text       string // the text without quotes, escapes or a radix
	fault      *Error // the error of a tokenFault, which has no position yet
}

func faultAt(start, end int, message, hint string) token {
	return token{kind: tokenFault, start: start, end: end, fault: &Error{Message: message, Hint: hint}}
}

// A class is the part that a character can play in a name.
type class uint8

const (
	classOther class = iota
	classLayout
	classSymbol
	classLower
	classUpper
	classDigit
	classMark // may continue a word, but not start one
)

var asciiClasses = func() (classes [utf8.RuneSelf]class) {
	for class, members := range map[class]string{
		classLayout: " \t\n\r\f\v",
		classSymbol: `+-*/\^<>=~:.?@#&$`,
		classLower:  "abcdefghijklmnopqrstuvwxyz",
		classUpper:  "ABCDEFGHIJKLMNOPQRSTUVWXYZ_",
		classDigit:  "0123456789",
	} {
		for _, c := range members {
			classes[c] = class
		}
	}
	return classes
}()

func classOf(c rune) class {
	switch {
	case c < utf8.RuneSelf:
		return asciiClasses[c]
	case unicode.IsSpace(c):
		return classLayout
	case unicode.IsUpper(c) || unicode.IsTitle(c):
		return classUpper
	case unicode.IsLetter(c):
		return classLower
	case unicode.In(c, unicode.Mark, unicode.Nd):
		return classMark
	case unicode.In(c, unicode.Sm, unicode.Sc, unicode.So):
		if message, _ := describeLookalike(c); message == "" {
			return classSymbol
		}
	}
	return classOther
}

func (c class) inWord() bool { return c >= classLower }

// joins reports whether characters of two classes, side by side, belong to one name.
func (c class) joins(next class) bool {
	return c.inWord() && next.inWord() || c == classSymbol && next == classSymbol
}

// classAt returns the class and size of the character at an offset. The end of the text is layout.
func classAt(text string, i int) (class, int) {
	if i >= len(text) {
		return classLayout, 0
	}
	if c := text[i]; c < utf8.RuneSelf {
		return asciiClasses[c], 1
	}
	c, size := utf8.DecodeRuneInString(text[i:])
	if isJoinerAt(text, i) {
		return classMark, size
	}
	return classOf(c), size
}

// byteAt returns the byte at an offset, or 0 past the end.
func byteAt(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

// endOfName returns the end of the run of characters from i on that join the given class.
func endOfName(text string, i int, first class) int {
	for first.inWord() && i < len(text) && text[i] < utf8.RuneSelf { // most words are all ASCII
		if !asciiClasses[text[i]].inWord() {
			return i
		}
		i++
	}
	for {
		next, size := classAt(text, i)
		if !first.joins(next) || first == classSymbol && strings.HasPrefix(text[i:], "/*") {
			return i
		}
		i += size
	}
}

func endOfLine(text string, i int) int {
	if n := strings.IndexByte(text[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(text)
}

// scan returns the first token at or after an offset.
func scan(text string, i int) (t token) {
	t.scan(text, i)
	return t
}

// scan sets t to the first token at or after an offset. The parser scans
// in place, since to copy a token out of a call takes as long as to find it.
func (t *token) scan(text string, i int) {
	for i < len(text) {
		c := text[i]
		if kind := punctuation[c]; kind != tokenEOF {
			t.set(kind, text, i, i+1)
			return
		}
		switch first, size := classAt(text, i); {
		case first == classLayout:
			i += size
		case c == '%', i == 0 && strings.HasPrefix(text, "#!"):
			i = endOfLine(text, i)
		case c == '/' && byteAt(text, i+1) == '*':
			n := strings.Index(text[i+2:], "*/")
			if n < 0 {
				*t = faultAt(i, len(text), "this comment is never closed", "end it with */")
				return
			}
			i += n + len("/**/")
		default:
			t.scanNameOrLiteral(text, i, first, size)
			return
		}
	}
	t.set(tokenEOF, text, i, i)
}

// punctuation has the kind of each character that is a token by itself, and tokenEOF for any other.
var punctuation = [256]tokenKind{
	'!': tokenName, ';': tokenName, ',': tokenComma, '|': tokenBar,
	'(': tokenOpen, '[': tokenOpen, '{': tokenOpen, ')': tokenClose, ']': tokenClose, '}': tokenClose,
}

// scanNameOrLiteral is given the class and size of the token's first character.
func (t *token) scanNameOrLiteral(text string, start int, first class, size int) {
	switch c := text[start]; {
	case first == classLower:
		t.set(tokenName, text, start, endOfName(text, start+size, first))
	case first == classUpper:
		t.set(tokenVariable, text, start, endOfName(text, start+size, first))
	case first == classSymbol:
		t.set(tokenName, text, start, endOfName(text, start+size, first))
		if next, _ := classAt(text, t.end); t.text == "." && (next == classLayout || text[t.end] == '%' || text[t.end] == '/') {
			t.kind = tokenStop
		}
	case first == classDigit:
		*t = scanNumber(text, start)
	case c == '\'':
		*t = scanQuoted(text, start, tokenQuoted)
	case c == '"':
		*t = scanQuoted(text, start, tokenString)
	case c == '`':
		*t = scanQuoted(text, start, tokenCodes)
	default:
		*t = strayCharacter(text, start)
	}
}

// set makes t a token that is spelt as it stands in a text.
func (t *token) set(kind tokenKind, text string, start, end int) {
	t.kind, t.base, t.start, t.end, t.text, t.fault = kind, 0, start, end, text[start:end], nil
}
