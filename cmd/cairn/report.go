package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/words"
)

// This file shows errors and warnings: the place and the cause, the line itself
// with a caret under the place, and the likely fix.

func (r *run) report(err error) {
	_ = r.out.Flush() // what a program wrote came first; a failure is reported once, at the end
	r.point(faultOf(err), "", screen.Red)
}

// faultOf takes any error apart into its place, its cause and its hint.
func faultOf(err error) *syntax.Error {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fault
	}
	if exception, ok := errors.AsType[*sld.Exception](err); ok {
		return syntax.Errorf(exception.Pos, "%v", &sld.Exception{Ball: exception.Ball})
	}
	return syntax.Errorf(syntax.Pos{}, "%v", err)
}

func (r *run) warn(warnings []*syntax.Error) {
	const most = 20
	for _, warning := range warnings[:min(most, len(warnings))] {
		r.point(warning, r.log.Paint(screen.Yellow, "warning:")+" ", screen.Yellow)
	}
	if len(warnings) > most {
		r.log.Line("cairn: and %s", words.Count(len(warnings)-most, "more warning"))
	}
	_ = r.log.Flush() // before any result; there is nowhere to report a failure
}

// warnOnce leaves out the warnings that have been given, since each goal brings up those of its rules again.
func (r *run) warnOnce(warnings []*syntax.Error) {
	r.warn(slices.DeleteFunc(warnings, func(warning *syntax.Error) bool {
		given := r.warned[warning.Error()]
		r.warned[warning.Error()] = true
		return given
	}))
}

func (r *run) point(fault *syntax.Error, label string, colour screen.Style) {
	shown := func(text string) string { return words.Printable(hideCredentials(text)) }
	place := fault.Pos.String()
	if place == "" {
		place = "cairn"
	}
	r.log.Line("%s %s%s", r.log.Paint(screen.Bold, shown(place)+":"), label, shown(fault.Message))
	if line, ok := r.lineAt(fault.Pos); ok {
		before, after := excerpt(line, fault.Pos.Column)
		r.log.Line("  %d | %s", fault.Pos.Line, before+after)
		if fault.Pos.Column > 0 {
			margin := strings.Repeat(" ", len(fmt.Sprint(fault.Pos.Line)))
			r.log.Line("  %s | %s%s", margin, strings.Repeat(" ", screen.Width(before)), r.log.Paint(colour, "^"))
		}
	}
	if fault.Hint != "" {
		r.log.Line("  %s %s", r.log.Paint(screen.Green, "hint:"), shown(fault.Hint))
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
		text, _ = syntax.ReadFile(pos.File) // without it, the error is only shorter
	}
	n := 0
	for line := range strings.Lines(text) {
		n++
		if n == pos.Line {
			return strings.TrimSuffix(line, "\n"), true
		}
	}
	return "", false
}

// excerpt returns the parts of a line before and from a column, cut to fit a screen.
func excerpt(line string, column int) (before, after string) {
	const reach = 72
	at := offset(line, column-1)
	from := offset(line, utf8.RuneCountInString(line[:at])-reach)
	to := at + offset(line[at:], reach)
	before, after = line[from:at], line[at:to]
	if from > 0 {
		before = "..." + before
	}
	if to < len(line) {
		after += "..."
	}
	return words.Printable(before), words.Printable(after)
}

// offset returns the length in bytes of some number of characters at the start of a text.
func offset(text string, characters int) int {
	for i := range text {
		characters--
		if characters < 0 {
			return i
		}
	}
	return len(text)
}

var credentialsPattern = regexp.MustCompile(`(?i)\b(nats|tls|wss?)(:/+).*@`)

// hideCredentials leaves them out of any NATS URL in a text, such as an error that quotes a misplaced argument.
func hideCredentials(text string) string { return credentialsPattern.ReplaceAllString(text, "$1$2") }
