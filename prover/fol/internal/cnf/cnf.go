// Package cnf turns formulas into clauses.
//
// One walk carries a polarity down the formula. A universal variable becomes a
// new slot, and an existential one a Skolem term over just the variables that are
// free there. Two things would make the result exponential, and both are met by
// naming a subformula with a new predicate: multiplying out a disjunction of
// conjunctions, and writing out each side of nested equivalences twice.
package cnf

import (
	"slices"
	"strconv"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A Converter makes the clauses of one problem.
type Converter struct {
	// Problem has all that was made so far. It means nothing if the meter has stopped, or there is an Err.
	logic.Problem
	// Err says why a formula could not be converted.
	Err error

	meter      *logic.Meter
	taken      map[term.Atom]bool
	newSymbols int
	summaries  map[*logic.Formula]summary
	names      map[*logic.Formula]term.Atom

	// These belong to the statement being converted.
	origin   logic.Origin
	slots    term.Slot
	defining bool
}

// New returns a converter whose new symbols occur in none of the formulas.
func New(formulas []*logic.Formula, meter *logic.Meter) *Converter {
	c := &Converter{meter: meter, taken: map[term.Atom]bool{}, summaries: map[*logic.Formula]summary{}, names: map[*logic.Formula]term.Atom{}}
	for _, f := range formulas {
		c.summarise(f)
	}
	return c
}

// A summary is what must be known of a formula before it is converted.
type summary struct {
	free                                []term.Slot
	hasIff, hasAllDifferent, quantified bool
}

func (c *Converter) summarise(f *logic.Formula) summary {
	found, ok := c.summaries[f]
	if ok || !c.meter.Spend(1) {
		return found
	}
	found.hasIff, found.quantified = f.Connective == logic.Iff, len(f.Bound) > 0
	found.hasAllDifferent = f.Connective == logic.AllDifferent
	if f.Connective == logic.Atomic {
		found.free = c.scanTerm(f.Atom, nil)
	}
	for _, t := range f.Terms {
		found.free = c.scanTerm(t, found.free)
	}
	for _, part := range f.Parts {
		inner := c.summarise(part)
		found.free = append(found.free, inner.free...)
		found.hasIff, found.quantified = found.hasIff || inner.hasIff, found.quantified || inner.quantified
		found.hasAllDifferent = found.hasAllDifferent || inner.hasAllDifferent
	}
	if !c.meter.Spend(len(found.free)) {
		return summary{}
	}
	bound := slices.Sorted(slices.Values(f.Bound))
	slices.Sort(found.free)
	found.free = slices.DeleteFunc(slices.Compact(found.free), func(s term.Slot) bool {
		_, isBound := slices.BinarySearch(bound, s)
		return isBound
	})
	c.summaries[f] = found
	return found
}

// scanTerm marks the symbols of a term as taken, and appends its variables to a list.
func (c *Converter) scanTerm(t term.Term, variables []term.Slot) []term.Slot {
	logic.Walk(t, c.meter, func(t term.Term) {
		if slot, ok := t.(term.Slot); ok {
			variables = append(variables, slot)
		} else if symbol, _, ok := term.Callable(t); ok {
			c.taken[symbol.Name] = true
		}
	})
	return variables
}

// Free returns the variables of a formula that no quantifier binds, in order.
func (c *Converter) Free(f *logic.Formula) []term.Slot { return c.summarise(f).free }

// Add converts a formula, whose free variables are universal. The origin's Answer may mention them.
func (c *Converter) Add(f *logic.Formula, origin logic.Origin) {
	c.origin, c.slots = logic.Origin{Sources: origin.Sources, Goal: origin.Goal}, 0
	f = c.takeGroups(f, new(c.origin))
	values := c.open(f)
	if origin.Answer != nil {
		origin.Answer = term.Substitute(origin.Answer, func(v term.Term) term.Term {
			if values[v] == nil {
				values[v] = c.newSlot()
			}
			return values[v]
		})
	}
	for _, literals := range c.convert(f, true, values) {
		if c.meter.Stopped() {
			return
		}
		c.emit(literals, logic.Given, origin)
	}
}

// A scope has the value of each of the formula's variables.
type scope map[term.Term]term.Term

func (s scope) apply(t term.Term) term.Term {
	return term.Substitute(t, func(v term.Term) term.Term { return s[v] })
}

// open returns a scope in which a formula's free variables are new slots.
func (c *Converter) open(f *logic.Formula) scope {
	values := scope{}
	for _, slot := range c.Free(f) {
		values[slot] = c.newSlot()
	}
	return values
}

func (c *Converter) newSlot() term.Slot {
	c.slots++
	return c.slots - 1
}

func (c *Converter) newSymbol(prefix string) term.Atom {
	for {
		c.newSymbols++
		if name := term.NewAtom(prefix + strconv.Itoa(c.newSymbols)); !c.taken[name] {
			return name
		}
	}
}

// A conjunction is a list of clauses.
type conjunction = [][]logic.Literal

// convert returns the clauses of a formula, or of its negation.
func (c *Converter) convert(f *logic.Formula, positive bool, values scope) conjunction {
	if !c.meter.Spend(1) {
		return nil
	}
	switch f.Connective {
	case logic.AllDifferent:
		return c.pairwise(f.Terms, positive, values)
	case logic.Atomic:
		return conjunction{{{Atom: values.apply(f.Atom), Negative: !positive}}}
	case logic.Not:
		return c.convert(f.Parts[0], !positive, values)
	case logic.Iff:
		left, right := c.iffOperand(f.Parts[0]), c.iffOperand(f.Parts[1])
		return append(
			c.disjoin(f, values, c.convert(left, !positive, values), c.convert(right, true, values)),
			c.disjoin(f, values, c.convert(left, positive, values), c.convert(right, false, values))...)
	case logic.ForAll, logic.Exists:
		return c.quantified(f, positive, values)
	default:
		parts := make([]conjunction, len(f.Parts))
		for i, part := range f.Parts {
			parts[i] = c.convert(part, positive, values)
			if !c.meter.Spend(len(parts[i]) / 8) {
				return nil
			}
		}
		if positive == (f.Connective == logic.And) {
			return slices.Concat(parts...)
		}
		return c.disjoin(f, values, parts...)
	}
}

func (c *Converter) quantified(f *logic.Formula, positive bool, values scope) conjunction {
	outer, universals := make([]term.Term, len(f.Bound)), c.universals(f, values)
	for i, slot := range f.Bound {
		if !c.meter.Spend(1 + len(universals)/8) {
			return nil
		}
		outer[i] = values[slot]
		if positive == (f.Connective == logic.ForAll) {
			values[slot] = c.newSlot()
		} else {
			values[slot] = term.New(c.newSymbol("sk"), universals...)
		}
	}
	clauses := c.convert(f.Parts[0], positive, values)
	for i, slot := range slices.Backward(f.Bound) {
		values[slot] = outer[i]
	}
	return clauses
}

// universals returns the universal variables on which a subformula depends.
func (c *Converter) universals(f *logic.Formula, values scope) []term.Term {
	var variables []term.Term
	for _, slot := range c.Free(f) {
		if !c.meter.Spend(1 + len(logic.Args(values[slot]))) {
			return nil
		}
		variables = slices.AppendSeq(variables, term.Variables(values[slot]))
	}
	slices.SortFunc(variables, term.Compare)
	return slices.Compact(variables)
}

// maxProducts is the number of clauses up to which a disjunction is multiplied out.
const maxProducts = 16

// disjoin returns the disjunction of the parts of a formula.
func (c *Converter) disjoin(f *logic.Formula, values scope, parts ...conjunction) conjunction {
	product := conjunction{nil}
	for _, part := range parts {
		if len(product) > 1 && len(part) > 1 && len(product)*len(part) > maxProducts {
			name := term.New(c.newSymbol("def"), c.universals(f, values)...)
			c.define(logic.Literal{Atom: name, Negative: true}, part)
			part = conjunction{{{Atom: name}}}
		}
		var next conjunction
		for _, left := range product {
			for i, right := range part {
				if !c.meter.Spend(1 + (min(i, 1)*len(left)+len(right))/8) {
					return nil
				}
				if i < len(part)-1 {
					next = append(next, slices.Concat(left, right))
				} else {
					next = append(next, append(left, right...)) // appending in place keeps the time linear for a long clause
				}
			}
		}
		product = next
	}
	return product
}

// iffOperand returns a side of an equivalence, or a name for it if it is too costly to convert twice.
func (c *Converter) iffOperand(f *logic.Formula) *logic.Formula {
	about := c.summarise(f)
	if costly := about.hasIff || about.quantified && c.defining; !costly {
		return f
	}
	name, known := c.names[f]
	if !known {
		name = c.newSymbol("def")
		c.names[f] = name
	}
	args := make([]term.Term, len(about.free))
	for i, slot := range about.free {
		args[i] = slot
	}
	atom := term.New(name, args...)
	if !known {
		values, was := c.open(f), c.defining
		c.defining = true
		c.define(logic.Literal{Atom: values.apply(atom), Negative: true}, c.convert(f, true, values))
		c.define(logic.Literal{Atom: values.apply(atom)}, c.convert(f, false, values))
		c.defining = was
	}
	return &logic.Formula{Atom: atom}
}

// define adds the clauses of a definition, each with one more literal, which is the name or its negation.
func (c *Converter) define(unless logic.Literal, clauses conjunction) {
	for _, literals := range clauses {
		if c.meter.Stopped() {
			return
		}
		c.emit(append([]logic.Literal{unless}, literals...), logic.Definition, c.origin)
	}
}

// emit adds a clause, without its repetitions, unless it is a tautology.
func (c *Converter) emit(literals []logic.Literal, rule logic.Rule, origin logic.Origin) {
	var numbering term.Numbering
	clause := &logic.Clause{Rule: rule, Origin: &origin}
	var atoms term.Index
	for _, l := range literals {
		if !c.meter.Spend(1 + len(logic.Args(l.Atom))) {
			return
		}
		l.Atom = term.Substitute(l.Atom, numbering.Slot)
		if i := int(atoms.Intern(l.Atom)); i == len(clause.Literals) {
			clause.Literals = append(clause.Literals, l)
		} else if clause.Literals[i].Negative != l.Negative {
			return
		}
	}
	if origin.Answer != nil {
		origin.Answer = term.Substitute(origin.Answer, numbering.Slot)
	}
	c.Clauses = append(c.Clauses, clause)
}
