package pddl

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
	"github.com/cairn/cairn/worlds/words"
)

// A predicate is a predicate or a function that the domain declares. A function's value is one more argument.
type predicate struct {
	declaration sexpr.Expr
	name        term.Atom
	arguments   []argument
	rules       []*rule // its definitions, if it is derived
	// component is the same for predicates that are derived from one another. See [tarjan].
	component int
}

// An argument is one argument position of a predicate. It keeps all that could
// ever stand there, so that a type test which a fact implies can be left out.
type argument struct {
	declared *kind
	objects  term.Index     // the objects that stand there in facts and effects
	kinds    map[*kind]bool // the types of the variables that stand there in effects
	widest   []*kind        // those types, less some that lie within others
	within   map[*kind]bool // a cache for isWithin
}

// isWithin reports whether all that can stand in the argument is of a kind.
func (p *argument) isWithin(k *kind) bool {
	within, known := p.within[k]
	if !known {
		within = k.hasAll(p.objects.Terms()) && !slices.ContainsFunc(p.widest, func(standing *kind) bool { return !standing.isWithin(k) })
		p.within[k] = within
	}
	return within
}

// staysWithin reports whether isWithin remains true as objects are added, provided that they keep to the declaration.
func (p *argument) staysWithin(k *kind) bool {
	for standing := range p.kinds {
		if !standing.isSubtype(k) {
			return false
		}
	}
	return p.declared.isSubtype(k)
}

// noteKind notes the kind of a variable that stands in the argument.
func (p *argument) noteKind(k *kind) {
	if p.kinds[k] {
		return
	}
	p.kinds[k] = true
	switch last := len(p.widest) - 1; {
	case last >= 0 && k.liesIn(p.widest[last]):
	case last >= 0 && p.widest[last].liesIn(k):
		p.widest[last] = k
	default:
		p.widest = append(p.widest, k)
	}
}

// mayHold notes that a fact can come true, for any values of its variables.
func (f *formula) mayHold(sc *scope) {
	for i, arg := range f.args {
		if v, ok := arg.(term.Slot); ok {
			f.pred.arguments[i].noteKind(sc.kinds[v])
		} else {
			f.pred.arguments[i].objects.Add(arg)
		}
	}
}

func (t *task) readPredicates(section sexpr.Expr) error {
	for _, e := range section.Items[1:] {
		if err := t.declare(t.predicates, e, 0); err != nil {
			return err
		}
	}
	return nil
}

func (t *task) readFunctions(section sexpr.Expr) error {
	list, err := typedList(section.Items[1:])
	for _, entry := range list {
		if slices.ContainsFunc(entry.types, func(e sexpr.Expr) bool { return e.Word != "number" }) {
			return refuse(entry.name, "object fluents")
		}
		if err := t.declare(t.functions, entry.name, 1); err != nil {
			return err
		}
	}
	return err
}

// declare adds a predicate to a table. For a function, more is 1, which is the argument for its value.
func (t *task) declare(table map[string]*predicate, e sexpr.Expr, more int) error {
	if e.Head() == "" {
		return e.Errorf("write a name and its variables in brackets, as in (on ?x ?y)", "expected a declaration, but found %v", e)
	}
	if err := cmp.Or(t.ctx.Err(), checkName(e.Items[0], "a name")); err != nil {
		return err
	}
	parameters, err := variableList(e.Items[1:])
	if err != nil {
		return err
	}
	if earlier := table[e.Head()]; earlier != nil {
		if len(earlier.arguments) != len(parameters) {
			return e.Errorf("give one of them another name", "%s is declared on line %d with %s",
				e.Head(), earlier.declaration.Pos.Line, words.Count(len(earlier.arguments), "argument"))
		}
		t.checkSpelling(earlier.declaration.Items[0], e.Items[0], [...]string{"predicate", "function"}[more])
		return nil
	}
	p := &predicate{declaration: e, name: t.uniqueName(e.Head(), len(parameters)+more)}
	for _, parameter := range parameters {
		k, unknown := t.union(parameter.types)
		if unknown != nil { // no plan depends on the types in a declaration
			t.warn(unknown.Message, unknown)
			k = t.types[universal]
		}
		p.arguments = append(p.arguments, argument{declared: k, kinds: map[*kind]bool{}, within: map[*kind]bool{}})
	}
	table[e.Head()] = p
	return nil
}

