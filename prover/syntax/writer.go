package syntax

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/term"
)

// This file lays terms out. What is still to be written waits on a stack of jobs,
// so depth costs only heap. Brackets go where priorities demand them, and a space
// goes between any two tokens that would otherwise be read as one.

// A Writer turns terms into text. The zero value writes text that reads back as
// the same term, with a space after each comma: move(c, a, table).
type Writer struct {
	Operators *Operators
	// Variables names the slots. A slot without a name is written _A, _B and so on.
	Variables []string
	// Unquoted writes atoms and strings bare, as write/1 does.
	Unquoted bool
	// Compact leaves out the spaces that are only for the eye: a:-b,c.
	Compact bool
	// IgnoreOps writes operators like any other name: +(1, 2).
	IgnoreOps bool
	// Priority, if set, puts brackets round a term whose operator has a higher one.
	Priority int
	// MaxBytes, if set, cuts a longer text to that length and adds "...". A term
	// that shares its parts can have a text far larger than the memory it takes.
	MaxBytes int
}

// Format returns the text of a term as the zero [Writer] writes it.
func Format(t term.Term) string { return Writer{}.Format(t) }

// Format returns the text of a live or stored term, without a full stop.
func (w Writer) Format(t term.Term) string {
	text, _ := w.FormatContext(context.Background(), t) // the only error is the context's
	return text
}

// FormatContext is [Writer.Format], but gives up on a long text once a context has ended.
func (w Writer) FormatContext(ctx context.Context, t term.Term) (string, error) {
	p := printer{Writer: w, out: make([]byte, 0, 64), jobs: make([]job, 0, 8)}
	p.push(job{term: t, maxPriority: cmp.Or(w.Priority, clausePriority)})
	for done := 1; len(p.jobs) > 0; done++ {
		if done%4096 == 0 && ctx.Err() != nil {
			return "", ctx.Err()
		}
		j := p.jobs[len(p.jobs)-1]
		p.jobs = p.jobs[:len(p.jobs)-1]
		p.do(j)
		if end := w.MaxBytes; end > 0 && len(p.out) > end {
			for end > 0 && !utf8.RuneStart(p.out[end]) {
				end--
			}
			return string(p.out[:end]) + "...", nil
		}
	}
	return string(p.out), nil
}

type printer struct {
	Writer
	out    []byte
	jobs   []job
	prefix string // the last token, if it was a prefix operator
}

// A job is some text to write, and then a term, if there is one.
type job struct {
	text        string
	term        term.Term
	place       place
	maxPriority int // the highest priority that needs no brackets
	follower    int // the priority of the operator that comes next, if any
}

type place uint8

const (
	alone place = iota
	besideOperator
	restOfList
)

func (p *printer) push(j job) { p.jobs = append(p.jobs, j) }

// token writes a token, after a space if it needs one.
func (p *printer) token(text string) {
	if text == "" {
		return
	}
	last, _ := utf8.DecodeLastRune(p.out)
	first, _ := utf8.DecodeRuneInString(text)
	signed := (p.prefix == "-" || p.prefix == "+") && classOf(first) == classDigit
	called := p.prefix != "" && (first == '(' || first == '{')
	if signed || called || classOf(last).joins(classOf(first)) {
		p.out = append(p.out, ' ')
	}
	p.out, p.prefix = append(p.out, text...), ""
}

func (p *printer) comma() string {
	if p.Compact {
		return ","
	}
	return ", "
}

func (p *printer) do(j job) {
	p.token(j.text)
	if j.place == restOfList {
		p.restOfList(j.term)
		return
	}
	switch t := term.Deref(j.term).(type) {
	case term.Atom:
		p.atom(t, j.place)
	case *term.Compound:
		p.compound(t, j)
	case term.Int:
		p.token(strconv.FormatInt(int64(t), 10))
	case term.Float:
		p.token(spellFloat(float64(t)))
	case term.String:
		p.token(p.quoted(string(t), '"'))
	case term.Slot:
		p.token(p.slotName(int(t)))
	case *term.Var:
		p.token("_" + strconv.FormatUint(t.Age(), 10))
	case term.Handle:
		p.token(p.quoted(fmt.Sprintf("<%s %08x>", t.Kind(), uint32(t.Fingerprint())), '\''))
	}
}

