package worlds

// This file finds the steps in the text of a plan, as planners and people lay them out.
// The text is a series of steps. Each may have labels before it and a duration after it.
// A step in brackets may span lines, and any other ends with its line at the latest.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

const (
	digits   = "0123456789"
	blank    = `[\t\pZ]`
	decimal  = `(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`
	bareName = `[\pL\pN_][\pL\pM\pN_-]*`
)

var (
	// timeStamp matches "0.001:" and "step 3:".
	timeStamp = newPrefix(digits+".sS", `(?i:step`+blank+`*)?(`+decimal+`)`+blank+`*:`)
	// listMark matches "1. ", "1)", "Step 1 - " and bullets. They say nothing of order.
	listMark = newPrefix(digits+"sS-*+", `(?:(?i:step`+blank+`*)?\d+(?:\)|\.(?:`+blank+`|\b|$)|`+blank+`+[-–]`+blank+`)|(?i:step)`+blank+`*\d+`+blank+`+\B|[-*+•]`+blank+`|•)`)
	// bareNumber matches the start of "1 (move a b)".
	bareNumber = newPrefix(digits, `\d+`+blank+`+\(`)
	// duration matches what planners put after a step: "[1]", "[ 1.0 ]", "[D:1.00; C:0.10]", or a cost as in "(1)".
	duration = newPrefix("[(", `(?:\[(?:[\s;]*(?:[DC]:\s*)?`+decimal+`)+\s*\]|\(`+decimal+`\))`)
	// remark matches the lines that are no part of a plan: comments, the fence of a block in Markdown, a heading and a total.
	remark = newPrefix(";%#/`~sSpPbBeE", "(?:[;%#]|//|```|~~~|(?i:(?:sequential)?plan:|begin plan|end plan|plan cost: *"+decimal+")"+blank+"*$)")
	// codeSpan matches a step in the backquotes of Markdown.
	codeSpan = newPrefix("`", "`([^`]+)`")
	// bareStep matches "DRIVE V X Y", which may have its cost in brackets, or a duration, and then a comment.
	bareStep = regexp.MustCompile(`^(` + bareName + `(?:` + blank + `+` + bareName + `)*)(?:` + blank + `+\(` + decimal + `\))?` + blank + `*(?:[;%#\[]|\.?$)`)
	// callStep matches "pick-up(truck-1, A)", with names that Prolog would need quotes for.
	callStep = regexp.MustCompile(`^` + bareName + `\(` + blank + `*(?:` + bareName + `(?:` + blank + `*,` + blank + `*` + bareName + `)*)?` + blank + `*\)`)
	// stepEnd matches a duration, a comma or a comment of PDDL at the end of a line in Prolog's notation.
	stepEnd = regexp.MustCompile(`(?:,|\s\[\s*` + decimal + `\s*\]|\s;\s[^'"]*)\s*$`)
)

// A prefix is a regular expression for the start of a line. Most lines can be
// ruled out by their first character, at a small part of the cost of running it.
type prefix struct {
	initials   string // the ASCII characters with which a match can start
	expression *regexp.Regexp
}

func newPrefix(initials, expression string) prefix {
	return prefix{initials, regexp.MustCompile("^" + expression)}
}

// find returns the match and its groups, or nil if a line does not start with one.
func (p prefix) find(line string) []string {
	if line == "" || line[0] < utf8.RuneSelf && strings.IndexByte(p.initials, line[0]) < 0 {
		return nil
	}
	return p.expression.FindStringSubmatch(line)
}

func (p prefix) starts(line string) bool { return p.find(line) != nil }

