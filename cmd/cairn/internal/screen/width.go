package screen

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns the number of cells that a text fills in a monospaced font.
func Width(text string) int {
	cells := 0
	for _, c := range text {
		switch kind := width.LookupRune(c).Kind(); {
		case unicode.In(c, unicode.Mn, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

// Pad adds spaces to a text until it fills some number of cells.
func Pad(text string, cells int) string { return text + strings.Repeat(" ", max(cells-Width(text), 0)) }

// Shorten cuts a text to some number of characters.
func Shorten(text string, most int) string {
	if characters := []rune(text); len(characters) > most {
		return string(characters[:most-1]) + "…"
	}
	return text
}
