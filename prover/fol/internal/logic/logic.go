// Package logic holds what the parts of the first-order prover hand to each
// other: formulas, clauses with their derivations, and a meter of work.
package logic

import (
	"slices"

	"github.com/cairn/cairn/prover/internal/work"
	"github.com/cairn/cairn/prover/term"
)

// Equals is the name of the one predicate that has a fixed meaning. Treat it as a constant.
var Equals = term.NewAtom("=")

// A Meter counts the work of a strategy, and makes it take turns with the others.
type Meter = work.Meter

// A Connective says how a [Formula] is made of its parts.
type Connective int

// The connectives. An And of no parts is true, and an Or of no parts is false.
const (
	Atomic Connective = iota
	Not
	And
	Or
	Iff
	ForAll
	Exists
	AllDifferent
)

// A Formula is a first-order formula, whose variables are slots.
type Formula struct {
	Connective Connective
	Atom       term.Term   // only Atomic has an atom
	Bound      []term.Slot // only ForAll and Exists bind variables
	Terms      []term.Term // only AllDifferent has terms
	Parts      []*Formula
}

// A Literal is a stored atom or its negation.
type Literal struct {
	Atom     term.Term
	Negative bool
}

// Sides takes an equation apart. It returns nil for any other literal.
func (l Literal) Sides() []term.Term {
	sides, _ := term.ArgsOf(l.Atom, Equals, 2)
	return sides
}

// A Rule says how a clause was derived.
type Rule string

// The rules that more than one package knows.
const (
	Given        Rule = "given"      // part of a statement's clause form
	Definition   Rule = "definition" // part of the definition of a subformula's name
	Equality     Rule = "equality"   // an axiom of equality
	Distinctness Rule = "distinct"   // two members of a [Group] differ
)

// A Clause is a disjunction of literals, with the reason to believe it.
// It is immutable, so the strategies share the problem's.
type Clause struct {
	Literals []Literal
	Rule     Rule
	Premises []Premise
	*Origin  // only a clause of the problem has an origin
}

// A Problem is what a strategy is to refute.
type Problem struct {
	Clauses  []*Clause
	Distinct Distinct
}

// A Source names a statement, and the file that it is in.
type Source struct{ File, Statement string }

// An Origin ties a clause to the statement that it came from.
type Origin struct {
	// Sources has that statement, or all the conjectures that are denied together.
	Sources []Source
	// Goal is set if the statement denies what is to be proved.
	Goal bool
	// Answer has the values of the question's variables that the clause denies, or is nil.
	Answer term.Term
}

// A Premise is an instance of a clause, in the variables of the conclusion.
// A slot without a binding stands for itself.
type Premise struct {
	*Clause
	Bindings term.Frame
}

// Apply returns the premise's instance of a term of its clause.
func (p Premise) Apply(t term.Term) term.Term {
	return term.Substitute(t, func(v term.Term) term.Term {
		if slot := int(v.(term.Slot)); slot < len(p.Bindings) && p.Bindings[slot] != nil {
			return p.Bindings[slot]
		}
		return v
	})
}

// Slots returns the size of the frame that some literals need.
func Slots(literals []Literal) int {
	slots := 0
	for _, l := range literals {
		slots = max(slots, term.Slots(l.Atom))
	}
	return slots
}

// IsGoal reports whether the clause is part of the denial of what is to be proved.
func (c *Clause) IsGoal() bool { return c.Origin != nil && c.Goal }

// Positives counts the literals that are not negative.
func (c *Clause) Positives() int {
	n := 0
	for _, l := range c.Literals {
		if !l.Negative {
			n++
		}
	}
	return n
}

// Derivation returns the clauses on which c rests, each after its premises, and c last.
func (c *Clause) Derivation() []*Clause {
	type visit struct {
		*Clause
		next int
	}
	var order []*Clause
	seen := map[*Clause]bool{c: true}
	for stack := []visit{{c, 0}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.next == len(top.Premises) {
			order, stack = append(order, top.Clause), stack[:len(stack)-1]
			continue
		}
		premise := top.Premises[top.next].Clause
		top.next++
		if !seen[premise] {
			seen[premise], stack = true, append(stack, visit{premise, 0})
		}
	}
	return order
}

// HasEquality reports whether an equation occurs in any of the clauses.
func HasEquality(clauses []*Clause) bool {
	return slices.ContainsFunc(clauses, func(c *Clause) bool {
		return slices.ContainsFunc(c.Literals, func(l Literal) bool { return l.Sides() != nil })
	})
}

// IsVariable reports whether a live or stored term is a variable.
func IsVariable(t term.Term) bool {
	switch term.Deref(t).(type) {
	case term.Slot, *term.Var:
		return true
	}
	return false
}

// Args returns the arguments of a live or stored term, if it has any.
func Args(t term.Term) []term.Term {
	if c, ok := term.Deref(t).(*term.Compound); ok {
		return c.Args()
	}
	return nil
}

// Walk visits a stored term and its subterms, parents first, at a unit of work for each. It ends early if the meter stops.
func Walk(t term.Term, meter *Meter, visit func(term.Term)) {
	if !meter.Spend(1) {
		return
	}
	visit(t)
	for _, arg := range Args(t) {
		Walk(arg, meter, visit)
	}
}

// Size counts the symbols and variables of some live or stored terms, but stops soon after it passes
// a limit. Terms share their parts, so one can be exponentially larger than the steps that made it.
func Size(terms []term.Term, limit int) int {
	size := len(terms)
	for _, t := range terms {
		if args := Args(t); args != nil && size <= limit {
			size += Size(args, limit-size)
		}
	}
	return size
}

// HashVariant folds a live or stored term into a hash that is the same for all its variants.
func HashVariant(hash uint64, t term.Term, variables *term.Numbering) uint64 {
	t = term.Deref(t)
	top := term.HashTop(t)
	if top == 0 {
		return term.Mix(hash, uint64(variables.Slot(t).(term.Slot)))
	}
	hash = term.Mix(hash, top)
	for _, arg := range Args(t) {
		hash = HashVariant(hash, arg, variables)
	}
	return hash
}
