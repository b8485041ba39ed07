package fol

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Formula is a formula of first-order logic. Its terms are stored terms, so its variables are slots.
// The zero Formula is not valid.
type Formula struct{ tree *logic.Formula }

// Atom returns the formula of an atom or a compound. The predicate =/2 is equality.
func Atom(t term.Term) Formula { return Formula{&logic.Formula{Atom: t}} }

// Equal returns the formula that two terms are equal.
func Equal(a, b term.Term) Formula { return Atom(term.New(logic.Equals, a, b)) }

// Distinct returns the formula that no two of some terms are equal. As a fact about constants, alone or in a
// conjunction, it may have any number of them. Any other use costs a literal for each pair, and for more than
// 500 terms [Prove] returns [errors.ErrUnsupported].
func Distinct(terms ...term.Term) Formula {
	return Formula{&logic.Formula{Connective: logic.AllDifferent, Terms: slices.Clone(terms)}}
}

// Not returns the negation of a formula.
func Not(f Formula) Formula { return connect(logic.Not, nil, f) }

// And returns a conjunction, which is true if it has no parts.
func And(parts ...Formula) Formula { return connect(logic.And, nil, parts...) }

// Or returns a disjunction, which is false if it has no parts.
func Or(parts ...Formula) Formula { return connect(logic.Or, nil, parts...) }

// Implies returns an implication.
func Implies(condition, conclusion Formula) Formula { return Or(Not(condition), conclusion) }

// Iff returns an equivalence.
func Iff(a, b Formula) Formula { return connect(logic.Iff, nil, a, b) }

// ForAll quantifies some variables universally.
func ForAll(variables []term.Slot, f Formula) Formula { return connect(logic.ForAll, variables, f) }

// Exists quantifies some variables existentially.
func Exists(variables []term.Slot, f Formula) Formula { return connect(logic.Exists, variables, f) }

func connect(connective logic.Connective, bound []term.Slot, parts ...Formula) Formula {
	f := &logic.Formula{Connective: connective, Bound: slices.Clone(bound)}
	for _, part := range parts {
		f.Parts = append(f.Parts, part.tree)
	}
	return Formula{f}
}

// checkFormula reports why a formula has no meaning.
func checkFormula(f *logic.Formula, meter *logic.Meter) error {
	if !meter.Spend(1) {
		return nil
	}
	if f == nil {
		return errors.New("it has a zero Formula")
	}
	if f.Connective == logic.Atomic {
		if _, _, ok := term.Callable(f.Atom); !ok {
			return errors.New("an Atom must be a name or a compound")
		}
		return checkTerm(f.Atom)
	}
	for _, t := range f.Terms {
		if err := checkTerm(t); err != nil {
			return err
		}
	}
	for _, part := range f.Parts {
		if err := checkFormula(part, meter); err != nil {
			return err
		}
	}
	return nil
}

// checkTerm reports why something is not a stored term.
func checkTerm(t term.Term) error {
	switch {
	case t == nil:
		return errors.New("it has a nil term")
	case !term.IsGround(t) && term.Slots(t) == 0:
		return fmt.Errorf("%s is a live term: freeze it", syntax.Writer{MaxBytes: 200}.Format(t))
	}
	return nil
}
