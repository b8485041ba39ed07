package pddl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// A scope has the variables of an action, a rule or the goal. Each
// declaration gets a slot of its own, so one ?x never captures another.
type scope struct {
	names []string
	kinds []*kind
}

func (sc *scope) fresh(name string, k *kind) term.Slot {
	sc.names, sc.kinds = append(sc.names, strings.ToUpper(strings.ReplaceAll(name[1:], "-", "_"))), append(sc.kinds, k)
	return term.Slot(len(sc.names) - 1)
}

// A binding gives a variable its slot or its object. With the bindings outside it, it is an environment.
type binding struct {
	name  string
	value term.Term
	kind  *kind // nil for an object
	outer *binding
}

// maxVariables bounds the variables that are in scope at one place. To order a condition takes time cubic in their number.
const maxVariables = 1000

// find returns the innermost binding of a name, or nil.
func (env *binding) find(name string) *binding {
	for env != nil && env.name != name {
		env = env.outer
	}
	return env
}

func (env *binding) lookup(variable sexpr.Expr) (term.Term, error) {
	if b := env.find(variable.Word); b != nil {
		return b.value, nil
	}
	hint := "add it to the parameters, or put it under exists or forall"
	if len(variable.Word) > len("?xy") { // any short name is near any other
		hint = syntax.DidYouMean(variable.Word, env.names(), hint)
	}
	return nil, variable.Errorf(hint, "the variable %v is not declared", variable)
}

func (env *binding) names() (names []string) {
	for b := env; b != nil; b = b.outer {
		names = append(names, b.name)
	}
	return names
}

func variableList(items []sexpr.Expr) ([]typed, error) {
	list, err := typedList(items)
	for _, entry := range list {
		if isVariable(entry.name) && entry.afterDash != nil {
			return nil, entry.name.Errorf(dashHint(entry), "the dash is part of the name %v, so %v is not read as its type", entry.name, *entry.afterDash)
		}
		if !isVariable(entry.name) || entry.name.Word == "?" {
			return nil, entry.name.Errorf("write ?name, and a type as in ?name - type", "expected a variable, but found %v", entry.name)
		}
		if strings.HasSuffix(entry.name.Word, ",") {
			return nil, checkName(entry.name, "a variable")
		}
	}
	return list, err
}

// bind declares some variables, and returns their slots and the environment inside them.
func (t *task) bind(sc *scope, items []sexpr.Expr, env *binding) ([]term.Slot, *binding, error) {
	list, err := variableList(items)
	if room := maxVariables - len(env.names()); len(list) > max(room, 0) {
		return nil, nil, list[max(room, 0)].name.Errorf("", "more than %d variables are in reach here", maxVariables)
	}
	t.checkDashes(list)
	slots := make([]term.Slot, len(list))
	for i, entry := range list {
		if slices.ContainsFunc(list[:i], func(earlier typed) bool { return earlier.name.Word == entry.name.Word }) {
			return nil, nil, entry.name.Errorf("give it another name", "%v is declared twice", entry.name)
		}
		k, unknown := t.union(entry.types)
		if unknown != nil {
			return nil, nil, unknown
		}
		slots[i] = sc.fresh(entry.name.Word, k)
		env = &binding{entry.name.Word, slots[i], k, env}
	}
	return slots, env, cmp.Or(err, t.ctx.Err())
}

// quantifier takes (forall (VARIABLES) BODY) or the like apart.
func quantifier(e sexpr.Expr) (variables []sexpr.Expr, body sexpr.Expr, err error) {
	form := "(" + e.Head() + " (?x - type) ...)"
	parts, err := operands(e, 2, form)
	if err != nil {
		return nil, body, err
	}
	if !parts[0].IsList() {
		return nil, body, parts[0].Errorf("write "+form, "the variables of %s go in brackets", e.Head())
	}
	return parts[0].Items, parts[1], nil
}

func slotTerms(slots []term.Slot) []term.Term {
	terms := make([]term.Term, len(slots))
	for i, slot := range slots {
		terms[i] = slot
	}
	return terms
}
