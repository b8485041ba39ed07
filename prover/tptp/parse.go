package tptp

import (
	"errors"
	"strings"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/term"
)

// maxNesting is the depth to which formulas and terms may nest.
const maxNesting = 10_000

// A parser reads one file by recursive descent. It keeps the first error, and then finds only the end.
type parser struct {
	*loader
	scanner
	depth int

	// These belong to the statement being read.
	clausal bool
	current formula
	slots   map[string]term.Slot
}

// foreignNotation maps the notation of textbooks and other provers to TPTP's.
var foreignNotation = map[string]string{
	"¬": "~", "∧": "&", "∨": "|", "→": "=>", "⇒": "=>", "->": "=>", "↔": "<=>", "⇔": "<=>", "<->": "<=>",
	"∀": "! [X] :", "∃": "? [X] :", "≠": "!=", "#": "% to start a comment",
}

func (p *parser) accept(text string) bool {
	found := p.token.text == text
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(`"`+text+`"`, "")
	}
}

func (p *parser) unexpected(wanted, hint string) {
	found := `"` + p.token.text + `"`
	if p.token.kind == end {
		found = "the end of the file"
	}
	if ours, ok := foreignNotation[p.token.text]; ok {
		hint = "in place of " + p.token.text + ", write " + ours
	}
	p.fail(p.token, hint, "expected %s, but found %s", wanted, found)
}

var associative = map[string]func(...fol.Formula) fol.Formula{"&": fol.And, "|": fol.Or}

var nonassociative = map[string]func(a, b fol.Formula) fol.Formula{
	"=>":  fol.Implies,
	"<=":  func(a, b fol.Formula) fol.Formula { return fol.Implies(b, a) },
	"<=>": fol.Iff,
	"<~>": func(a, b fol.Formula) fol.Formula { return fol.Not(fol.Iff(a, b)) },
	"~|":  func(a, b fol.Formula) fol.Formula { return fol.Not(fol.Or(a, b)) },
	"~&":  func(a, b fol.Formula) fol.Formula { return fol.Not(fol.And(a, b)) },
}

func (p *parser) formula() fol.Formula {
	if p.token.text == "[" { // a sequent
		conditions := p.tuple()
		p.expect("-->")
		return fol.Implies(fol.And(conditions...), fol.Or(p.tuple()...))
	}
	f := p.unit()
	operator := p.token.text
	switch {
	case associative[operator] != nil:
		parts := []fol.Formula{f}
		for p.accept(operator) {
			parts = append(parts, p.unit())
		}
		f = associative[operator](parts...)
	case nonassociative[operator] != nil:
		p.advance()
		f = nonassociative[operator](f, p.unit())
	}
	if next := p.token.text; associative[next] != nil || nonassociative[next] != nil {
		p.fail(p.token, "add brackets: no connective binds more tightly than another", "%s after %s is ambiguous", next, operator)
	}
	return f
}

// tuple reads one side of a sequent.
func (p *parser) tuple() (parts []fol.Formula) {
	p.nest()
	p.expect("[")
	for more := p.token.text != "]"; more; more = p.accept(",") {
		parts = append(parts, p.formula())
	}
	p.expect("]")
	p.depth--
	return parts
}

// nest counts one more level of nesting, and refuses too many. The caller must decrement p.depth afterwards.
func (p *parser) nest() {
	p.depth++
	if p.depth > maxNesting {
		p.refuse(errors.ErrUnsupported, p.token, "", "this is nested more than %d deep", maxNesting)
	}
}

func (p *parser) unit() fol.Formula {
	p.nest()
	defer func() { p.depth-- }()
	switch {
	case p.accept("~"):
		return fol.Not(p.unit())
	case p.accept("("):
		f := p.formula()
		p.expect(")")
		return f
	case p.accept("!"):
		return p.quantified(fol.ForAll)
	case p.accept("?"):
		return p.quantified(fol.Exists)
	case p.token.text == "$true" || p.token.text == "$false":
		return p.truthValue()
	case p.accept("$distinct"):
		p.current.equality = true
		return fol.Distinct(p.arguments()...)
	}
	first := p.token
	left := p.term("a formula")
	if equal := p.accept("="); equal || p.accept("!=") {
		f := fol.Equal(left, p.term("a term"))
		p.current.equality = true
		if !equal {
			f = fol.Not(f)
		}
		return f
	}
	if first.kind != word {
		p.fail(first, "a predicate starts with a small letter", "%s is a term, not a formula", first.text)
	}
	return fol.Atom(left)
}

