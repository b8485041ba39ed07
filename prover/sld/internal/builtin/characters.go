package builtin

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

var characterClasses = map[string]func(rune) bool{
	"alnum":       isAlphanumeric,
	"alpha":       func(r rune) bool { return unicode.IsLetter(r) || r == '_' },
	"csym":        func(r rune) bool { return isAlphanumeric(r) || r == '_' },
	"csymf":       func(r rune) bool { return unicode.IsLetter(r) || r == '_' },
	"ascii":       func(r rune) bool { return r <= unicode.MaxASCII },
	"digit":       isDigit,
	"lower":       unicode.IsLower,
	"upper":       unicode.IsUpper,
	"space":       unicode.IsSpace,
	"white":       func(r rune) bool { return r == ' ' || r == '\t' },
	"end_of_line": func(r rune) bool { return r == '\n' || r == '\r' },
	"graph":       isVisible,
	"punct":       func(r rune) bool { return isVisible(r) && !isAlphanumeric(r) },
	"print":       unicode.IsGraphic,
	"cntrl":       unicode.IsControl,
	"decimal":     unicode.IsDigit,
	"newline":     among("\n"),
	"period":      among(".?!"),
	"quote":       among("'\"`"),
	"paren":       among("()[]{}"),

	"prolog_symbol":              among(`+-*/\^<>=~:.?@#&$`),
	"prolog_var_start":           func(r rune) bool { return unicode.IsUpper(r) || r == '_' },
	"prolog_atom_start":          func(r rune) bool { return unicode.IsLetter(r) && !unicode.IsUpper(r) },
	"prolog_identifier_continue": func(r rune) bool { return isAlphanumeric(r) || r == '_' },
}

// A relation is a class with an argument, which is a digit's weight or a letter's other case.
type relation struct {
	belongs func(rune) bool
	// argument and character each give the one from the other.
	argument, character func(rune) rune
	numeric             bool
}

var characterRelations = map[string]relation{
	"digit":    {isDigit, weight, digit, true},
	"xdigit":   {among("0123456789abcdefABCDEF"), weight, digit, true},
	"upper":    {unicode.IsUpper, unicode.ToLower, unicode.ToUpper, false},
	"lower":    {unicode.IsLower, unicode.ToUpper, unicode.ToLower, false},
	"to_upper": {utf8.ValidRune, unicode.ToLower, unicode.ToUpper, false},
	"to_lower": {utf8.ValidRune, unicode.ToUpper, unicode.ToLower, false},
}

const digits = "0123456789abcdef"

func weight(r rune) rune { return rune(strings.IndexRune(digits, unicode.ToLower(r))) }

func digit(weight rune) rune {
	if weight < 0 || int(weight) >= len(digits) {
		return utf8.RuneError
	}
	return rune(digits[weight])
}

func among(characters string) func(rune) bool {
	return func(r rune) bool { return strings.ContainsRune(characters, r) }
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
func isDigit(r rune) bool        { return '0' <= r && r <= '9' }
func isVisible(r rune) bool      { return unicode.IsGraphic(r) && !unicode.IsSpace(r) }

// characterType is char_type/2 and code_type/2.
func characterType(form Form) Generator {
	return func(tr *term.Trail, args []term.Term) (Attempt, error) {
		if !Unbound(args[1]) {
			return form.classify(tr, args[0], args[1])
		}
		if _, err := Character(args[0]); err != nil && !Unbound(args[0]) {
			return nil, err
		}
		var classes []term.Term
		for _, name := range slices.Sorted(maps.Keys(characterClasses)) {
			classes = append(classes, term.NewAtom(name))
		}
		for _, name := range slices.Sorted(maps.Keys(characterRelations)) {
			classes = append(classes, term.New(term.NewAtom(name), tr.NewVar()))
		}
		return nest(0, int64(len(classes))-1, func(i int64) Attempt {
			next, _ := form.classify(tr, args[0], classes[i]) // the class is known, and the character has been checked
			return func() (ok, more bool) {
				ok, more = next()
				return ok && tr.Unify(args[1], classes[i]), more
			}
		}), nil
	}
}

// classify attempts the characters of a class.
func (f Form) classify(tr *term.Trail, character, class term.Term) (Attempt, error) {
	name, detail, _ := term.Callable(class)
	var rel relation
	switch len(detail) {
	case 0:
		rel.belongs = characterClasses[name.Name.String()]
	case 1:
		rel = characterRelations[name.Name.String()]
	}
	if rel.belongs == nil {
		return nil, fault.Domain("char_type", class)
	}
	agrees := func(r rune) bool {
		return len(detail) == 0 || tr.Unify(detail[0], f.argumentTerm(rel, rel.argument(r)))
	}
	first, last := rune(0), unicode.MaxRune
	if len(detail) == 1 && !Unbound(detail[0]) {
		given, err := Character(detail[0])
		if err != nil && !rel.numeric {
			return nil, err
		}
		if err != nil || rel.numeric && !is[term.Int](term.Deref(detail[0])) {
			return nil, nil
		}
		first, last = rel.character(given), rel.character(given)
		converts := strings.HasPrefix(name.Name.String(), "to_") // in a conversion, a letter that has the case already is its own result
		agrees = func(r rune) bool { return rel.argument(r) == given || converts && r == rel.character(given) }
	}
	unbound := Unbound(character)
	if !unbound {
		r, err := Character(character)
		if err != nil {
			return nil, err
		}
		first, last = r, r
	}
	return Count(int64(first), int64(last), func(code int64) bool {
		r := rune(code)
		return rel.belongs(r) && (!unbound || tr.Unify(character, f.character(r))) && agrees(r)
	}), nil
}

func (f Form) argumentTerm(rel relation, argument rune) term.Term {
	if rel.numeric {
		return term.Int(argument)
	}
	return f.character(argument)
}
