package syntax

import (
	"fmt"
	"strings"

	"github.com/cairn/cairn/prover/internal/work"
	"github.com/cairn/cairn/prover/term"
)

// This file turns tokens into terms, by operator precedence. An operator that
// still lacks its right operand waits on a stack, and is applied when one arrives
// that binds too loosely to be part of that operand. So a chain of a million
// commas costs heap, and only brackets make the parser recurse.
//
// Prolog lets an operator be an atom too. The parser never backtracks over that
// choice: it looks at most two tokens ahead, in isPrefixHere.

// maxNesting is the depth to which brackets may nest.
const maxNesting = 100_000

type parser struct {
	text       string
	locator    locator
	operators  *Operators
	atoms      atomCache
	last, next token
	meter      work.Meter // it counts tokens

	// These belong to the sentence being read.
	waiting   []pendingOperator
	items     []term.Term // the arguments and list items inside every open bracket
	nesting   int
	variables []string
	slots     map[string]term.Slot
	parts     []part

	filling  bool        // whether ? is a placeholder
	args     []term.Term // the values of the placeholders still to come
	argSlots map[term.Term]term.Term
}

type operand struct {
	term            term.Term
	priority, start int
}

// A pendingOperator is an operator whose right operand is being read.
type pendingOperator struct {
	name                   term.Atom
	left                   term.Term // a prefix operator has no left operand
	priority, right, start int
}

// An enclosure says which punctuation separates terms, rather than being an operator.
type enclosure uint8

const (
	inClause    enclosure = iota
	inArguments           // a comma separates terms
	inList                // a comma or a bar separates terms
)

// advance takes a token. Once the context has ended, so has the text.
func (p *parser) advance() {
	p.last = p.next
	p.next.scan(p.text, p.next.end)
	if !p.meter.Spend(1) {
		p.next = scan(p.text, len(p.text))
	}
}

func (p *parser) sentence() (operand, error) {
	p.waiting, p.items, p.parts = p.waiting[:0], p.items[:0], p.parts[:0]
	p.nesting, p.variables, p.slots = 0, nil, nil
	return p.expression(inClause)
}

// expression reads operands and operators for as long as they fit together.
func (p *parser) expression(in enclosure) (operand, error) {
	floor := len(p.waiting)
	for {
		for p.isPrefixHere() {
			p.awaitPrefix(floor)
		}
		x, err := p.primary()
		if err != nil {
			return x, err
		}
		if atom, ok := x.term.(term.Atom); ok && (in == inClause || len(p.waiting) > floor) {
			p.note(atom, x.start)
		}
		if p.next.kind == tokenStop || p.next.kind == tokenClose { // these are never operators
			return p.apply(x, clausePriority+1, floor), nil
		}
		op := p.following(in)
		for ; op.postfix.exists(); op = p.following(in) {
			x, err = p.leftOperand(x, op.postfix, floor)
			if err != nil {
				return x, err
			}
			x = operand{p.note(term.New(p.atoms.get(p.last.text), x.term), x.start), op.postfix.priority, x.start}
		}
		if !op.infix.exists() {
			return p.apply(x, clausePriority+1, floor), nil
		}
		x, err = p.leftOperand(x, op.infix, floor)
		if err != nil {
			return x, err
		}
		p.waiting = append(p.waiting, pendingOperator{p.atoms.get(p.last.text), x.term, op.infix.priority, op.infix.right, x.start})
	}
}

// rolesOf returns what a token may be as an operator.
func (p *parser) rolesOf(t token) roles {
	if t.kind == tokenName || t.kind == tokenQuoted && t.text != "," && t.text != "|" {
		return p.operators.table()[t.text]
	}
	return roles{}
}

// following returns what the next token may be, given that an operand precedes it.
func (p *parser) following(in enclosure) roles {
	if p.next.kind == tokenComma && in == inClause || p.next.kind == tokenBar && in != inList {
		return standard[p.next.text]
	}
	return p.rolesOf(p.next)
}

// isFunctor reports whether a token is a name with arguments.
func (p *parser) isFunctor(t token) bool {
	return (t.kind == tokenName || t.kind == tokenQuoted) && byteAt(p.text, t.end) == '('
}

func (p *parser) isMinusSign(t token) bool {
	return t.kind == tokenName && t.text == "-" && isDigitAt(p.text, t.end, 10)
}

