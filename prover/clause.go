package prover

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A clause is an assumption. A family interns each once, up to renaming.
type clause struct {
	term       term.Term // the term is frozen
	assumption atms.Assumption
	groundFact bool
	// places says where the clause stands in the family's file: nowhere if it was
	// added later, and more than once if the file repeats it.
	places []place

	// machine is the form that the depth-first machine runs, made on first use.
	machine atomic.Pointer[sld.Clause]
}

type place struct {
	order int
	pos   syntax.Pos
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

func (c *clause) head() term.Term {
	head, _ := term.HeadAndBody(c.term)
	return head
}

func (c *clause) isFact() bool { return c.head() == c.term }

// place returns the clause's first place in the file. One that was added later comes after all those, and has no position.
func (c *clause) place() place {
	if len(c.places) == 0 {
		return place{order: math.MaxInt}
	}
	return c.places[0]
}

func (c *clause) forMachine() (*sld.Clause, error) {
	if c.machine.Load() == nil {
		compiled, err := sld.Compile(runnable(c.term), c.place().pos)
		if err != nil {
			return nil, err
		}
		c.machine.CompareAndSwap(nil, compiled)
	}
	return c.machine.Load(), nil
}

func compareClauses(a, b *clause) int {
	if order := cmp.Compare(a.place().order, b.place().order); order != 0 {
		return order
	}
	return term.Compare(a.term, b.term)
}

// program lists clauses as the depth-first machine runs them: the file's first,
// with their repetitions, and then the others in the standard order of terms.
func program(clauses []*clause) ([]*sld.Clause, error) {
	type occurrence struct {
		order  int
		clause *clause
	}
	occurrences := make([]occurrence, 0, len(clauses))
	for _, c := range clauses {
		occurrences = append(occurrences, occurrence{c.place().order, c})
		for i := 1; i < len(c.places); i++ {
			occurrences = append(occurrences, occurrence{c.places[i].order, c})
		}
	}
	slices.SortFunc(occurrences, func(a, b occurrence) int {
		if a.order != b.order {
			return cmp.Compare(a.order, b.order)
		}
		return compareClauses(a.clause, b.clause)
	})
	compiled := make([]*sld.Clause, len(occurrences))
	for i, o := range occurrences {
		var err error
		compiled[i], err = o.clause.forMachine()
		if err != nil {
			return nil, err
		}
	}
	return compiled, nil
}
