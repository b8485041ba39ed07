package builtin

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file converts between the forms of a text.

// A Form is one of the ways in which a term can hold text.
type Form uint8

const (
	atomForm Form = iota
	stringForm
	codesForm
	charsForm
	numberOrAtomForm
)

// Forms names the forms as the first argument of format/3 does.
var Forms = map[string]Form{"atom": atomForm, "string": stringForm, "codes": codesForm, "chars": charsForm}

// Unify reports whether t holds the text. If t is unbound, it gets the text in this form.
func (f Form) Unify(tr *term.Trail, t term.Term, text string) (bool, error) {
	err := checkText(tr, len(text))
	if err == nil && f.isList() {
		err = checkCells(tr, int64(len(text)))
	}
	return err == nil && f.unifyPart(tr, t, text), err
}

// unifyPart is Unify for a text that is known to be within the limits.
func (f Form) unifyPart(tr *term.Trail, t term.Term, text string) bool {
	t = term.Deref(t)
	if isAtomic(t) {
		held, err := f.read(t)
		return err == nil && held == text
	}
	return tr.Unify(t, f.make(text))
}

func (f Form) isList() bool { return f == codesForm || f == charsForm }

// admits reports a term that cannot hold a text in this form. A string may stand for a list.
func (f Form) admits(t term.Term) error {
	if !f.isList() || is[term.String](term.Deref(t)) {
		return nil
	}
	return PartialList(t)
}

// read takes [] for the empty text where a list is expected, and elsewhere for an atom.
func (f Form) read(t term.Term) (string, error) {
	if f == atomForm || f == numberOrAtomForm {
		return atomicText(t)
	}
	return Text(t)
}

func (f Form) make(text string) term.Term {
	switch f {
	case stringForm:
		return term.String(text)
	case codesForm, charsForm:
		var items []term.Term
		for _, r := range text {
			items = append(items, f.character(r))
		}
		return term.List(items...)
	case numberOrAtomForm:
		if number, ok := parseNumber(text); ok {
			return number
		}
	case atomForm:
	}
	return term.NewAtom(text)
}

func (f Form) character(r rune) term.Term {
	if f == codesForm {
		return term.Int(r)
	}
	return term.NewAtom(string(r))
}

func atomicText(t term.Term) (string, error) {
	switch t := term.Deref(t).(type) {
	case term.Atom:
		return t.String(), nil
	case term.String:
		return string(t), nil
	case *term.Var, *term.Compound:
		return "", fault.Type("atom", t)
	default:
		return syntax.Writer{Unquoted: true}.Format(t), nil
	}
}

// parseNumber accepts one number token with an optional sign, and nothing round it.
func parseNumber(text string) (term.Term, bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == text {
		digits = strings.TrimPrefix(text, "+")
		text = digits
	}
	if digits == "" || digits[0] < '0' || digits[0] > '9' {
		return nil, false
	}
	if !strings.HasPrefix(digits, "0'") && (strings.ContainsAny(digits, " \t\n%/") || strings.HasSuffix(digits, ".")) {
		return nil, false
	}
	sentence, err := syntax.Parse(text, syntax.Pos{}, nil)
	return sentence.Term, err == nil && isNumber(sentence.Term)
}

// convert relates two forms of one text, from the left if it can.
func convert(left, right Form) Function {
	return func(tr *term.Trail, args []term.Term) (bool, error) {
		if err := right.admits(args[1]); err != nil {
			return false, err
		}
		if Unbound(args[0]) {
			return mapText(right.read, unchanged, left)(tr, []term.Term{args[1], args[0]})
		}
		return mapText(left.read, unchanged, right)(tr, args)
	}
}

func unchanged(text string) string { return text }

func mapText(read func(term.Term) (string, error), change func(string) string, result Form) Function {
	return func(tr *term.Trail, args []term.Term) (bool, error) {
		text, err := read(args[0])
		if err != nil {
			return false, err
		}
		return result.Unify(tr, args[1], change(text))
	}
}

func numberText(form Form) Function {
	return func(tr *term.Trail, args []term.Term) (bool, error) {
		if !Unbound(args[0]) && !isNumber(args[0]) {
			return false, fault.Type("number", args[0])
		}
		if err := form.admits(args[1]); err != nil {
			return false, err
		}
		if !Unbound(args[0]) && !isGround(args[1]) {
			return convert(atomForm, form)(tr, args)
		}
		text, err := Text(args[1])
		if err != nil {
			return false, err
		}
		number, ok := parseNumber(strings.TrimLeftFunc(text, unicode.IsSpace))
		if !ok {
			return false, fault.Syntax("illegal_number")
		}
		return tr.Unify(args[0], number), nil
	}
}

func atomNumber(tr *term.Trail, args []term.Term) (bool, error) {
	if Unbound(args[0]) {
		return numberText(atomForm)(tr, []term.Term{args[1], args[0]})
	}
	text, err := atomicText(args[0])
	number, ok := parseNumber(text)
	return ok && tr.Unify(args[1], number), err
}

func numberString(tr *term.Trail, args []term.Term) (bool, error) {
	if Unbound(args[1]) {
		return numberText(stringForm)(tr, args)
	}
	text, err := Text(args[1])
	number, ok := parseNumber(strings.TrimSpace(text))
	return ok && tr.Unify(args[0], number), err
}

func textLength(read func(term.Term) (string, error)) Function {
	return func(tr *term.Trail, args []term.Term) (bool, error) {
		text, err := read(args[0])
		err = cmp.Or(err, naturals(args[1]))
		return err == nil && tr.Unify(args[1], term.Int(utf8.RuneCountInString(text))), err
	}
}

func charCode(tr *term.Trail, args []term.Term) (bool, error) {
	if _, err := Character(args[0]); !Unbound(args[0]) && (err != nil || !is[term.Atom](args[0])) {
		return false, fault.Type("character", args[0])
	}
	if !Unbound(args[1]) && !is[term.Int](args[1]) {
		return false, fault.Type("integer", args[1])
	}
	known := args[0]
	if Unbound(known) {
		known = args[1]
	}
	r, err := Character(known)
	return err == nil && tr.Unify(args[0], charsForm.character(r)) && tr.Unify(args[1], term.Int(r)), err
}
