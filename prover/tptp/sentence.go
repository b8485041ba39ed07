package tptp

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file reads the sentences of a file: includes, and all of an annotated formula but the formula itself.

var roles = map[string]fol.Role{
	"axiom": fol.Axiom, "hypothesis": fol.Axiom, "definition": fol.Axiom, "assumption": fol.Axiom,
	"lemma": fol.Axiom, "theorem": fol.Axiom, "corollary": fol.Axiom, "plain": fol.Axiom, "unknown": fol.Axiom,
	"conjecture": fol.Conjecture, "question": fol.Conjecture, "negated_conjecture": fol.NegatedConjecture,
}

// otherRoles has the purpose of each role that is not a part of a first-order problem.
var otherRoles = map[string]string{
	"type": "declares a type", "logic": "chooses a logic", "interpretation": "describes a model",
	"fi_domain": "describes a model", "fi_functors": "describes a model", "fi_predicates": "describes a model",
}

var dialects = map[string]string{
	"tff": "typed first-order", "tcf": "typed clausal", "thf": "higher-order", "tpi": "process instruction",
	"input_clause": "old clausal", "input_formula": "old first-order",
}

// sentence reads a formula or an include.
func (p *parser) sentence() {
	switch keyword := p.token.text; {
	case keyword == "include":
		p.advance()
		p.expect("(")
		p.included()
	case keyword == "cnf" || keyword == "fof":
		p.annotated()
	case dialects[keyword] != "":
		p.refuse(errors.ErrUnsupported, p.token, "Cairn reads cnf and fof", "%s, TPTP's %s dialect, is not supported", keyword, dialects[keyword])
	default:
		p.unexpected("cnf, fof or include", example)
	}
	p.expect(")")
	p.expect(".")
}

func (p *parser) name() token {
	if p.token.kind != word && (p.token.kind != constant || p.token.text[0] == '"') {
		p.unexpected("a name", "a name starts with a small letter, or is in single quotes")
	}
	return p.advance()
}

// included reads the name of a file, and which formulas are wanted from it.
func (p *parser) included() {
	file, first := p.name(), len(p.formulas)
	if p.err != nil {
		return
	}
	path := strings.NewReplacer(`\\`, `\`, `\'`, `'`, `'`, "").Replace(file.text)
	if err := p.include(path, p.pos(file)); err != nil {
		p.stop(err)
	}
	if p.accept(",") && !p.accept("*") {
		p.selection(path, first)
	}
	if p.accept(",") {
		p.refuse(errors.ErrUnsupported, p.name(), "", "an include into a name space is not supported")
	}
}

// selection reads a list of names, and drops the other formulas of the included file, which start at p.formulas[first].
func (p *parser) selection(path string, first int) {
	wanted := map[string]bool{}
	for _, f := range p.formulas[first:] {
		if !p.running() {
			return
		}
		wanted[f.Name] = false
	}
	p.expect("[")
	for more := p.token.text != "]"; more; more = p.accept(",") {
		name := p.name()
		if _, ok := wanted[name.text]; !ok && p.err == nil {
			hint := syntax.DidYouMean(name.text, slices.Collect(maps.Keys(wanted)), "")
			p.refuse(nil, name, hint, "%s has no formula called %s", path, name.text)
		}
		wanted[name.text] = true
	}
	p.expect("]")
	kept := slices.DeleteFunc(p.formulas[first:], func(f formula) bool { return !wanted[f.Name] })
	p.formulas = p.formulas[:first+len(kept)]
}

// annotated reads a formula with its name, role and annotations, up to the closing bracket.
func (p *parser) annotated() {
	keyword := p.advance()
	p.clausal, p.slots, p.current = keyword.text == "cnf", map[string]term.Slot{}, formula{place: p.pos(keyword)}
	p.expect("(")
	p.current.Name, p.current.File = p.name().text, p.current.place.File
	p.expect(",")
	p.current.Role = p.role()
	p.expect(",")
	p.current.Formula = p.formula()
	for p.accept(",") {
		p.skipAnnotation()
	}
	p.formulas = append(p.formulas, p.current)
}

// role reads a role. A subrole, as in axiom-local, makes no difference in classical logic.
func (p *parser) role() fol.Role {
	name := p.name()
	role, known := roles[name.text]
	switch {
	case otherRoles[name.text] != "":
		p.refuse(errors.ErrUnsupported, name, "", "the role %s, which %s, is not supported", name.text, otherRoles[name.text])
	case !known:
		hint := syntax.DidYouMean(name.text, slices.Collect(maps.Keys(roles)), "the usual roles are axiom, conjecture and negated_conjecture")
		p.refuse(nil, name, hint, "a formula cannot have the role %s", name.text)
	case strings.HasPrefix(p.token.text, "-"):
		p.skipAnnotation()
	}
	return role
}

// skipAnnotation passes over a term that has no logical meaning, up to the comma or bracket that ends it.
func (p *parser) skipAnnotation() {
	for open, last := 0, ""; p.token.kind != end; last = p.advance().text {
		switch text := p.token.text; {
		case open == 0 && (text == "," || text == ")" || text == "]"), text == "." && last == ")":
			return
		case text == "(" || text == "[":
			open++
		case text == ")" || text == "]":
			open--
		}
	}
}