// checkName refuses what is not a name. It takes more than PDDL's grammar does, as planners do.
func checkName(e sexpr.Expr, what string) error {
	switch c, _ := utf8.DecodeRuneInString(e.Word); {
	case strings.HasSuffix(e.Word, ","):
		return e.Errorf("separate names with spaces alone", "PDDL has no commas")
	case c == ':':
		return e.Errorf("add a ) to the lines above", "%v is inside another section", e)
	case strings.HasPrefix(e.Head(), ":"):
		return checkName(e.Items[0], what)
	case c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c):
		return e.Errorf("a name starts with a letter", "expected %s, but found %v", what, e)
	}
	return nil
}

// uniqueName returns a name for a new predicate. PDDL keeps predicates, types and
// functions apart and has nothing built in, so its own word may be taken here.
// Then capitals make another, which PDDL reads as the same.
func (t *task) uniqueName(word string, arity int) term.Atom {
	asked := term.Indicator{Name: term.NewAtom(word), Arity: arity}
	pred := asked
	for n := 1; t.taken[pred] || capitalised()[pred.String()]; n++ {
		first, size := utf8.DecodeRuneInString(word)
		spellings := [...]string{word, string(unicode.ToUpper(first)) + word[size:], strings.ToUpper(word)}
		pred.Name = term.NewAtom(spellings[n%len(spellings)] + strings.Repeat("_", n/len(spellings)))
	}
	t.taken[pred] = true
	if _, ok := t.claimed[asked]; !ok {
		t.claimed[asked] = pred.Name
	}
	return pred.Name
}

// lowered returns a name without the capitals that keep it apart from another.
func lowered(name term.Atom) string { return strings.ToLower(name.String()) }

// call reads a predicate or a function with its arguments. The section is where it should be declared.
func (t *task) call(table map[string]*predicate, section string, e sexpr.Expr, env *binding) (*formula, error) {
	p := table[e.Head()]
	switch {
	case t.ctx.Err() != nil:
		return nil, t.ctx.Err()
	case e.Head() == "":
		return nil, e.Errorf("write a name and its arguments in one pair of brackets, with (and ...) round several", "expected a fact, but found %v", e)
	case p == nil && feature(e.Head()) != "":
		return nil, refuse(e, feature(e.Head()))
	case (e.Head() == "at" || e.Head() == "over") && len(e.Items) == 3 && e.Items[2].IsList():
		return nil, refuse(e, "timed literals and conditions")
	case p == nil:
		return nil, e.Items[0].Errorf(syntax.DidYouMean(e.Head(), slices.Collect(maps.Keys(table)), "add it to "+section),
			"%v is not declared in %s", e.Items[0], section)
	case len(e.Items)-1 != len(p.arguments):
		return nil, e.Errorf("it is declared at "+p.declaration.Pos.String(),
			"%s takes %s, but has %d", e.Head(), words.Count(len(p.arguments), "argument"), len(e.Items)-1)
	}
	args, err := t.arguments(e.Items[1:], env)
	for i, arg := range args {
		if k, item := p.arguments[i].declared, e.Items[i+1]; !t.warned[e.Head()] && k.excludes(arg, env.find(item.Word)) {
			t.warn(e.Head(), item.Errorf("check its type, and the order of the arguments", "%s is declared with the type %s here, which %v does not have", e.Head(), k.name, item))
		}
	}
	return &formula{form: fact, pred: p, args: args}, err
}

func (t *task) arguments(items []sexpr.Expr, env *binding) ([]term.Term, error) {
	args := make([]term.Term, len(items))
	for i, item := range items {
		var err error
		switch {
		case t.functions[item.Head()] != nil:
			err = refuse(item, "numeric fluents")
		case isVariable(item):
			args[i], err = env.lookup(item)
		default:
			args[i], err = t.object(item)
		}
		if err != nil {
			return nil, err
		}
	}
	return args, nil
}

func (t *task) object(name sexpr.Expr) (term.Term, error) {
	if object, ok := t.objects[name.Word]; ok {
		return object.value, nil
	}
	if err := checkName(name, "an object or a variable"); err != nil {
		return nil, err
	}
	return nil, name.Errorf(syntax.DidYouMean(name.Word, slices.Collect(maps.Keys(t.objects)), "add it to :objects or :constants; a variable starts with ?"),
		"the object %v is not declared", name)
}
