// Package builtin holds the built-in predicates that need only a trail: they look
// at their arguments and unify, and know nothing of programs, choice points or output.
package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// A Function is a predicate with at most one solution. Its arguments are dereferenced.
type Function func(tr *term.Trail, args []term.Term) (bool, error)

// A Generator is a predicate with any number of solutions. Its arguments are
// dereferenced and its own to keep. A nil Attempt means that there is no solution.
type Generator func(tr *term.Trail, args []term.Term) (Attempt, error)

// An Attempt tries the next candidate, and says whether any is left after it.
// The caller undoes the bindings of one attempt before it makes the next.
type Attempt func() (ok, more bool)

func only(ok bool) Attempt { return func() (bool, bool) { return ok, false } }

// Count attempts the integers from first to last.
func Count(first, last int64, try func(i int64) bool) Attempt {
	if first > last {
		return nil
	}
	return func() (ok, more bool) {
		ok, more = try(first), first < last
		first++
		return ok, more
	}
}

// Unbound reports whether t is a variable without a value.
func Unbound(t term.Term) bool { return is[*term.Var](term.Deref(t)) }

func is[T term.Term](t term.Term) bool {
	_, ok := t.(T)
	return ok
}

// Integer returns the value of an argument that must be an integer.
func Integer(t term.Term) (int64, error) {
	i, ok := term.Deref(t).(term.Int)
	if !ok {
		return 0, fault.Type("integer", t)
	}
	return int64(i), nil
}

// Natural returns the value of an argument that must be an integer and not negative.
func Natural(t term.Term) (int64, error) {
	i, err := Integer(t)
	if i < 0 {
		return 0, fault.Domain("not_less_than_zero", t)
	}
	return i, err
}

// List returns the items of an argument that must be a proper list.
func List(t term.Term) ([]term.Term, error) {
	items, tail := term.Items(t)
	switch {
	case tail == term.Term(term.Nil):
		return items, nil
	case Unbound(tail):
		return nil, fault.Instantiation()
	}
	return nil, fault.Type("list", t)
}

// PartialList reports an argument that is to receive a list, and could not be one however its variables were bound.
func PartialList(t term.Term) error {
	if _, tail := skipList(t); tail != term.Term(term.Nil) && !Unbound(tail) {
		return fault.Type("list", t)
	}
	return nil
}

// Character returns the character that a code or a one-letter text stands for.
func Character(t term.Term) (rune, error) {
	if code, ok := term.Deref(t).(term.Int); ok {
		if code < 0 || code > utf8.MaxRune || !utf8.ValidRune(rune(code)) {
			return 0, fault.Representation("character_code")
		}
		return rune(code), nil
	}
	text, _ := atomicText(t)
	if r, size := utf8.DecodeRuneInString(text); size > 0 && size == len(text) {
		return r, nil
	}
	return 0, fault.Type("character", t)
}

// Text returns the text of an atomic term, or of a list of codes or characters.
func Text(t term.Term) (string, error) {
	if _, isList := term.ArgsOf(t, term.Cons, 2); !isList && term.Deref(t) != term.Term(term.Nil) {
		return atomicText(t)
	}
	items, err := List(t)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for _, item := range items {
		r, err := Character(item)
		switch codes := is[term.Int](items[0]); {
		case codes && !is[term.Int](item):
			return "", fault.Type("character_code", item)
		case !codes && is[term.Int](item):
			return "", fault.Type("character", item)
		}
		if err != nil {
			return "", err
		}
		text.WriteRune(r)
	}
	return text.String(), nil
}
