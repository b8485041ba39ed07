package cnf

import (
	"errors"
	"fmt"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file converts the formulas that say that some terms all differ. A fact about
// constants becomes a group, whatever its size. Any other is written out pair by pair.

// maxPairwise is the number of terms up to which the pairs are written out.
const maxPairwise = 500

// takeGroups adds the groups that a formula has among its conjuncts, and returns the rest of it.
func (c *Converter) takeGroups(f *logic.Formula, origin *logic.Origin) *logic.Formula {
	switch {
	case !c.meter.Spend(1) || !c.summarise(f).hasAllDifferent:
	case f.Connective == logic.And:
		rest := &logic.Formula{Connective: logic.And}
		for _, part := range f.Parts {
			rest.Parts = append(rest.Parts, c.takeGroups(part, origin))
		}
		return rest
	case f.Connective == logic.AllDifferent:
		switch err := c.AddGroup(f.Terms, origin); {
		case err == nil:
			return &logic.Formula{Connective: logic.And}
		case errors.Is(err, errRepeated):
			return &logic.Formula{Connective: logic.Or}
		}
	}
	return f
}

var errRepeated = errors.New("it has a constant twice")

// AddGroup says that some constants all differ.
func (c *Converter) AddGroup(constants []term.Term, origin *logic.Origin) error {
	var members term.Index
	for _, t := range constants {
		switch {
		case c.meter.Stopped():
			return nil
		case t == nil || logic.IsVariable(t) || logic.Args(t) != nil:
			return errors.New("it has a term that is not a constant")
		case !members.Add(t):
			return errRepeated
		}
		c.scanTerm(t, nil)
	}
	if len(constants) > 1 {
		c.Distinct.Add(logic.Group{Members: constants, Origin: origin}, c.meter)
	}
	return nil
}

// pairwise returns the clauses that say that some terms all differ, or that two of them are equal.
func (c *Converter) pairwise(terms []term.Term, positive bool, values scope) conjunction {
	if len(terms) > maxPairwise {
		c.Err = fmt.Errorf("%w: to say that %d terms differ, unless they are constants and it is a fact; the most is %d", errors.ErrUnsupported, len(terms), maxPairwise)
		return nil
	}
	var clauses conjunction
	var someEqual []logic.Literal
	for i, b := range terms {
		for _, a := range terms[:i] {
			if !c.meter.Spend(1) {
				return nil
			}
			unequal := logic.Unequal(values.apply(a), values.apply(b))
			clauses, someEqual = append(clauses, []logic.Literal{unequal}), append(someEqual, logic.Literal{Atom: unequal.Atom})
		}
	}
	if positive {
		return clauses
	}
	return conjunction{someEqual}
}