// numberLength measures the "1." of "1. move(a, b)" or "1.(move a b)", or returns 0. That of "1.5" or "1.:" is part
// of a time stamp. Nearly every line of a plan may have such a number, so it is found without a regular expression.
func numberLength(line string) int {
	afterDigits := strings.TrimLeft(line, digits)
	rest, dotted := strings.CutPrefix(afterDigits, ".")
	next, _ := utf8.DecodeRuneInString(rest)
	inWord := next < utf8.RuneSelf && (next == '_' || unicode.IsLetter(next) || unicode.IsDigit(next))
	if afterDigits == line || !dotted || inWord || strings.HasPrefix(strings.TrimLeftFunc(rest, unicode.IsSpace), ":") {
		return 0
	}
	return len(line) - len(rest)
}

// plannerLogs say where the plan is in all that a planner prints: after a line
// that has an entry's first text, and up to a line that has one of its others.
var plannerLogs = [][]string{
	{"ff: found legal plan as follows", "plan cost:", "time spent:"},
	{"ff: goal can be simplified to TRUE", "time spent:"},
	{"] Actual search time:", "] Plan length:"}, // Fast Downward
}

// A cursor is the part of a text that is still to be read.
type cursor struct {
	rest string
	pos  syntax.Pos
	// line is the start of rest, up to the end of its line.
	line string
}

func newCursor(text string, pos syntax.Pos) *cursor {
	c := &cursor{rest: text, pos: pos}
	c.line, _, _ = strings.Cut(text, "\n")
	c.skip(0)
	return c
}

// skip passes over some bytes, and the spaces after them.
func (c *cursor) skip(n int) {
	n = len(c.rest) - len(strings.TrimLeftFunc(c.rest[n:], unicode.IsSpace))
	c.pos, c.rest = c.pos.After(c.rest[:n]), c.rest[n:]
	if n < len(c.line) {
		c.line = c.line[n:]
	} else {
		c.line, _, _ = strings.Cut(c.rest, "\n")
	}
}

// accept passes over a prefix, if the line starts with it.
func (c *cursor) accept(p prefix) bool {
	match := p.find(c.line)
	if match != nil {
		c.skip(len(match[0]))
	}
	return match != nil
}

// text reads a plan that is not JSON.
func (p *planReader) text(name, text string) error {
	lines := strings.Split(text, "\n")
	first, end := planLines(lines)
	if !slices.Contains(lines, "Start:") {
		return p.series(newCursor(strings.Join(lines[first:end], "\n"), syntax.Pos{File: name, Line: first + 1, Column: 1}))
	}
	// The other lines of a report by "cairn plan" are pictures and facts. Its steps are those that have numbers.
	for i := first; i < end; i++ {
		c := newCursor(lines[i], syntax.Pos{File: name, Line: i + 1, Column: 1})
		if numberLength(c.line) == 0 {
			continue
		}
		if err := p.series(c); err != nil {
			return err
		}
	}
	return nil
}

// planLines returns the range of the lines that have the steps.
func planLines(lines []string) (first, end int) {
	between := func(opens, closes func(string) bool) bool {
		first, end = slices.IndexFunc(lines, opens)+1, len(lines)
		if n := slices.IndexFunc(lines[first:], closes); first > 0 && n >= 0 {
			end = first + n
		}
		return first > 0
	}
	equals := func(text string) func(string) bool { return func(line string) bool { return line == text } }
	has := func(texts []string) func(string) bool {
		return func(line string) bool {
			return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(line, text) }) && !remark.starts(line)
		}
	}
	if between(equals("Plan:"), equals("End:")) {
		return first, end
	}
	for _, log := range plannerLogs {
		if between(has(log[:1]), has(log[1:])) {
			break
		}
	}
	return first, end
}

