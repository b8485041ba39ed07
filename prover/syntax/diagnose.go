package syntax

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/term"
)

// This file writes the messages of syntax errors. The parser knows only that a token does not fit.
// The likely mistake is guessed here, from the tokens on either side of the gap.

// foreignNotation maps the notation of other languages to what Prolog has in its place.
var foreignNotation = map[string]string{
	"!=": `\=`, "<>": `\=`, "/=": `\=`, "≠": `\=`,
	"<=": "=<", "≤": "=<", "≥": ">=",
	"<-": ":-", "←": ":-", "if": ":-", "→": "->", "×": "*", "÷": "/",
	"&": "a comma", "&&": "a comma", "and": "a comma", "∧": "a comma",
	"or": ";", "∨": ";",
	"not": `\+`, "tnot": "tnot(Goal)", "!": `\+`, "~": `\+`, "¬": `\+`, "/+": `\+`,
	"#": "% to start a comment", "//": "% to start a comment", "--": "% to start a comment",
}

func insteadOf(notation string) string {
	if ours, ok := foreignNotation[notation]; ok {
		return fmt.Sprintf("in place of %s, write %s", notation, ours)
	}
	return ""
}

// brief shortens the user's text for a message.
func brief(text string) string {
	const most = 40
	if line, _, _ := strings.Cut(text, "\n"); line != text || utf8.RuneCountInString(line) > most {
		return fmt.Sprintf("%.*s...", most, line)
	}
	return text
}

func (p *parser) errorAt(offset int, message, hint string) error {
	return &Error{Pos: p.locator.locate(offset), Message: message, Hint: hint}
}

func (p *parser) spelling(t token) string { return brief(p.text[t.start:t.end]) }

func (p *parser) describe(t token) string {
	switch t.kind {
	case tokenEOF:
		return "the end of the text"
	case tokenStop:
		return "the full stop"
	case tokenQuoted, tokenString, tokenCodes:
		return p.spelling(t)
	default:
		return `"` + p.spelling(t) + `"`
	}
}

// missingTerm explains why no term starts at the next token.
func (p *parser) missingTerm() error {
	at, hint := p.next.start, ""
	switch {
	case p.next.kind == tokenFault:
		return p.errorAt(at, p.next.fault.Message, p.next.fault.Hint)
	case p.last.kind == tokenComma:
		at, hint = p.last.start, "remove the comma, or put a term after it"
	case p.last.text == "(" && p.next.text == ")":
		hint = "a name without arguments takes no brackets"
	case p.last.kind == tokenBar && p.next.kind == tokenBar:
		hint = "in place of ||, write ;"
	case p.last.kind == tokenStop && p.next.kind == tokenComma:
		hint = "the full stop before it has ended the clause: remove one or the other"
	case p.next.kind == tokenEOF:
		at = p.last.end
	}
	if p.last.kind == tokenEOF || p.last.kind == tokenStop {
		return p.errorAt(at, "expected a term, but found "+p.describe(p.next), hint)
	}
	return p.errorAt(at, fmt.Sprintf("expected a term after %s, but found %s", p.describe(p.last), p.describe(p.next)), hint)
}

