package tracker

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file converts between Go's values and terms.

// A Value is a term that came from a tracker: a fact, a step, or part of an answer.
// It can go back in through a placeholder. The zero Value stands for none.
type Value struct {
	term      term.Term
	operators *syntax.Operators
}

// String returns the value as Prolog reads it back, so 'Cup 1' has its quotes.
func (v Value) String() string {
	text, _ := v.StringContext(context.Background()) // the only error is the context's
	return text
}

// StringContext is [Value.String], but gives up on a long text once a context has ended.
func (v Value) StringContext(ctx context.Context) (string, error) {
	switch t := v.term.(type) { // these are the commonest values, and a writer is slow to set up
	case term.Atom:
		if name := t.String(); isPlain(name) {
			return name, nil
		}
	case term.Int:
		return strconv.FormatInt(int64(t), 10), nil
	}
	return syntax.Writer{Operators: v.operators, MaxBytes: maxText}.FormatContext(ctx, v.term)
}

// maxText bounds the text of a term, which may be far larger than the term if it shares its parts.
const maxText = 64 << 20

// isPlain recognises the commonest names that need no quotes.
func isPlain(name string) bool {
	for i := range len(name) {
		if c := name[i]; (c < 'a' || c > 'z') && (i == 0 || c != '_' && (c < '0' || c > '9')) {
			return false
		}
	}
	return name != ""
}

// Name returns the name of an atom or a compound, without quotes. Other values have none.
func (v Value) Name() string {
	if pred, _, ok := term.Callable(v.term); ok {
		return pred.Name.String()
	}
	return ""
}

// Args returns the arguments of a compound.
func (v Value) Args() []Value {
	_, args, _ := term.Callable(v.term)
	return values(args, v.operators)
}

// Term returns the value for use with the packages meta and planner. It is nil for the zero Value.
func (v Value) Term() term.Term { return v.term }

func values(terms []term.Term, operators *syntax.Operators) []Value {
	all := make([]Value, len(terms))
	for i, t := range terms {
		all[i] = Value{t, operators}
	}
	return all
}

// join lists values for a message, and cuts long ones short.
func join(values []Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = syntax.Writer{Operators: v.operators, Priority: 999, MaxBytes: 1000}.Format(v.term)
	}
	return strings.Join(texts, ", ")
}

// Scan stores the value where dest points: in a string, a number, a bool, a slice of
// these, or a Value. It is an error if the value is of another kind or does not fit.
func (v Value) Scan(dest any) error {
	pointer := reflect.ValueOf(dest)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("cannot scan into %T: it must be a pointer to a variable", dest)
	}
	if !v.store(pointer.Elem()) {
		return fmt.Errorf("%s does not fit in a Go %s", join([]Value{v}), pointer.Elem().Type())
	}
	return nil
}

// store is Scan into a variable. It reports whether the value fits.
func (v Value) store(dest reflect.Value) bool {
	atom, isAtom := v.term.(term.Atom)
	text, isText := v.term.(term.String)
	whole, isWhole := v.term.(term.Int)
	fraction, isFraction := v.term.(term.Float)
	switch kind := dest.Kind(); {
	case dest.Type() == reflect.TypeFor[Value]():
		dest.Set(reflect.ValueOf(v))
	case kind == reflect.String && isAtom:
		dest.SetString(atom.String())
	case kind == reflect.String && isText:
		dest.SetString(string(text))
	case kind == reflect.Bool && (atom == term.True || atom == term.False):
		dest.SetBool(atom == term.True)
	case isWhole && dest.CanInt() && !dest.OverflowInt(int64(whole)):
		dest.SetInt(int64(whole))
	case isWhole && dest.CanUint() && whole >= 0 && !dest.OverflowUint(uint64(whole)):
		dest.SetUint(uint64(whole))
	case isWhole && dest.CanFloat():
		dest.SetFloat(float64(whole))
	case isFraction && dest.CanFloat() && !dest.OverflowFloat(float64(fraction)):
		dest.SetFloat(float64(fraction))
	case kind == reflect.Slice:
		return v.storeList(dest)
	default:
		return false
	}
	return true
}

