package condition

import "github.com/cairn/cairn/prover/term"

// Cardinalities counts the facts of a theory, so that a join can start from its narrowest goal.
type Cardinalities struct {
	fixed   map[term.Indicator]*relation // the predicates that are only facts, and never change
	objects float64
}

type relation struct {
	facts  float64
	values []map[uint64]bool // by argument: the hashes of its values
}

// NewCardinalities counts the facts among some clauses. The sizes of fluents and of derived predicates are left to a guess.
func NewCardinalities(clauses []term.Term, fluents []term.Indicator) *Cardinalities {
	c, objects, derived := &Cardinalities{fixed: map[term.Indicator]*relation{}}, map[uint64]bool{}, []term.Indicator{}
	for _, clause := range clauses {
		head, _ := term.HeadAndBody(clause)
		pred, args, _ := term.Callable(head)
		if head != clause {
			derived = append(derived, pred)
			continue
		}
		r := c.fixed[pred]
		if r == nil {
			r = &relation{}
			for range args {
				r.values = append(r.values, map[uint64]bool{})
			}
			c.fixed[pred] = r
		}
		r.facts++
		for i, arg := range args {
			r.values[i][term.Hash(arg)], objects[term.Hash(arg)] = true, true
		}
	}
	for _, pred := range append(derived, fluents...) {
		delete(c.fixed, pred)
	}
	c.objects = float64(len(objects))
	return c
}

// A joinCost ranks the goals that could come next in a join: by kind, and then by the number of answers expected.
type joinCost struct {
	kind    joinKind
	answers float64
}

type joinKind uint8

const (
	check   joinKind = iota // binds nothing new, so it can only narrow the join
	linked                  // has an argument that is bound
	product                 // multiplies the join
	typing                  // multiplies it by all objects of a type, which later goals would have found
)

func (p joinCost) below(q joinCost) bool {
	return p.kind < q.kind || p.kind == q.kind && p.answers < q.answers
}

func (c *Cardinalities) joinCost(w conjunct, bound Variables) joinCost {
	pred, args, _ := term.Callable(w.goal)
	r, fresh := c.fixed[pred], 0
	for v := range w.binds {
		if !bound[v] {
			fresh++
		}
	}
	switch {
	case fresh == 0 && r != nil: // a fixed fact adds nothing to the label, so it goes before the other checks
		return joinCost{check, 0}
	case fresh == 0:
		return joinCost{check, 1}
	case pred.Name == equals:
		return joinCost{linked, 0}
	case r != nil && pred.Arity == 1:
		return joinCost{typing, r.facts}
	}
	p := joinCost{product, 1}
	if r != nil {
		p.answers = r.facts
	}
	for i, arg := range args {
		switch known := bound.cover(arg); {
		case known && r != nil:
			p.kind, p.answers = linked, p.answers/float64(len(r.values[i]))
		case known:
			p.kind = linked
		case r == nil:
			p.answers *= 1 + c.objects/4
		}
	}
	return p
}
