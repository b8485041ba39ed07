package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lookalike returns an error at the first character of a text that only looks like
// plain punctuation, or like nothing at all, or nil if there is none. Such characters
// come with text that is copied from a page. The text starts at the given position.
func Lookalike(text string, start Pos) error {
	for i, c := range text {
		if ' ' <= c && c <= '~' || isJoinerAt(text, i) {
			continue
		}
		if message, hint := describeLookalike(c); message != "" {
			return &Error{Pos: start.After(text[:i]), Message: message, Hint: hint}
		}
	}
	return nil
}

// describeLookalike says what a character is and what to do about it, if it is not what it seems.
func describeLookalike(c rune) (message, hint string) {
	resembling := func(what string, plain rune) (string, string) {
		return fmt.Sprintf("%c is a %s", c, what), fmt.Sprintf("replace it with a plain %c", plain)
	}
	switch {
	case strings.ContainsRune("‘’‚‹›´′", c):
		return resembling("typographic quote", '\'')
	case strings.ContainsRune("“”„«»″", c):
		return resembling("typographic quote", '"')
	case c == '−' || c != '-' && unicode.Is(unicode.Pd, c):
		return resembling("typographic dash", '-')
	case c == '•':
		return resembling("bullet", '-')
	case c == '、':
		return resembling("full-width character", ',')
	case c == '。':
		return resembling("full-width character", '.')
	case '！' <= c && c <= '～' && !unicode.IsLetter(c) && !unicode.IsDigit(c):
		return resembling("full-width character", c-'！'+'!')
	case c == utf8.RuneError:
		return "this character was lost in a change of encoding", "type it again, and save the file in UTF-8"
	case c == '\u00ad':
		return "there is a soft hyphen here (U+00AD)", "delete it"
	case '\u200b' <= c && c <= '\u200d', c == '\u2060', c == '\ufeff':
		return fmt.Sprintf("there is a zero-width space here (%U)", c), "delete it"
	case unicode.In(c, unicode.Cc, unicode.Cf) && !unicode.IsSpace(c):
		return fmt.Sprintf("there is an invisible character here (%U)", c), "delete it"
	}
	return "", ""
}

// isJoinerAt reports whether a zero-width joiner or non-joiner is part of the
// spelling of a word, as it is in Persian and in the scripts of India.
func isJoinerAt(text string, i int) bool {
	if !strings.HasPrefix(text[i:], "\u200c") && !strings.HasPrefix(text[i:], "\u200d") {
		return false
	}
	before, _ := utf8.DecodeLastRuneInString(text[:i])
	return classOf(before).inWord() && !unicode.In(before, unicode.Latin, unicode.Common)
}