// series reads steps up to the end of a text.
func (p *planReader) series(c *cursor) error {
	labelled := false
	for c.rest != "" {
		if err := p.ctx.Err(); err != nil {
			return err
		}
		if n := numberLength(c.line); n > 0 {
			c.skip(n)
			labelled = true
			continue
		}
		stamp := timeStamp.find(c.line)
		switch {
		case remark.starts(c.line):
			c.skip(len(c.line))
		case stamp != nil:
			time, err := strconv.ParseFloat(stamp[1], 64)
			if err != nil {
				return errorAt(c.pos, "", "this time stamp is too large")
			}
			p.time, p.stamped, labelled = time, true, true
			c.skip(len(stamp[0]))
		case c.accept(listMark):
			labelled = true
		case strings.HasPrefix(c.line, "**"): // bold, in Markdown
			c.skip(len("**"))
		case bareNumber.starts(c.line):
			c.skip(strings.IndexByte(c.line, '('))
		case len(p.steps) > 0 && c.accept(duration):
		case len(p.steps) > 0 && strings.ContainsAny(c.line[:1], ",."):
			c.skip(1)
		default:
			if err := p.step(c, labelled); err != nil {
				return err
			}
			labelled = false
		}
	}
	return nil
}

// step reads a step in any notation, or all those on a line of Prolog.
func (p *planReader) step(c *cursor, labelled bool) error {
	if code := codeSpan.find(c.line); code != nil {
		inner := newCursor(code[1], c.pos.After("`"))
		c.skip(len(code[0]))
		return p.series(inner)
	}
	if c.line[0] == '(' {
		e, n, err := sexpr.First(p.ctx, c.rest, c.pos)
		if err != nil {
			return err
		}
		c.skip(n)
		if c.pos.Line == e.Pos.Line && bareStep.MatchString(c.line) && !timeStamp.starts(c.line) && numberLength(c.line) == 0 {
			return errorAt(c.pos, "put the whole step in brackets, as in (move a table b)", "expected a step, but found %.60s", c.line)
		}
		return p.bracketed(e)
	}
	if c.line[0] == '[' && !strings.Contains(c.line, "]") { // a list that goes on to the end of the text
		err := p.prolog(syntax.Parse(c.rest, c.pos, p.Start.Operators()))
		c.skip(len(c.rest))
		return err
	}
	// In PDDL a capital makes no variable and a hyphen no subtraction, so Prolog's reading comes second.
	if p.Dialect != nil && p.unquoted(c, labelled) {
		return nil
	}
	line := c.line
	if strings.ContainsAny(line, "[;") || strings.HasSuffix(strings.TrimSpace(line), ",") { // most lines are spared the search
		line = stepEnd.ReplaceAllString(line, "")
	}
	err := p.prolog(syntax.Parse(line, c.pos, p.Start.Operators()))
	if err == nil {
		c.skip(len(c.line))
	} else if p.Dialect == nil && p.unquoted(c, labelled) {
		return nil
	}
	return err
}

// bracketed takes a step, or all those in a list of steps, as a Lisp program prints a plan.
func (p *planReader) bracketed(e sexpr.Expr) error {
	steps := []sexpr.Expr{e}
	if len(e.Items) > 0 && e.Items[0].IsList() {
		steps = e.Items
	}
	for _, e := range steps {
		step, err := e.Term(p.spell)
		if err != nil {
			return err
		}
		p.add(step, e.Pos)
	}
	return nil
}

// unquoted reads a step that is only names, if there is one. Without
// a label it must start with the name of an action, or else it may be prose.
func (p *planReader) unquoted(c *cursor, labelled bool) bool {
	var text string
	size := 0
	if call := callStep.FindString(c.line); call != "" && p.Dialect != nil {
		text, size, labelled = call, len(call), true
	} else if bare := bareStep.FindStringSubmatch(c.line); bare != nil {
		text, size = bare[1], len(c.line)
	}
	var names []term.Term
	for _, word := range strings.FieldsFunc(text, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("(,)", c) }) {
		names = append(names, sexpr.Constant(p.spell(word)))
	}
	if len(names) == 0 {
		return false
	}
	name, ok := names[0].(term.Atom)
	if !ok || !labelled && !p.actions()[name] {
		return false
	}
	// FF ends a plan with a step of its own if the goal has a disjunction.
	if text != "REACH-GOAL" || p.actions()[name] {
		p.add(term.New(name, names[1:]...), c.pos)
	}
	c.skip(size)
	return true
}
