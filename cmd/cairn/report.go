package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

// This file shows errors and warnings: the place and the cause, the line itself
// with a caret under the place, and the likely fix.

func (r *run) report(err error) {
	_ = r.out.Flush() // what a program wrote came first; a failure is reported once, at the end
	r.point(faultOf(err), "", red)
}

// faultOf takes any error apart into its place, its cause and its hint.
func faultOf(err error) *syntax.Error {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fault
	}
	if exception, ok := errors.AsType[*sld.Exception](err); ok {
		return &syntax.Error{Pos: exception.Pos, Message: (&sld.Exception{Ball: exception.Ball}).Error()}
	}
	return &syntax.Error{Message: err.Error()}
}

func (r *run) warn(warnings []*syntax.Error) {
	const most = 20
	for _, warning := range warnings[:min(most, len(warnings))] {
		r.point(warning, r.log.paint(yellow, "warning:")+" ", yellow)
	}
	if len(warnings) > most {
		r.log.line("cairn: and %s", count(len(warnings)-most, "more warning"))
	}
	_ = r.log.Flush() // before any result; there is nowhere to report a failure
}

func (r *run) point(fault *syntax.Error, label string, colour style) {
	place := fault.Pos.String()
	if place == "" {
		place = "cairn"
	}
	r.log.line("%s %s%s", r.log.paint(bold, printable(place)+":"), label, printable(fault.Message))
	if line, ok := r.lineAt(fault.Pos); ok {
		before, after := excerpt(line, fault.Pos.Column)
		r.log.line("  %d | %s", fault.Pos.Line, before+after)
		if fault.Pos.Column > 0 {
			margin := strings.Repeat(" ", len(fmt.Sprint(fault.Pos.Line)))
			r.log.line("  %s | %s%s", margin, strings.Repeat(" ", displayWidth(before)), r.log.paint(colour, "^"))
		}
	}
	if fault.Hint != "" {
		r.log.line("  %s %s", r.log.paint(green, "hint:"), printable(fault.Hint))
	}
}

// lineAt returns the line of a position. The file may be one that a library
// opened, such as a scenario's world, and then it is read again.
func (r *run) lineAt(pos syntax.Pos) (string, bool) {
	if pos.Line == 0 {
		return "", false
	}
	text, ok := r.texts[pos.File]
	if example, isExample := worlds.Find(pos.File); !ok && isExample {
		text = example.Text
	} else if info, err := os.Stat(pos.File); !ok && err == nil && info.Mode().IsRegular() {
		text, _ = readFile(pos.File) // without it, the error is only shorter
	}
	n := 0
	for line := range strings.Lines(text) {
		if n++; n == pos.Line {
			return strings.TrimSuffix(line, "\n"), true
		}
	}
	return "", false
}

// excerpt returns the parts of a line before and from a column, cut to fit a screen.
func excerpt(line string, column int) (before, after string) {
	const reach = 72
	characters := []rune(line)
	at := min(max(column-1, 0), len(characters))
	from, to := max(at-reach, 0), min(at+reach, len(characters))
	before, after = string(characters[from:at]), string(characters[at:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(characters) {
		after += "..."
	}
	return printable(before), printable(after)
}

// printable keeps the user's text from moving the cursor.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c):
			return ' '
		case unicode.IsControl(c):
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// displayWidth returns the number of a terminal's cells that a text fills.
func displayWidth(text string) int {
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