// startsTerm reports whether a token is more likely to start a term than to follow one.
func (p *parser) startsTerm(t token) bool {
	switch t.kind {
	case tokenEOF, tokenStop, tokenClose, tokenComma, tokenBar:
		return false
	default:
		op := p.rolesOf(t)
		return !op.follows() || op.prefix.exists() || p.isFunctor(t)
	}
}

// isPrefixHere reports whether the next token is a prefix operator with an operand.
func (p *parser) isPrefixHere() bool {
	if byteAt(p.text, p.next.end) == '(' || p.endsItem(p.next) {
		return false
	}
	op := p.rolesOf(p.next)
	if !op.prefix.exists() || p.isMinusSign(p.next) {
		return false
	}
	second := scan(p.text, p.next.end)
	secondOp := p.rolesOf(second)
	first, _ := classAt(p.text, second.start)
	switch {
	case !secondOp.follows(), p.isFunctor(second) && first == classLower:
		return p.startsTerm(second)
	case p.startsTerm(second) && !op.declares(): // - - a, but not table - a
		return true
	}
	// The second token is an infix operator in "table mod 2", but not in "table mod/2".
	return secondOp.infix.exists() && !p.startsTerm(scan(p.text, second.end))
}

// awaitPrefix takes a prefix operator. One that binds too loosely for its place,
// as in X = \+ a, is read as if it bound just tightly enough.
func (p *parser) awaitPrefix(floor int) {
	op, most := p.rolesOf(p.next).prefix, clausePriority
	if len(p.waiting) > floor {
		most = p.waiting[len(p.waiting)-1].right
	}
	p.waiting = append(p.waiting, pendingOperator{p.atoms.get(p.next.text), nil, min(op.priority, most), min(op.right, most), p.next.start})
	p.advance()
}

// leftOperand takes an infix or postfix operator, and returns the operand on its left, which ends in x.
func (p *parser) leftOperand(x operand, op role, floor int) (operand, error) {
	x = p.apply(x, op.priority, floor)
	if x.priority > op.left {
		return x, p.clash(x)
	}
	p.advance()
	return x, nil
}

// apply gives x to the waiting operators whose operand cannot have the given priority.
func (p *parser) apply(x operand, priority, floor int) operand {
	for len(p.waiting) > floor && p.waiting[len(p.waiting)-1].right < priority {
		op := p.waiting[len(p.waiting)-1]
		p.waiting = p.waiting[:len(p.waiting)-1]
		if op.left == nil {
			x.term = term.New(op.name, x.term)
		} else {
			x.term = term.New(op.name, op.left, x.term)
		}
		x.priority, x.start = op.priority, op.start
		if op.name != term.Comma {
			p.note(x.term, x.start)
		}
	}
	return x
}

// note records where a possible goal starts.
func (p *parser) note(t term.Term, start int) term.Term {
	p.parts = append(p.parts, part{term: t, offset: start})
	return t
}

// primary reads a term that has no operator outside brackets.
func (p *parser) primary() (x operand, err error) {
	t := p.next
	x.start = t.start
	switch t.kind {
	case tokenName, tokenQuoted:
		p.advance()
		x.term, err = p.named(t)
	case tokenVariable:
		p.advance()
		x.term = p.variable(t.text)
	case tokenInteger, tokenFloat:
		x.term, err = p.number(t.start, false)
	case tokenString:
		p.advance()
		x.term = term.String(t.text)
	case tokenCodes:
		p.advance()
		x.term = codes(t.text)
	case tokenOpen:
		x.term, err = p.bracketed()
	default:
		err = p.missingTerm()
	}
	return x, err
}

// named reads the term that starts with a name, which has been taken.
func (p *parser) named(t token) (term.Term, error) {
	switch {
	case p.isFunctor(t):
		return p.compound(p.atoms.get(t.text), t.start)
	case p.isMinusSign(t) && p.next.kind != tokenFault:
		return p.number(t.start, true)
	case p.filling && t.kind == tokenName && t.text == "?":
		return p.placeholder(t)
	}
	return p.atoms.get(t.text), nil
}

func (p *parser) number(start int, negative bool) (term.Term, error) {
	n, ok := p.next.number(negative)
	if !ok {
		hint := "integers have 64 bits: write a float, or put quotes round it if it is only a name"
		if p.next.kind == tokenFloat {
			hint = "the largest float is about 1.8e308"
		}
		return nil, p.errorAt(start, fmt.Sprintf("the number %s is out of range", brief(p.text[start:p.next.end])), hint)
	}
	p.advance()
	return n, nil
}

