package pddl

import (
	"maps"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// universal is the type of every object.
const universal = "object"

// A kind is a type, as the set of its objects. The hierarchy is flattened as the
// objects are read, so a type may have two parents, or be among its own.
type kind struct {
	name    string
	parents []*kind
	objects []term.Term // in order of declaration
	has     map[term.Term]bool
	// test is the predicate that holds of its objects, if a condition has needed one.
	test *term.Atom
}

func (k *kind) add(object term.Term) {
	for pending := []*kind{k}; len(pending) > 0; pending = pending[1:] {
		if k := pending[0]; !k.has[object] {
			k.has[object], k.objects = true, append(k.objects, object)
			pending = append(pending, k.parents...)
		}
	}
}

// A typed is an entry of a list such as "a b - block c".
type typed struct {
	name  sexpr.Expr
	types []sexpr.Expr // several for either, and none for object
}

func typedList(items []sexpr.Expr) ([]typed, error) {
	var list []typed
	untyped := 0 // the first entry that is waiting for a type
	for i := 0; i < len(items); i++ {
		dash := items[i]
		if !strings.HasPrefix(dash.Word, "-") {
			list = append(list, typed{name: dash})
			continue
		}
		name := sexpr.Expr{Word: dash.Word[1:], Pos: dash.Pos} // as in "?x -block"
		if dash.Word == "-" {
			if i++; i == len(items) {
				return nil, dash.Errorf("add the type, or remove the dash", "no type follows this dash")
			}
			name = items[i]
		}
		types := []sexpr.Expr{name}
		if name.Head() == "either" && len(name.Items) > 1 {
			types = name.Items[1:]
		}
		if slices.ContainsFunc(types, func(e sexpr.Expr) bool { return e.IsList() || isVariable(e) }) {
			return nil, name.Errorf("write a name, or (either NAME ...)", "expected a type, but found %v", name)
		}
		for ; untyped < len(list); untyped++ {
			list[untyped].types = types
		}
	}
	return list, nil
}

func isVariable(e sexpr.Expr) bool { return strings.HasPrefix(e.Word, "?") }

func (t *task) declareType(name string) *kind {
	if t.types[name] == nil {
		t.types[name] = &kind{name: name, has: map[term.Term]bool{}}
		t.kinds = append(t.kinds, t.types[name])
	}
	return t.types[name]
}

func (t *task) readTypes(section sexpr.Expr) error {
	list, err := typedList(section.Items[1:])
	for _, entry := range list {
		if err := checkName(entry.name, "a type"); err != nil {
			return err
		}
		k := t.declareType(entry.name.Word)
		for _, parent := range entry.types {
			k.parents = append(k.parents, t.declareType(parent.Word))
		}
	}
	return err
}

// readObjects reads objects or constants. One that is declared twice has both types.
func (t *task) readObjects(section sexpr.Expr) error {
	list, err := typedList(section.Items[1:])
	for _, entry := range list {
		if err := checkName(entry.name, "an object"); err != nil {
			return err
		}
		object := sexpr.Constant(entry.name.Word)
		t.objects[entry.name.Word] = object
		t.types[universal].add(object)
		for _, name := range entry.types {
			k, err := t.typeNamed(name)
			if err != nil {
				return err
			}
			k.add(object)
		}
	}
	return err
}

func (t *task) typeNamed(name sexpr.Expr) (*kind, *syntax.Error) {
	if k := t.types[name.Word]; k != nil {
		return k, nil
	}
	return nil, name.Errorf(suggest(name.Word, slices.Collect(maps.Keys(t.types)), "add it to :types"), "the type %v is not declared", name)
}

// union returns the kind of a variable. All objects must have been read.
func (t *task) union(types []sexpr.Expr) (*kind, *syntax.Error) {
	kinds, name := make([]*kind, len(types)), "either"
	for i, e := range types {
		var err *syntax.Error
		if kinds[i], err = t.typeNamed(e); err != nil {
			return nil, err
		}
		name += " " + e.Word
	}
	switch {
	case len(kinds) == 0:
		return t.types[universal], nil
	case len(kinds) == 1:
		return kinds[0], nil
	case t.types[name] == nil:
		either := t.declareType(name)
		for _, k := range kinds {
			for _, object := range k.objects {
				either.add(object)
			}
		}
	}
	return t.types[name], nil
}

// typeTest returns the goal that a term is of a kind.
func (t *task) typeTest(k *kind, of term.Term) term.Term {
	if k.test == nil {
		k.test = new(t.claim(strings.ReplaceAll(k.name, " ", "-"), 1))
	}
	return term.New(*k.test, of)
}

// typeFacts returns the facts for all the type tests that have been made.
func (t *task) typeFacts() []syntax.Sentence {
	var facts []syntax.Sentence
	for _, k := range t.kinds {
		if k.test == nil {
			continue
		}
		for _, object := range k.objects {
			facts = append(facts, syntax.Sentence{Term: t.typeTest(k, object), Pos: t.problem.name.Pos})
		}
	}
	return facts
}