// unexpectedAfterTerm explains why the next token cannot follow the term just read.
// The innermost open bracket is open, if there is one.
func (p *parser) unexpectedAfterTerm(open token) error {
	next, inside := p.next, open.kind == tokenOpen
	switch {
	case next.kind == tokenFault:
		return p.errorAt(next.start, next.fault.Message, next.fault.Hint)
	case next.kind == tokenName && next.text == "." && scan(p.text, next.end).kind == tokenFault: // the fault has kept the dot from being a full stop
		p.advance()
		return p.unexpectedAfterTerm(open)
	case inside && (next.kind == tokenStop || next.kind == tokenEOF):
		return p.errorAt(open.start, fmt.Sprintf("this %s is never closed", p.describe(open)),
			fmt.Sprintf("add the missing %q", closerOf(open)))
	case next.kind == tokenEOF:
		return p.errorAt(p.last.end, "missing full stop", `end the clause with "."`)
	case next.kind == tokenClose && inside:
		return p.errorAt(next.start, fmt.Sprintf("%s does not match the %s before it", p.describe(next), p.describe(open)),
			fmt.Sprintf("close that with %q first", closerOf(open)))
	case next.kind == tokenClose:
		return p.errorAt(next.start, fmt.Sprintf("this %s closes nothing", p.describe(next)), "remove it, or add the opening bracket")
	case next.kind == tokenComma || next.kind == tokenBar:
		return p.errorAt(next.start, "expected \"]\" after the tail of the list", `only one term may follow "|"`)
	}
	at, hint := p.guessMistake()
	if hint == "" && !inside && strings.Contains(p.text[p.last.end:next.start], "\n") {
		return p.errorAt(p.last.end, "missing full stop or comma", `end the clause with ".", or put "," before the next goal`)
	}
	return p.errorAt(at, fmt.Sprintf("unexpected %s after %s", p.describe(next), p.describe(p.last)),
		cmp.Or(hint, "put a comma or an operator between them"))
}

// guessMistake looks for a well-known reason why two terms stand side by side.
// It returns where the mistake is, and the fix if it has found one.
func (p *parser) guessMistake() (at int, hint string) {
	last, next := p.last, p.next
	touching := last.end == next.start
	switch {
	case next.text == "(" && last.kind == tokenVariable:
		return last.start, "a name that starts with a capital or _ is a variable: use lower case, or put single quotes round it"
	case touching && last.text == "." && next.kind == tokenInteger:
		return last.start, "put a 0 before the point"
	case next.kind == tokenName && next.text[0] == '.':
		return next.start, "a full stop needs a space or a new line after it"
	case strings.HasPrefix(p.text[next.start:], "!="):
		return next.start, insteadOf("!=")
	case next.kind == tokenName && insteadOf(next.text) != "":
		return next.start, insteadOf(next.text)
	case last.kind == tokenName && insteadOf(last.text) != "" && (last.text != "!" || touching):
		return last.start, insteadOf(last.text)
	case p.isAfterBracket(last) && last.kind == tokenName && (next.kind == tokenName || next.kind == tokenVariable):
		return next.start, "write the name before the bracket, and commas between its arguments, as in on(a, b)"
	case next.text == "(" && (last.kind == tokenName || last.kind == tokenQuoted):
		return last.end, fmt.Sprintf(`remove the space between %s and "("`, p.spelling(last))
	case touching && last.kind == tokenInteger && (next.kind == tokenName || next.kind == tokenVariable):
		return last.start, "a name that starts with a digit needs single quotes round it"
	case touching && last.kind == tokenQuoted:
		return last.end - 1, `write \' for a quote inside quotes`
	case next.kind == tokenName && strings.HasSuffix(next.text, `\+`) && next.text != `\+`:
		return next.start, `put a space before \+`
	}
	return next.start, ""
}

// isAfterBracket reports whether a token follows a "(" that has no name before it, as in PDDL's (on a b).
func (p *parser) isAfterBracket(t token) bool {
	before, ok := strings.CutSuffix(p.text[:t.start], "(")
	c, _ := utf8.DecodeLastRuneInString(before)
	return ok && !classOf(c).inWord() && c != '\''
}

// clash explains that the next operator cannot take x as its left operand.
func (p *parser) clash(x operand) error {
	inner, _, _ := term.Callable(x.term)
	hint := "add brackets to show which applies first"
	if inner.Name == term.Neck && p.next.text == ":-" {
		hint = "is the full stop of the clause before this one missing?"
	}
	return p.errorAt(p.next.start, fmt.Sprintf(`%s cannot follow "%s" without brackets`, p.describe(p.next), inner.Name), hint)
}

// strayCharacter returns the fault for a character that starts no token.
func strayCharacter(text string, start int) token {
	c, size := utf8.DecodeRuneInString(text[start:])
	message, hint := describeLookalike(c)
	if message == "" {
		message, hint = fmt.Sprintf("unexpected character %c (%U)", c, c), "remove it, or put single quotes round the name"
	}
	return faultAt(start, start+size, message, hint)
}
