package pddl

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// A formula is a condition with its negations pushed inward, as far as facts,
// equalities and quantifiers. "For all" is "there is none for which not".
type formula struct {
	form    form
	negated bool // only a fact, an equality or an existence can be negated

	pred      *predicate  // the predicate of a fact
	args      []term.Term // the arguments of a fact or an equality
	variables []term.Slot // the variables that an existence declares
	parts     []*formula  // the parts of a conjunction or a disjunction, or the one of an existence
}

type form uint8

const (
	conjunction form = iota
	disjunction
	fact
	equality
	existence
)

// join makes a conjunction or a disjunction, with no other of the same form directly inside.
func join(form form, parts ...*formula) *formula {
	whole := &formula{form: form}
	for _, part := range parts {
		if part.form == form {
			whole.parts = append(whole.parts, part.parts...)
		} else {
			whole.parts = append(whole.parts, part)
		}
	}
	if len(whole.parts) == 1 {
		return whole.parts[0]
	}
	return whole
}

// free returns the variables that are declared outside the formula, each once.
func (f *formula) free() []term.Slot {
	var slots []term.Slot
	for _, arg := range f.args {
		if v, ok := arg.(term.Slot); ok {
			slots = append(slots, v)
		}
	}
	for _, part := range f.parts {
		slots = append(slots, part.free()...)
	}
	slices.Sort(slots)
	return slices.DeleteFunc(slices.Compact(slots), func(v term.Slot) bool { return slices.Contains(f.variables, v) })
}

// atom returns a fact as a term, whether or not it is negated.
func (f *formula) atom() term.Term { return term.New(f.pred.name, f.args...) }

// A parser reads conditions in one scope.
type parser struct {
	*task
	scope *scope
	// copies is how many times over a "for all" may be written out, once for
	// each object. One that would need more stays a quantifier.
	copies int
	extent extent // gives the objects for which it is written out
}

// An extent gives the objects of each kind.
type extent func(*kind) []term.Term

// condition reads a formula, or its negation.
func (p parser) condition(e sexpr.Expr, env *binding, negated bool) (*formula, error) {
	and, or := conjunction, disjunction
	if negated {
		and, or = or, and
	}
	switch p.connective(e) {
	case "and":
		return p.junction(and, e.Args(), env, negated)
	case "or":
		return p.junction(or, e.Items[1:], env, negated)
	case "not":
		parts, err := operands(e, 1, "(not CONDITION)")
		if err != nil {
			return nil, err
		}
		return p.condition(parts[0], env, !negated)
	case "imply":
		parts, err := operands(e, 2, "(imply IF THEN)")
		if err != nil {
			return nil, err
		}
		unless := sexpr.Expr{Items: []sexpr.Expr{{Word: "not"}, parts[0]}}
		return p.junction(or, []sexpr.Expr{unless, parts[1]}, env, negated)
	case "exists", "forall":
		return p.quantified(e, env, negated)
	case "=":
		return p.equality(e, env, negated)
	case "when":
		return nil, e.Errorf("write (imply IF THEN)", "when belongs in an effect, not in a condition")
	}
	f, err := p.call(p.predicates, ":predicates", e, env)
	if err == nil {
		f.negated = negated
	}
	return f, err
}

// connective returns the word that gives a list its form, or "" for a fact. An empty list is an
// empty conjunction. A domain may have a predicate called "or", but then no argument is a list.
func (t *task) connective(e sexpr.Expr) string {
	switch {
	case e.IsList() && len(e.Items) == 0:
		return "and"
	case t.predicates[e.Head()] != nil && !slices.ContainsFunc(e.Items, sexpr.Expr.IsList):
		return ""
	}
	return e.Head()
}

func (p parser) junction(form form, items []sexpr.Expr, env *binding, negated bool) (*formula, error) {
	parts := make([]*formula, len(items))
	for i, item := range items {
		var err error
		parts[i], err = p.condition(item, env, negated)
		if err != nil {
			return nil, err
		}
	}
	return join(form, parts...), nil
}

func (p parser) equality(e sexpr.Expr, env *binding, negated bool) (*formula, error) {
	parts, err := operands(e, 2, "(= ?x ?y)")
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(parts, sexpr.Expr.IsList) {
		return nil, refuse(e, "numeric fluents")
	}
	args, err := p.arguments(parts, env)
	return &formula{form: equality, negated: negated, args: args}, err
}

func (p parser) quantified(e sexpr.Expr, env *binding, negated bool) (*formula, error) {
	items, body, err := quantifier(e)
	if err != nil {
		return nil, err
	}
	variables, inner, err := p.bind(p.scope, items, env)
	if err != nil {
		return nil, err
	}
	forAll := (e.Head() == "forall") != negated
	if forAll && p.copies > 0 && p.instances < maxCopies {
		p.copies = p.copiesPerInstance(variables)
		if p.copies > 0 {
			return p.expand(body, inner, env, env, negated)
		}
	}
	part, err := p.condition(body, inner, negated != forAll)
	return &formula{form: existence, negated: forAll, variables: variables, parts: []*formula{part}}, err
}

// copiesPerInstance divides the allowed copies among the instances of some variables, and returns the share of each.
func (p parser) copiesPerInstance(variables []term.Slot) int {
	for _, v := range variables {
		p.copies /= max(1, len(p.extent(p.scope.kinds[v])))
	}
	return p.copies
}

// expand reads a body once for every choice of objects for the bindings from first up to last.
func (p parser) expand(body sexpr.Expr, first, last, env *binding, negated bool) (*formula, error) {
	if err := p.ctx.Err(); err != nil {
		return nil, err
	}
	if first == last {
		p.instances++
		return p.condition(body, env, negated)
	}
	var parts []*formula
	for _, object := range p.extent(p.scope.kinds[first.value.(term.Slot)]) {
		part, err := p.expand(body, first.outer, last, &binding{first.name, object, nil, env}, negated)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return join(conjunction, parts...), nil
}