func (v Value) storeList(dest reflect.Value) bool {
	items, tail := term.Items(v.term)
	if tail != term.Term(term.Nil) {
		return false
	}
	list := reflect.MakeSlice(dest.Type(), len(items), len(items))
	for i, item := range values(items, v.operators) {
		if !item.store(list.Index(i)) {
			return false
		}
	}
	dest.Set(list)
	return true
}

// termsOf returns the terms for the arguments of some placeholders.
func termsOf(args []any) ([]term.Term, error) {
	terms := make([]term.Term, len(args))
	for i, arg := range args {
		var err error
		terms[i], err = termOf(arg, 0)
		if err != nil {
			return nil, fmt.Errorf("argument %d: %w", i+1, err)
		}
	}
	return terms, nil
}

func termOf(arg any, depth int) (term.Term, error) {
	const deepest = 1000 // a slice can hold itself
	if v, ok := arg.(Value); ok {
		arg = v.term
	}
	if t, ok := arg.(term.Term); ok {
		return t, nil
	}
	if n, ok := arg.(*big.Int); ok && n != nil {
		if !n.IsInt64() {
			return nil, fmt.Errorf("the number %.40s is out of range", n.String())
		}
		arg = n.Int64()
	}
	switch v := reflect.ValueOf(arg); {
	case v.Kind() == reflect.String && utf8.ValidString(v.String()):
		return term.NewAtom(norm.NFC.String(v.String())), nil // as the readers spell names
	case v.Kind() == reflect.String:
		return nil, fmt.Errorf("%.40q is not UTF-8", arg)
	case v.Kind() == reflect.Bool:
		return term.NewAtom(fmt.Sprint(v.Bool())), nil
	case v.CanInt():
		return term.Int(v.Int()), nil
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		return term.Int(v.Uint()), nil
	case v.CanFloat() && math.Abs(v.Float()) <= math.MaxFloat64:
		return term.Float(v.Float()), nil
	case v.CanUint() || v.CanFloat():
		return nil, fmt.Errorf("the number %v is out of range", arg)
	case depth == deepest:
		return nil, fmt.Errorf("lists are nested more than %d deep", deepest)
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		items := make([]term.Term, v.Len())
		for i := range items {
			var err error
			items[i], err = termOf(v.Index(i).Interface(), depth+1)
			if err != nil {
				return nil, err
			}
		}
		return term.List(items...), nil
	}
	return nil, fmt.Errorf("a placeholder takes a string, a number, a bool or a list, not %T", arg)
}

// An Answer has the values of a goal's variables, in order of appearance, but for those whose names start with _.
type Answer struct {
	heading *heading // nil in the zero Answer
	terms   []term.Term
}

// A heading is what the answers of one goal have in common.
type heading struct {
	names     []string
	operators *syntax.Operators
}

func (a Answer) names() []string {
	if a.heading == nil {
		return nil
	}
	return a.heading.names
}

func (a Answer) value(i int) Value { return Value{a.terms[i], a.heading.operators} }

// Len returns the number of variables.
func (a Answer) Len() int { return len(a.names()) }

// Get returns the value of the named variable, or the zero Value if there is none of that name.
func (a Answer) Get(name string) Value {
	if i := slices.Index(a.names(), name); i >= 0 {
		return a.value(i)
	}
	return Value{}
}

// All yields the name and the value of each variable.
func (a Answer) All() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for i, name := range a.names() {
			if !yield(name, a.value(i)) {
				return
			}
		}
	}
}

// Scan stores the values in order, each as [Value.Scan] does.
func (a Answer) Scan(dests ...any) error {
	if len(dests) != len(a.terms) {
		return fmt.Errorf("the answer has the variables %v, but there are places for %d", a.names(), len(dests))
	}
	for i, dest := range dests {
		if err := a.value(i).Scan(dest); err != nil {
			return fmt.Errorf("%s: %w", a.names()[i], err)
		}
	}
	return nil
}

// String returns the answer as in "X = a, Y = b", or "true" if it has no variables.
func (a Answer) String() string {
	answer := meta.Answer{}
	for i, name := range a.names() {
		answer.Bindings = append(answer.Bindings, meta.Binding{Name: name, Value: a.terms[i]})
	}
	return answer.String()
}