func (p *parser) truthValue() fol.Formula {
	value := p.advance()
	if p.token.text == "=" || p.token.text == "!=" {
		p.refuse(errors.ErrUnsupported, value, "between formulas, write <=> or <~>", "%s is not supported as a term", value.text)
	}
	if value.text == "$true" {
		return fol.And()
	}
	return fol.Or()
}

func (p *parser) quantified(quantifier func([]term.Slot, fol.Formula) fol.Formula) fol.Formula {
	var bound, hidden []term.Slot
	own := term.Slot(len(p.current.Variables)) // the first slot that this quantifier binds
	p.expect("[")
	for more := true; more; more = p.accept(",") {
		if p.token.kind != variable {
			p.unexpected("a variable", "a variable starts with a capital letter")
		}
		name := p.advance().text
		if outer, ok := p.slots[name]; ok && outer < own {
			hidden = append(hidden, outer)
		}
		bound = append(bound, p.declare(name))
	}
	if p.token.text == ":" {
		p.refuse(errors.ErrUnsupported, p.token, "Cairn reads cnf and fof", "a variable with a type belongs to the dialect tff, which is not supported")
	}
	p.expect("]")
	p.expect(":")
	f := quantifier(bound, p.unit())
	for _, slot := range bound {
		delete(p.slots, p.current.Variables[slot])
	}
	for _, slot := range hidden {
		p.slots[p.current.Variables[slot]] = slot
	}
	return f
}

func (p *parser) declare(name string) term.Slot {
	p.slots[name], p.current.Variables = term.Slot(len(p.current.Variables)), append(p.current.Variables, name)
	return p.slots[name]
}

func (p *parser) term(wanted string) term.Term {
	switch p.token.kind {
	case variable:
		v := p.advance()
		if p.token.text == "(" {
			p.fail(v, "start the name with a small letter, or put single quotes round it", "%s is a variable, and cannot have arguments", v.text)
		}
		if slot, ok := p.slots[v.text]; ok {
			return slot
		}
		if !p.clausal {
			p.refuse(nil, v, "a quantifier reaches only as far as one atom or one pair of brackets", "no quantifier binds %s here", v.text)
		}
		return p.declare(v.text)
	case constant:
		return p.constant()
	case word:
		return p.application()
	case defined:
		const hint = "of the words that start with $, Cairn reads only the formulas $true, $false and $distinct(...)"
		p.refuse(errors.ErrUnsupported, p.token, hint, "%s is not supported", p.token.text)
	default:
		if p.token.text == "#" && strings.HasPrefix(strings.TrimSpace(p.text[p.offset:]), "[") {
			p.refuse(errors.ErrUnsupported, p.token, "", "#, the quantifier of choice, is not supported")
		}
		p.unexpected(wanted, "")
	}
	return term.Nil
}

// constant reads a distinct object or a number.
func (p *parser) constant() term.Term {
	t := p.advance()
	name := t.text
	if name[0] != '"' {
		var err error
		name, err = canonicalNumber(t.text)
		if errors.Is(err, errDivision) {
			p.fail(t, "", "%v", err)
		} else if err != nil {
			p.refuse(errors.ErrUnsupported, t, "", "%v", err)
		}
	}
	atom := p.atom(name)
	p.current.interpreted = append(p.current.interpreted, atom)
	return atom
}

func (p *parser) application() term.Term {
	name := p.atom(p.advance().text)
	if p.token.text != "(" {
		return name
	}
	return term.New(name, p.arguments()...)
}

func (p *parser) arguments() (args []term.Term) {
	p.expect("(")
	p.nest()
	for more := true; more; more = p.accept(",") {
		args = append(args, p.term("a term"))
	}
	p.depth--
	p.expect(")")
	return args
}

func (p *parser) atom(name string) term.Atom {
	atom, ok := p.atoms[name]
	if !ok {
		atom = term.NewAtom(strings.Clone(name))
		p.atoms[name] = atom
	}
	return atom
}
