package builtin

import (
	"strings"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/term"
)

// Tests are the core predicates that bind nothing.
var Tests = withComparisons(map[string]Function{
	"var/1":      test(is[*term.Var]),
	"nonvar/1":   test(func(t term.Term) bool { return !is[*term.Var](t) }),
	"atom/1":     test(is[term.Atom]),
	"integer/1":  test(is[term.Int]),
	"atomic/1":   test(isAtomic),
	"callable/1": test(func(t term.Term) bool { return is[term.Atom](t) || is[*term.Compound](t) }),

	`\=/2`:            doNotUnify,
	"subsumes_term/2": subsumes,

	"==/2":  func(_ *term.Trail, args []term.Term) (bool, error) { return term.Equal(args[0], args[1]), nil },
	`\==/2`: func(_ *term.Trail, args []term.Term) (bool, error) { return !term.Equal(args[0], args[1]), nil },
	"@</2":  ordered(arith.Less),
	"@=</2": ordered(arith.Less | arith.Equal),
	"@>/2":  ordered(arith.Greater),
	"@>=/2": ordered(arith.Greater | arith.Equal),
})

// Unifiers are the core predicates that bind, but make nothing large.
var Unifiers = map[string]Function{
	"=/2":                       unify,
	"unify_with_occurs_check/2": unify,
	"is/2":                      evaluate,
	"compare/3":                 compare,
}

// Core are the other core predicates, which have at most one solution.
var Core = map[string]Function{
	"functor/3":        functor,
	"=../2":            univ,
	"copy_term/2":      copyTerm,
	"term_variables/2": termVariables,
	"keysort/2":        sortBy(pairKey, false),
	"atom_length/2":    textLength(atomicText),
	"atom_chars/2":     convert(atomForm, charsForm),
	"atom_codes/2":     convert(atomForm, codesForm),
	"number_chars/2":   numberText(charsForm),
	"number_codes/2":   numberText(codesForm),
	"char_code/2":      charCode,
}

// LibraryTests are the tests whose names a program may want for its own facts.
var LibraryTests = map[string]Function{
	"number/1":   test(isNumber),
	"float/1":    test(is[term.Float]),
	"compound/1": test(is[*term.Compound]),
	"ground/1":   test(isGround),
	"is_list/1":  test(isList),
	"string/1":   test(is[term.String]),
	"=@=/2":      variants(true),
	`\=@=/2`:     variants(false),
}

// Library are the other predicates with at most one solution that a program may redefine.
var Library = map[string]Function{
	"$partial_list/1":      func(_ *term.Trail, args []term.Term) (bool, error) { return true, PartialList(args[0]) },
	"succ/2":               succ,
	"plus/3":               plus,
	"sort/2":               sortBy(wholeTerm, true),
	"msort/2":              sortBy(wholeTerm, false),
	"sort/4":               sortOnKey,
	"numbervars/3":         numberVariables,
	"name/2":               convert(numberOrAtomForm, codesForm),
	"atom_number/2":        atomNumber,
	"atom_string/2":        convert(atomForm, stringForm),
	"number_string/2":      numberString,
	"string_chars/2":       convert(stringForm, charsForm),
	"string_codes/2":       convert(stringForm, codesForm),
	"string_to_atom/2":     convert(stringForm, atomForm),
	"text_to_string/2":     mapText(Text, unchanged, stringForm),
	"string_length/2":      textLength(Text),
	"upcase_atom/2":        mapText(atomicText, strings.ToUpper, atomForm),
	"downcase_atom/2":      mapText(atomicText, strings.ToLower, atomForm),
	"string_upper/2":       mapText(atomicText, strings.ToUpper, stringForm),
	"string_lower/2":       mapText(atomicText, strings.ToLower, stringForm),
	"atomic_list_concat/3": joinOrSplit,
	"split_string/4":       splitString,
}

// Generators are the predicates with several solutions.
var Generators = map[string]Generator{
	"arg/3":           arg,
	"atom_concat/3":   concat(atomForm),
	"sub_atom/5":      subText(atomForm),
	"between/3":       between,
	"length/2":        length,
	"string_concat/3": concat(stringForm),
	"sub_string/5":    subText(stringForm),
	"char_type/2":     characterType(charsForm),
	"code_type/2":     characterType(codesForm),
}

func withComparisons(table map[string]Function) map[string]Function {
	for name, relation := range arith.Relations {
		table[name+"/2"] = func(_ *term.Trail, args []term.Term) (bool, error) {
			return relation.Holds(args[0], args[1], nil)
		}
	}
	return table
}
