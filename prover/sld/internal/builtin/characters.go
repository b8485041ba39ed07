package builtin

import (
	"unicode"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

var characterClasses = map[string]func(rune) bool{
	"alnum/0":       isAlphanumeric,
	"alpha/0":       func(r rune) bool { return unicode.IsLetter(r) || r == '_' },
	"csym/0":        func(r rune) bool { return isAlphanumeric(r) || r == '_' },
	"csymf/0":       func(r rune) bool { return unicode.IsLetter(r) || r == '_' },
	"ascii/0":       func(r rune) bool { return r <= unicode.MaxASCII },
	"digit/0":       isDigit,
	"digit/1":       isDigit,
	"lower/0":       unicode.IsLower,
	"lower/1":       unicode.IsLower,
	"upper/0":       unicode.IsUpper,
	"upper/1":       unicode.IsUpper,
	"space/0":       unicode.IsSpace,
	"white/0":       func(r rune) bool { return r == ' ' || r == '\t' },
	"end_of_line/0": func(r rune) bool { return r == '\n' || r == '\r' },
	"graph/0":       isVisible,
	"punct/0":       func(r rune) bool { return isVisible(r) && !isAlphanumeric(r) },
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
func isDigit(r rune) bool        { return '0' <= r && r <= '9' }
func isVisible(r rune) bool      { return unicode.IsGraphic(r) && !unicode.IsSpace(r) }

// characterType is char_type/2 and code_type/2. A class's argument is a digit's weight or a letter's other case.
func characterType(form Form) Generator {
	return func(tr *term.Trail, args []term.Term) (Attempt, error) {
		class, detail, ok := term.Callable(args[1])
		if !ok {
			return nil, fault.Type("callable", args[1])
		}
		belongs := characterClasses[class.String()]
		if belongs == nil {
			return nil, fault.Domain("char_type", args[1])
		}
		first, last := rune(0), unicode.MaxRune
		if !Unbound(args[0]) {
			r, err := Character(args[0])
			if err != nil {
				return nil, err
			}
			first, last = r, r
		}
		return Count(int64(first), int64(last), func(code int64) bool {
			switch r := rune(code); {
			case !belongs(r) || first < last && !tr.Unify(args[0], form.character(r)):
				return false
			case len(detail) == 0:
				return true
			case isDigit(r):
				return tr.Unify(detail[0], term.Int(r-'0'))
			case unicode.IsUpper(r):
				return tr.Unify(detail[0], form.character(unicode.ToLower(r)))
			default:
				return tr.Unify(detail[0], form.character(unicode.ToUpper(r)))
			}
		}), nil
	}
}
