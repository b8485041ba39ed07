package pddl

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// universal is the type of every object.
const universal = "object"

// An object is the first declaration of an object's name, with the term that stands for it.
type object struct {
	typed
	value term.Term
}

// A typed is an entry of a list such as "a b - block c".
type typed struct {
	name  sexpr.Expr
	types []sexpr.Expr // several for either, and none for object
	// afterDash, if the name ends in a dash as in "b- block", is what follows it.
	afterDash *sexpr.Expr
}

func typedList(items []sexpr.Expr) ([]typed, error) {
	var list []typed
	untyped := 0 // the first entry that is waiting for a type
	for i := 0; i < len(items); i++ {
		dash := items[i]
		if !strings.HasPrefix(dash.Word, "-") {
			entry := typed{name: dash}
			if strings.HasSuffix(dash.Word, "-") && i+1 < len(items) && !isVariable(items[i+1]) && !strings.HasPrefix(items[i+1].Word, "-") {
				entry.afterDash = &items[i+1]
			}
			list = append(list, entry)
			continue
		}
		name := sexpr.Expr{Word: dash.Word[1:], Pos: dash.Pos} // as in "?x -block"
		if dash.Word == "-" {
			i++
			if i == len(items) {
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
		t.types[name] = &kind{name: name, task: t, within: map[*kind]bool{}}
		t.kinds = append(t.kinds, t.types[name])
	}
	return t.types[name]
}

func (t *task) readTypes(section sexpr.Expr) error {
	list, err := typedList(section.Items[1:])
	for _, entry := range list {
		if err := cmp.Or(t.ctx.Err(), checkName(entry.name, "a type")); err != nil {
			return err
		}
		k := t.declareType(entry.name.Word)
		for _, parent := range entry.types {
			t.declareType(parent.Word).addSubtype(k)
		}
		t.checkUniversal(entry)
	}
	t.checkDashes(list)
	return err
}

// readObjects reads objects or constants. One that is declared twice has both types.
func (t *task) readObjects(section sexpr.Expr) error {
	list, err := typedList(section.Items[1:])
	for _, entry := range list {
		if err := cmp.Or(t.ctx.Err(), checkName(entry.name, "an object")); err != nil {
			return err
		}
		if _, repeated := t.objects[entry.name.Word]; !repeated {
			t.objects[entry.name.Word] = object{entry, sexpr.Constant(entry.name.Word)}
		}
		first := t.objects[entry.name.Word]
		t.checkSpelling(first.name, entry.name, "object")
		for _, name := range append([]sexpr.Expr{{Word: universal}}, entry.types...) {
			k, err := t.typeNamed(name)
			if err != nil {
				return err
			}
			k.own = append(k.own, len(t.declared))
		}
		t.declared = append(t.declared, first.value)
	}
	t.checkDashes(list)
	t.checkMissingDash(list)
	return err
}

// maxHints is how many warnings may get a suggestion, since each one compares a name with all others.
const maxHints = 20

func (t *task) typeNamed(name sexpr.Expr) (*kind, *syntax.Error) {
	if k := t.types[name.Word]; k != nil {
		return k, nil
	}
	message, hint := fmt.Sprintf("the type %v is not declared", name), "add it to :types"
	if len(t.warnings) < maxHints && !t.warned[message] {
		hint = syntax.DidYouMean(name.Word, slices.Collect(maps.Keys(t.types)), hint)
	}
	return nil, name.Errorf(hint, "%s", message)
}

// union returns the kind of a variable, given the types that it is declared with.
func (t *task) union(types []sexpr.Expr) (*kind, *syntax.Error) {
	kinds, words := make([]*kind, len(types)), []string{"either"}
	for i, e := range types {
		var err *syntax.Error
		kinds[i], err = t.typeNamed(e)
		if err != nil {
			return nil, err
		}
		words = append(words, e.Word)
	}
	name := strings.Join(words, " ")
	switch {
	case len(kinds) == 0:
		return t.types[universal], nil
	case len(kinds) == 1:
		return kinds[0], nil
	case t.types[name] == nil:
		for _, k := range kinds {
			t.declareType(name).addSubtype(k)
		}
	}
	return t.types[name], nil
}

func (k *kind) isUnion() bool { return strings.HasPrefix(k.name, "either ") }

// phrase names the kind for a message, as in "a truck or an aeroplane".
func (k *kind) phrase() string {
	switch {
	case k.isUnion():
		var parts []string
		for _, part := range k.children {
			parts = append(parts, part.phrase())
		}
		return strings.Join(parts, " or ")
	case strings.ContainsAny(k.name[:1], "aeiou"):
		return "an " + k.name
	}
	return "a " + k.name
}

// typeTest returns the goal that a term is of a kind.
func (t *task) typeTest(k *kind, of term.Term) term.Term { return term.New(t.nameTest(k), of) }

// nameTest returns the name of the predicate that tests for a kind, and chooses it on the first call.
func (t *task) nameTest(k *kind) term.Atom {
	if k.test == nil {
		k.test = new(t.uniqueName(strings.ReplaceAll(k.name, " ", "-"), 1))
		t.tested[*k.test] = k
	}
	return *k.test
}

// typeFacts returns the facts that the tests of some kinds rest on. It stops short if the context ends.
func (t *task) typeFacts(kinds []*kind) []syntax.Sentence {
	var facts []syntax.Sentence
	for _, k := range kinds {
		if t.ctx.Err() != nil {
			break
		}
		for _, object := range k.objects() {
			facts = append(facts, syntax.Sentence{Term: t.typeTest(k, object), Pos: t.problem.name.Pos})
		}
	}
	return facts
}
