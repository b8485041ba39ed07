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
func scan(text string, i int) token {
	for i < len(text) {
		first, size := classAt(text, i)
		switch c := text[i]; {
		case first == classLayout:
			i += size
		case c == '%', i == 0 && strings.HasPrefix(text, "#!"):
			i = endOfLine(text, i)
		case c == '/' && byteAt(text, i+1) == '*':
			n := strings.Index(text[i+2:], "*/")
			if n < 0 {
				return faultAt(i, len(text), "this comment is never closed", "end it with */")
			}
			i += n + len("/**/")
		default:
			return scanToken(text, i, first, size)
		}
	}
	return token{kind: tokenEOF, start: i, end: i}
}

// scanToken is given the class and size of the token's first character.
func scanToken(text string, start int, first class, size int) token {
	kind, end := tokenName, start+size
	switch first {
	case classDigit:
		return scanNumber(text, start)
	case classLower:
		end = endOfName(text, end, first)
	case classUpper:
		kind, end = tokenVariable, endOfName(text, end, first)
	case classSymbol:
		end = endOfName(text, end, first)
		if next, _ := classAt(text, end); text[start:end] == "." &&
			(next == classLayout || text[end] == '%' || text[end] == '/') {
			kind = tokenStop
		}
	default:
		switch text[start] {
		case '!', ';':
		case '(', '[', '{':
			kind = tokenOpen
		case ')', ']', '}':
			kind = tokenClose
		case ',':
			kind = tokenComma
		case '|':
			kind = tokenBar
		case '\'':
			return scanQuoted(text, start, tokenQuoted)
		case '"':
			return scanQuoted(text, start, tokenString)
		case '`':
			return scanQuoted(text, start, tokenCodes)
		default:
			return strayCharacter(text, start)
		}
	}
	return token{kind: kind, start: start, end: end, text: text[start:end]}
}