func (p *printer) quoted(text string, quote rune) string {
	if p.Unquoted {
		return text
	}
	return spellQuoted(text, quote)
}

func (p *printer) name(a term.Atom) string {
	if isBare(a.String()) {
		return a.String()
	}
	return p.quoted(a.String(), '\'')
}

func (p *printer) slotName(slot int) string {
	if slot < len(p.Variables) && p.Variables[slot] != "" {
		return p.Variables[slot]
	}
	name := "_" + string(rune('A'+slot%26))
	if slot >= 26 {
		name += strconv.Itoa(slot / 26)
	}
	for slices.Contains(p.Variables, name) {
		name += "_"
	}
	return name
}

func (p *printer) atom(a term.Atom, at place) {
	if at == besideOperator {
		if op := p.Operators.table()[a.String()]; op.follows() || op.prefix.exists() && !op.declares() {
			p.token("(" + p.name(a) + ")")
			return
		}
	}
	p.token(p.name(a))
}

func (p *printer) compound(c *term.Compound, j job) {
	var op roles
	args := c.Args()
	if !p.IgnoreOps && len(args) <= 2 {
		op = p.Operators.table()[c.Name().String()]
	}
	switch {
	case c.Name() == term.Cons && len(args) == 2:
		p.push(job{term: args[1], place: restOfList})
		p.push(job{text: "[", term: args[0], maxPriority: argumentPriority})
	case c.Name() == term.Curly && len(args) == 1 && !p.IgnoreOps:
		p.push(job{text: "}"})
		p.push(job{text: "{", term: args[0], maxPriority: clausePriority})
	case len(args) == 2 && op.infix.exists():
		p.bracket(op.infix, j)
		p.push(job{text: p.infix(c.Name(), op.infix), term: args[1], place: besideOperator, maxPriority: op.infix.right})
		p.push(job{term: args[0], place: besideOperator, maxPriority: op.infix.left, follower: op.infix.priority})
	case len(args) == 1 && op.prefix.exists() && !op.declares():
		p.bracket(op.prefix, j)
		name := p.name(c.Name())
		p.token(name)
		p.prefix = name
		if p.isSpaced(name, op.prefix) {
			p.token(" ")
		}
		p.push(job{term: args[0], place: besideOperator, maxPriority: op.prefix.right})
	case len(args) == 1 && op.postfix.exists():
		p.bracket(op.postfix, j)
		p.push(job{text: " " + p.name(c.Name())})
		p.push(job{term: args[0], place: besideOperator, maxPriority: op.postfix.left, follower: op.postfix.priority})
	default:
		p.token(p.name(c.Name()))
		p.push(job{text: ")"})
		for i := len(args) - 1; i > 0; i-- {
			p.push(job{text: p.comma(), term: args[i], maxPriority: argumentPriority})
		}
		p.push(job{text: "(", term: args[0], maxPriority: argumentPriority})
	}
}

// bracket encloses an operator's term if it binds too loosely for its place, or
// if its right operand would swallow the operator that follows.
func (p *printer) bracket(op role, j job) {
	if op.priority > j.maxPriority || j.follower > 0 && op.right >= j.follower {
		p.token("(")
		p.push(job{text: ")"})
	}
}

// isSpaced reports whether an operator stands apart from its operands: a word
// always does, and a relation or connective does unless the text is compact.
func (p *printer) isSpaced(name string, op role) bool {
	first, _ := classAt(name, 0)
	return first != classSymbol && name != ";" && name != "|" || op.priority >= relationPriority && !p.Compact
}

func (p *printer) infix(a term.Atom, op role) string {
	if a == term.Comma {
		return p.comma()
	}
	name := a.String()
	if name != "|" {
		name = p.name(a)
	}
	if p.isSpaced(name, op) {
		return " " + name + " "
	}
	return name
}

func (p *printer) restOfList(rest term.Term) {
	if cell, ok := term.ArgsOf(rest, term.Cons, 2); ok {
		p.push(job{term: cell[1], place: restOfList})
		p.push(job{text: p.comma(), term: cell[0], maxPriority: argumentPriority})
		return
	}
	p.push(job{text: "]"})
	if term.Deref(rest) != term.Term(term.Nil) {
		p.push(job{text: "|", term: rest, maxPriority: argumentPriority})
	}
}
