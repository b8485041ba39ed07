package store

import (
	"cmp"
	"math"
	"sync/atomic"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Clause is a row as a term. It stays good after its row has been reclaimed.
type Clause struct {
	Term       term.Term // the term is frozen
	GroundFact bool

	order   uint32      // its row, if it is in the file, or else the constant added
	pos     *syntax.Pos // its first place in the file
	machine atomic.Pointer[sld.Clause]
}

// added is the order of a clause that is not in the family's file.
const added = math.MaxUint32

// Head returns the clause's head.
func (c *Clause) Head() term.Term {
	head, _ := term.HeadAndBody(c.Term)
	return head
}

// IsFact reports whether the clause has no body. It may have variables.
func (c *Clause) IsFact() bool { return c.Head() == c.Term }

// Pos returns the clause's first place in the file. One that was added later has none.
func (c *Clause) Pos() syntax.Pos {
	if c.pos == nil {
		return syntax.Pos{}
	}
	return *c.pos
}

// Compare puts the file's clauses first, as they stand there, and then the others in the standard order of terms.
// Row numbers depend on when the garbage collector ran, so whatever leaves the store is sorted in this way.
func Compare(a, b *Clause) int {
	if a.order != b.order {
		return cmp.Compare(a.order, b.order)
	}
	return term.Compare(a.Term, b.Term)
}

// forMachine returns the form that the depth-first machine runs.
func (c *Clause) forMachine() (*sld.Clause, error) {
	if c.machine.Load() == nil {
		compiled, err := sld.Compile(runnable(c.Term), c.Pos())
		if err != nil {
			return nil, err
		}
		c.machine.CompareAndSwap(nil, compiled)
	}
	return c.machine.Load(), nil
}

// canonical gives all the ways of writing one clause the same form.
func canonical(clause term.Term) term.Term {
	if head, body := term.HeadAndBody(clause); body == term.Term(term.True) {
		if _, nested := term.ArgsOf(head, term.Neck, 2); !nested {
			clause = head
		}
	}
	return term.Freeze(clause)
}

func isGroundFact(clause term.Term) bool {
	head, _ := term.HeadAndBody(clause)
	return head == clause && term.IsGround(clause)
}

// check reports why a term is not a clause.
func check(clause term.Term) error { return sld.Check(runnable(clause)) }

// runnable renames the head of a constraint, since the machine lets no program define false.
func runnable(clause term.Term) term.Term {
	if head, body := term.HeadAndBody(clause); head == term.Term(term.False) {
		return term.New(term.Neck, atomConstraint, body)
	}
	return clause
}

var atomConstraint = term.NewAtom("$constraint")
