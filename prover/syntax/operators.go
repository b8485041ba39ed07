package syntax

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/term"
)

const (
	clausePriority      = 1200
	declarationPriority = 1150 // this is the priority of dynamic, table and their like
	argumentPriority    = 999
	relationPriority    = 700 // this is the priority of =, is and their like
)

// maxOperators bounds the names in a table, which is copied for each change.
const maxOperators = 1000

// Operators is an immutable table of operators. The nil pointer is the standard table.
type Operators struct{ byName map[string]roles }

// An Operator is one entry of a table, as op/3 declares it.
type Operator struct {
	Priority int
	// Kind is xfx, xfy, yfx, fy, fx, xf or yf.
	Kind string
	Name term.Atom
}

// roles holds what one name may be. A role that it lacks has priority 0.
type roles struct{ prefix, infix, postfix role }

// A role is a priority, and the highest priorities that the operands may have.
type role struct {
	kind                  string
	priority, left, right int
}

func (r role) exists() bool { return r.priority > 0 }

// follows reports whether the name can come after an operand.
func (r roles) follows() bool { return r.infix.exists() || r.postfix.exists() }

// declares reports whether the name is a word such as dynamic or table. These are
// operators only for the sake of directives, and everyday nouns everywhere else.
func (r roles) declares() bool { return r.prefix.priority == declarationPriority && !r.follows() }

var standard = func() map[string]roles {
	table := map[string]roles{}
	for _, row := range []struct {
		priority    int
		kind, names string
	}{
		{1200, "xfx", ":- --> =>"},
		{1200, "fx", ":- ?-"},
		{1150, "fx", "dynamic discontiguous initialization meta_predicate module_transparent multifile public table"},
		{1105, "xfy", "|"},
		{1100, "xfy", ";"},
		{1050, "xfy", "-> *->"},
		{1000, "xfy", ","},
		{990, "xfx", ":="},
		{900, "fy", `\+`},
		{700, "xfx", `= \= == \== =@= \=@= @< @> @=< @>= =.. is =:= =\= < > =< >= as`},
		{600, "xfy", ":"},
		{500, "yfx", `+ - /\ \/`},
		{400, "yfx", "* / // << >> mod rem div rdiv xor"},
		{200, "xfx", "**"},
		{200, "xfy", "^"},
		{200, "fy", `- + \`},
	} {
		for name := range strings.FieldsSeq(row.names) {
			table[name] = table[name].with(row.priority, row.kind)
		}
	}
	return table
}()

func (r roles) with(priority int, kind string) roles {
	operand := func(letter byte) int {
		if letter == 'y' {
			return priority
		}
		return priority - 1
	}
	added := role{kind, priority, operand(kind[0]), operand(kind[len(kind)-1])}
	switch {
	case len(kind) == 3:
		r.infix = added
	case kind[0] == 'f':
		r.prefix = added
	default:
		r.postfix = added
	}
	return r
}

func (o *Operators) table() map[string]roles {
	if o == nil || o.byName == nil {
		return standard
	}
	return o.byName
}

// With returns the table as op(priority, kind, name) leaves it. Priority 0 removes an operator.
func (o *Operators) With(priority int, kind string, name term.Atom) (*Operators, error) {
	switch {
	case priority < 0 || priority > clausePriority:
		return nil, fmt.Errorf("an operator's priority is from 0 to %d, not %d", clausePriority, priority)
	case !slices.Contains([]string{"xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"}, kind):
		return nil, fmt.Errorf("an operator's kind is xfx, xfy, yfx, fy, fx, xf or yf, not %s", kind)
	case name == term.Comma || name == term.Nil || name == term.Curly || name == term.Cons || name.String() == "|":
		return nil, fmt.Errorf("%s is punctuation, and cannot be declared an operator", Format(name))
	}
	changed := o.table()[name.String()].with(priority, kind)
	if changed.infix.exists() && changed.postfix.exists() {
		return nil, fmt.Errorf("%s cannot be both an infix and a postfix operator", Format(name))
	}
	if o != nil && changed == o.table()[name.String()] {
		return o, nil
	}
	table := maps.Clone(o.table())
	table[name.String()] = changed
	if len(table) > maxOperators {
		return nil, fmt.Errorf("there are more than %d operators", maxOperators)
	}
	return &Operators{table}, nil
}

// All yields the operators in order of name.
func (o *Operators) All() iter.Seq[Operator] {
	return func(yield func(Operator) bool) {
		table := o.table()
		for _, name := range slices.Sorted(maps.Keys(table)) {
			for _, r := range []role{table[name].prefix, table[name].infix, table[name].postfix} {
				if r.exists() && !yield(Operator{r.priority, r.kind, term.NewAtom(name)}) {
					return
				}
			}
		}
	}
}
