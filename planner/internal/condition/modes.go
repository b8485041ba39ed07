// Package condition puts the goals of a conjunction in an order that works.
//
// People write conditions as logic: \+ locked(To), door(From, To). The prover reads
// from the left, and there the negation would ask whether anything at all is locked.
// So each goal waits until the others have bound the variables that it needs.
// [Modes] knows what goals need, and [Modes.Order] does the waiting. With [Cardinalities]
// it also chooses the order of a join. A [Lister] makes sure that an order loses no answer.
package condition

import (
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// Variables is a set of slots.
type Variables map[term.Slot]bool

// VariablesOf returns the slots of some stored terms. A nil term has none.
func VariablesOf(terms ...term.Term) Variables {
	vs := Variables{}
	vs.add(terms...)
	return vs
}

func (vs Variables) add(terms ...term.Term) {
	for _, t := range terms {
		for v := range term.Variables(t) {
			vs[v.(term.Slot)] = true
		}
	}
}

// Missing returns the first slot of t that is not in the set, if there is one.
func (vs Variables) Missing(t term.Term) (term.Slot, bool) {
	for v := range term.Variables(t) {
		if !vs[v.(term.Slot)] {
			return v.(term.Slot), true
		}
	}
	return 0, false
}

func (vs Variables) cover(t term.Term) bool {
	_, missing := vs.Missing(t)
	return !missing
}

func (vs Variables) include(others Variables) bool {
	for v := range others {
		if !vs[v] {
			return false
		}
	}
	return true
}

// A mode says how a predicate may be called.
type mode struct {
	// inputs has a bit for each argument that should be bound first. The others get bound.
	inputs uint64
	// tested has those of the inputs that are only right if bound first. A call may bind
	// the rest: same(X, Y) :- X = Y has two inputs, and gives either for the other.
	tested uint64
	// computes is set if it can make terms that are in no clause. It may then have
	// infinitely many answers, so it stays behind whatever was written before it.
	computes bool
}

func bit(arg int) uint64             { return 1 << min(arg, 63) }
func (m mode) isInput(arg int) bool  { return m.inputs&bit(arg) != 0 }
func (m mode) isTested(arg int) bool { return m.tested&bit(arg) != 0 }

// Modes has the modes of some rules. The zero value knows only the built-in predicates,
// and allows that any name from the library may be the program's own.
type Modes struct {
	derived map[term.Indicator]mode
	defined func(term.Indicator) bool
}

// NewModes works out how the predicates of some rules may be called. An argument
// is an input if some rule tests it before binding it, or never binds it. Of a name from
// the library, such as number/1, it asks whether the program has facts of its own.
func NewModes(rules []term.Term, defined func(term.Indicator) bool) Modes {
	m, chooses := Modes{map[term.Indicator]mode{}, defined}, map[term.Indicator]bool{}
	for _, rule := range rules {
		if _, body := term.HeadAndBody(rule); slices.ContainsFunc(term.Conjuncts(body), choosesRule) {
			chooses[term.PredicateOf(rule)] = true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range rules {
			head, body := term.HeadAndBody(rule)
			pred, _, _ := term.Callable(head)
			old, known := m.derived[pred]
			own := m.ofRule(head, body)
			if !chooses[pred] {
				own.tested = m.testedBy(head, body)
			}
			m.derived[pred] = mode{old.inputs | own.inputs, old.tested | own.tested, old.computes || own.computes}
			changed = changed || !known || m.derived[pred] != old
		}
	}
	return m
}

func (m Modes) ofRule(head, body term.Term) mode {
	own, bound, needed := mode{computes: m.Computes(body) || Builds(head)}, Variables{}, Variables{}
	for _, goal := range term.Conjuncts(body) {
		for v := range m.needs(goal, bound) {
			needed[v] = true
		}
		bound.add(goal)
	}
	_, args, _ := term.Callable(head)
	for i, arg := range args {
		for v := range VariablesOf(arg) {
			if needed[v] || !bound[v] {
				own.inputs |= bit(i)
			}
		}
	}
	return own
}

// builtin reports whether a predicate is the machine's, given that it has no rules.
func (m Modes) builtin(pred term.Indicator) bool {
	return sld.Reserved(pred) || sld.Builtin(pred) && m.defined != nil && !m.defined(pred)
}

func (m Modes) of(pred term.Indicator) mode {
	if known, ok := m.derived[pred]; ok {
		return known
	}
	const first, second, all = 1, 2, ^uint64(0)
	switch pred.String() {
	case `\+/1`, "not/1", "tnot/1", "forall/2":
		if m.defined != nil && m.defined(pred) {
			return mode{}
		}
		return mode{inputs: all, tested: all}
	case "findall/3", "aggregate_all/3":
		return mode{first | second, first | second, true}
	case "once/1":
		return mode{inputs: first, computes: true}
	}
	if !m.builtin(pred) {
		return mode{}
	}
	switch pred.String() {
	case `\=/2`, "==/2", `\==/2`, "@</2", "@>/2", "@=</2", "@>=/2", "</2", ">/2", "=</2", ">=/2", "=:=/2", `=\=/2`, "dif/2",
		"var/1", "nonvar/1", "ground/1", "atom/1", "atomic/1", "number/1", "integer/1", "compound/1":
		return mode{inputs: all, tested: all}
	case "is/2":
		return mode{second, second, true}
	case "memberchk/2":
		return mode{inputs: all}
	case "member/2":
		return mode{inputs: second}
	case "between/3":
		return mode{first | second, first | second, true}
	}
	return mode{computes: true}
}

var (
	equals  = term.NewAtom("=")
	softCut = term.NewAtom("*->")
)

// branches takes a disjunction apart. An if-then-else is not one.
func branches(goal term.Term) (left, right term.Term, ok bool) {
	both, ok := term.ArgsOf(goal, term.Semicolon, 2)
	if !ok {
		return nil, nil, false
	}
	first, _, _ := term.Callable(both[0])
	return both[0], both[1], first.Arity != 2 || first.Name != term.Arrow && first.Name != softCut
}

// Builds reports whether a fact has a variable inside a compound argument, as stack([X|Xs]) does.
func Builds(fact term.Term) bool {
	_, args, _ := term.Callable(fact)
	for _, arg := range args {
		if _, compound := arg.(*term.Compound); compound && !term.IsGround(arg) {
			return true
		}
	}
	return false
}

// Computes reports whether a goal can bind a variable to a term that is in no clause.
func (m Modes) Computes(goal term.Term) bool {
	for _, goal := range term.Conjuncts(goal) {
		pred, _, callable := term.Callable(goal)
		left, right, isChoice := branches(goal)
		switch {
		case isChoice:
			if m.Computes(left) || m.Computes(right) {
				return true
			}
		case pred == term.Indicator{Name: equals, Arity: 2}:
			if Builds(goal) {
				return true
			}
		case !callable, pred.Name == term.Semicolon, m.of(pred).computes:
			return true
		}
	}
	return false
}

// Binds returns the variables that a goal binds, once it has all that it needs. A nil goal binds none.
func (m Modes) Binds(goal term.Term) Variables {
	bound := Variables{}
	if goal == nil {
		return bound
	}
	for _, goal := range term.Conjuncts(goal) {
		if left, right, ok := branches(goal); ok {
			inRight := m.Binds(right)
			for v := range m.Binds(left) {
				if inRight[v] {
					bound[v] = true
				}
			}
			continue
		}
		pred, args, callable := term.Callable(goal)
		if !callable {
			continue
		}
		how := m.of(pred)
		for i, arg := range args {
			if !how.isInput(i) || isOnce(pred) {
				bound.add(arg)
			}
		}
	}
	return bound
}

// needs returns the variables, beyond those that are bound, for which a goal would like to wait.
func (m Modes) needs(goal term.Term, bound Variables) Variables {
	needed := Variables{}
	pred, args, callable := term.Callable(goal)
	left, right, isChoice := branches(goal)
	switch {
	case isChoice:
		needed.add(goal)
		for v := range m.Binds(goal) {
			delete(needed, v)
		}
		maps.Copy(needed, m.needs(left, bound))
		maps.Copy(needed, m.needs(right, bound))
	case pred == term.Indicator{Name: term.Comma, Arity: 2}:
		bound = maps.Clone(bound)
		for _, goal := range m.order(term.Conjuncts(goal), maps.Clone(bound), nil) {
			maps.Copy(needed, m.needs(goal, bound))
			maps.Copy(bound, m.Binds(goal))
		}
		return needed
	case pred == term.Indicator{Name: equals, Arity: 2}:
		if !bound.cover(args[0]) && !bound.cover(args[1]) {
			needed.add(goal)
		}
	case pred == term.Indicator{Name: term.Semicolon, Arity: 2}: // an if-then-else needs its condition
		_, parts, _ := term.Callable(left)
		needed.add(parts[0])
	case !callable:
		needed.add(goal)
	default:
		how := m.of(pred)
		for i, arg := range args {
			if how.isInput(i) {
				needed.add(arg)
			}
		}
	}
	maps.DeleteFunc(needed, func(v term.Slot, _ bool) bool { return bound[v] })
	return needed
}
