package eliminate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file turns a tree of goals into a derivation. To solve a goal is to prove a clause:
// either the goal holds, or one of the ancestors does that were used in reductions below it.
// The root is no goal and has no ancestors, so its clause is empty.

// A subproof is the clause that a goal's solution has proved, and the ancestors that its reductions used.
type subproof struct {
	premise   logic.Premise // a goal solved by reduction has no premise
	ancestors []*goal
}

type justifier struct {
	variables term.Numbering
	subproofs map[*goal]subproof
}

// justify returns the clause that a goal solved by a rule has proved.
func (s *search) justify(g *goal) *logic.Clause {
	j := justifier{subproofs: map[*goal]subproof{}}
	clause := j.subproof(g).premise.Clause
	s.meter.Spend(10 * len(j.subproofs))
	return clause
}

func (j *justifier) subproof(g *goal) subproof {
	a, known := j.subproofs[g]
	switch {
	case known:
	case g.sibling != nil:
		a = j.subproof(g.sibling)
	case g.ancestor != nil:
		a.ancestors = []*goal{g.ancestor}
	case g.lemma != nil:
		a.premise = j.instance(g.lemma, g.frame)
	case len(g.subgoals) == 0:
		a.premise = j.instance(g.rule.clause, g.frame)
	default:
		a = j.extension(g)
	}
	j.subproofs[g] = a
	return a
}

func (j *justifier) extension(g *goal) subproof {
	c := &logic.Clause{Rule: "extension", Premises: []logic.Premise{j.instance(g.rule.clause, g.frame)}}
	var ancestors []*goal
	for _, subgoal := range g.subgoals {
		a := j.subproof(subgoal)
		if a.premise.Clause != nil {
			c.Premises = append(c.Premises, a.premise)
		}
		for _, ancestor := range a.ancestors {
			if ancestor != g && !slices.Contains(ancestors, ancestor) {
				ancestors = append(ancestors, ancestor)
			}
		}
	}
	if g.parent != nil {
		for _, shown := range append([]*goal{g}, ancestors...) {
			atom := term.Substitute(term.New(shown.name, shown.args...), j.variables.Slot)
			c.Literals = append(c.Literals, logic.Literal{Atom: atom, Negative: shown.predicate&1 == 1})
		}
	}
	return subproof{logic.Premise{Clause: c}, ancestors}
}

func (j *justifier) instance(c *logic.Clause, frame term.Frame) logic.Premise {
	bindings := make(term.Frame, len(frame))
	for i, value := range frame {
		if value != nil {
			bindings[i] = term.Substitute(value, j.variables.Slot)
		}
	}
	return logic.Premise{Clause: c, Bindings: bindings}
}