func codes(text string) term.Term {
	var items []term.Term
	for _, c := range text {
		items = append(items, term.Int(c))
	}
	return term.List(items...)
}

func (p *parser) variable(name string) term.Slot {
	if slot, ok := p.slots[name]; ok {
		return slot
	}
	slot := term.Slot(len(p.variables))
	p.variables = append(p.variables, strings.Clone(name)) // a sentence must not keep its whole file alive
	if name != "_" {
		if p.slots == nil {
			p.slots = map[string]term.Slot{}
		}
		p.slots[name] = slot
	}
	return slot
}

// placeholder returns the next argument. Its variables are apart from those of the text.
func (p *parser) placeholder(t token) (term.Term, error) {
	if len(p.args) == 0 || p.args[0] == nil {
		return nil, p.errorAt(t.start, "there is no argument for this ? placeholder", "give one, or write '?' for the atom")
	}
	arg := p.args[0]
	p.args = p.args[1:]
	return term.Substitute(arg, func(variable term.Term) term.Term {
		if p.argSlots == nil {
			p.argSlots = map[term.Term]term.Term{}
		}
		if p.argSlots[variable] == nil {
			p.argSlots[variable] = p.variable("_")
		}
		return p.argSlots[variable]
	}), nil
}

// bracketed reads (a), [a, b|T] or {a}, or a term whose name is [] or {}.
func (p *parser) bracketed() (term.Term, error) {
	open, floor := p.next, len(p.items)
	if err := p.enter(); err != nil {
		return nil, err
	}
	if open.text != "(" && p.next.kind == tokenClose {
		if err := p.leave(open); err != nil {
			return nil, err
		}
		return p.named(token{kind: tokenName, start: open.start, end: p.last.end, text: open.text + p.last.text})
	}
	if open.text != "[" {
		x, err := p.expression(inClause)
		if err != nil {
			return nil, err
		}
		if open.text == "{" {
			x.term = term.New(term.Curly, x.term)
		}
		return x.term, p.leave(open)
	}
	tail, err := operand{term: term.Nil}, p.sequence(inList)
	if err == nil && p.next.kind == tokenBar {
		p.advance()
		tail, err = p.expression(inList)
	}
	if err != nil {
		return nil, err
	}
	list := term.Prepend(p.items[floor:], tail.term)
	p.items = p.items[:floor]
	return list, p.leave(open)
}

// compound reads the arguments of a name.
func (p *parser) compound(name term.Atom, start int) (term.Term, error) {
	open, floor := p.next, len(p.items)
	if err := p.enter(); err != nil {
		return nil, err
	}
	if err := p.sequence(inArguments); err != nil {
		return nil, err
	}
	t := term.New(name, p.items[floor:]...)
	p.items = p.items[:floor]
	return p.note(t, start), p.leave(open)
}

// sequence reads terms with commas between them, and pushes them on p.items.
func (p *parser) sequence(in enclosure) error {
	for {
		x, err := p.item(in)
		if err != nil {
			return err
		}
		p.items = append(p.items, x.term)
		if p.next.kind != tokenComma {
			return nil
		}
		p.advance()
	}
}

// item reads an argument or an item of a list. Most are one token, which is no operator if a comma or a bracket follows at once.
func (p *parser) item(in enclosure) (operand, error) {
	if p.next.kind != tokenOpen && p.endsItem(p.next) {
		return p.primary()
	}
	return p.expression(in)
}

// endsItem reports whether a comma or a closing round bracket comes straight after a token.
func (p *parser) endsItem(t token) bool {
	after := byteAt(p.text, t.end)
	return after == ',' || after == ')'
}

// enter takes an opening bracket.
func (p *parser) enter() error {
	p.nesting++
	if p.nesting > maxNesting {
		return p.errorAt(p.next.start, fmt.Sprintf("brackets are nested deeper than the limit of %d", maxNesting),
			"use a list, which may have any length")
	}
	p.advance()
	return nil
}

// leave takes the bracket that closes open.
func (p *parser) leave(open token) error {
	if p.next.kind != tokenClose || p.next.text != closerOf(open) {
		return p.unexpectedAfterTerm(open)
	}
	p.nesting--
	p.advance()
	return nil
}

func closerOf(open token) string {
	switch open.text {
	case "[":
		return "]"
	case "{":
		return "}"
	}
	return ")"
}
