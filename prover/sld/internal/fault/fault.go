// Package fault makes the errors that built-in predicates raise, and puts them into words.
package fault

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// ErrLimit is wrapped by every error that means "too large", which no program can catch.
var ErrLimit = errors.New("limit reached")

// The most that one step may make. The machine measures memory only between steps.
const (
	MaxText  = 1 << 26 // bytes of an atom or a string
	MaxCells = 1 << 23 // compounds in a copy, arguments of a compound, items of a new list
)

// The errors for passing MaxText and MaxCells.
var (
	ErrLongText  = fmt.Errorf("%w: a text of more than %d bytes", ErrLimit, MaxText)
	ErrLargeTerm = fmt.Errorf("%w: a term of more than %d parts", ErrLimit, MaxCells)
)

// ErrNoRoom is the error for a step that is within those, but not within the run's memory.
var ErrNoRoom = fmt.Errorf("%w: one step of a built-in needs more memory than it may use", ErrLimit)

// An Error is the first argument of an ISO error/2 term. The machine adds who raised it, and where.
type Error struct{ Formal term.Term }

func raise(kind string, args ...term.Term) error {
	return &Error{term.New(term.NewAtom(kind), args...)}
}

// Instantiation says that an argument is unbound where a value is needed.
func Instantiation() error { return raise("instantiation_error") }

// Type says that a term is not of the expected type, or is unbound.
func Type(expected string, found term.Term) error {
	if _, unbound := term.Deref(found).(*term.Var); unbound {
		return Instantiation()
	}
	return raise("type_error", term.NewAtom(expected), found)
}

// Domain says that a term has the right type and a wrong value.
func Domain(expected string, found term.Term) error {
	return raise("domain_error", term.NewAtom(expected), found)
}

// Evaluation says that an expression has no value.
func Evaluation(why string) error { return raise("evaluation_error", term.NewAtom(why)) }

// Existence says that something named is not there.
func Existence(kind string, name term.Term) error {
	return raise("existence_error", term.NewAtom(kind), name)
}

// Permission says that an action is not allowed on something.
func Permission(action, kind string, name term.Term) error {
	return raise("permission_error", term.NewAtom(action), term.NewAtom(kind), name)
}

// Representation says that a value is beyond what its type can hold.
func Representation(what string) error { return raise("representation_error", term.NewAtom(what)) }

// Syntax says that a text cannot be read.
func Syntax(why string) error { return raise("syntax_error", term.NewAtom(why)) }

// Format says that a format and its arguments do not fit.
func Format(why string) error { return raise("format", term.NewAtom(why)) }

var slash = term.NewAtom("/")

// Indicator returns a predicate's name as the term Name/Arity.
func Indicator(pred term.Indicator) term.Term {
	return term.New(slash, pred.Name, term.Int(pred.Arity))
}

// Error describes the fault in a sentence.
func (e *Error) Error() string {
	kind, args, ok := term.Callable(e.Formal)
	if !ok {
		return Quote(e.Formal)
	}
	words := func(i int) string {
		return strings.ReplaceAll(syntax.Writer{Unquoted: true}.Format(args[i]), "_", " ")
	}
	switch kind.String() {
	case "instantiation_error/0":
		return "arguments are not sufficiently instantiated"
	case "type_error/2", "domain_error/2":
		if words(0) == "evaluable" {
			return Quote(args[1]) + " is not a number or an arithmetic function"
		}
		return fmt.Sprintf("expected %s, found %s", expectation(words(0)), Quote(args[1]))
	case "evaluation_error/1":
		if sentence, ok := evaluations[words(0)]; ok {
			return sentence
		}
	case "existence_error/2":
		if words(0) == "procedure" {
			return lacking(args[1])
		}
		return fmt.Sprintf("there is no %s %s", words(0), Quote(args[1]))
	case "permission_error/3":
		if words(1) == "static procedure" {
			return cmp.Or(mistakenHeads[Quote(args[2])], Quote(args[2])+" is built in, and cannot be redefined")
		}
		return fmt.Sprintf("no permission to %s the %s %s", words(0), words(1), Quote(args[2]))
	case "representation_error/1":
		return "not a valid " + words(0)
	case "syntax_error/1":
		return "syntax error: " + words(0)
	case "format/1":
		return words(0)
	}
	return Quote(e.Formal)
}

// lacking says that a built-in is not there, and for some which feature it belongs to.
func lacking(pred term.Term) string {
	parts, _ := term.ArgsOf(pred, slash, 2)
	for feature, names := range features {
		if parts != nil && slices.Contains(strings.Fields(names), syntax.Writer{Unquoted: true}.Format(parts[0])) {
			return Quote(pred) + " needs " + feature + ", which Cairn does not have"
		}
	}
	return Quote(pred) + " is a standard built-in that Cairn does not have"
}

var features = map[string]string{
	"constraints over finite domains (CLP(FD))": `#= #\= #< #> #=< #>= all_different all_distinct labeling`,
	"attributed variables":                      "dif freeze when put_attr get_attr del_attr",
	"destructive assignment":                    "setarg nb_setarg b_setval b_getval",
	"delimited continuations":                   "shift reset",
	"threads":                                   "thread_create",
}

// mistakenHeads explains the built-ins that nobody means to redefine.
var mistakenHeads = map[string]string{
	"(',')/2": "a clause cannot have a comma in its head: end each fact with a full stop",
	"(;)/2":   "a clause cannot have ; in its head: a disjunction is for cairn prove",
	"('|')/2": "a clause cannot have | in its head: Cairn has no disjunctive rules, and cairn prove reads a ; b",
	"(->)/2":  "a clause cannot have -> in its head: write Conclusion :- Condition",
	"(=>)/2":  "a rule cannot be written with =>: write Head :- Body",
	"(:)/2":   "a clause cannot have : in its head: there are no modules, and :- has no space in it",
	"(-->)/2": "a grammar rule can be loaded, but is not itself a clause",
}

var evaluations = map[string]string{
	"zero divisor":   "division by zero",
	"int overflow":   "integer overflow: the result does not fit in 64 bits",
	"float overflow": "float overflow: the result is infinite",
	"undefined":      "the result is undefined",
}

func expectation(kind string) string {
	switch kind {
	case "not less than zero":
		return "a number that is not negative"
	case "not less than one":
		return "a positive integer"
	case "callable", "atomic", "compound":
		kind += " term"
	}
	if strings.IndexAny(kind, "aeio") == 0 {
		return "an " + kind
	}
	return "a " + kind
}

// Quote writes a term for a message, cut short if it is long.
func Quote(t term.Term) string {
	return syntax.Writer{MaxBytes: 200}.Format(t)
}
