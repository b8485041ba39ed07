package meta

import (
	"cmp"
	"context"
	"slices"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/term"
)

// A Proof shows why a goal holds, with the file and line of each clause. Proofs share their common parts.
type Proof = prover.Proof

// An Obstacle is a missing fact, a blocking one or a failed test.
type Obstacle = prover.Obstacle

// Why returns a proof of one answer of a goal or, if it has none, what stands in the way.
func (t Theory) Why(ctx context.Context, goal term.Term) (*Proof, []Obstacle, error) {
	why, err := t.context.Why(ctx, goal, 1)
	if len(why.Proofs) > 0 {
		return why.Proofs[0], nil, err
	}
	return nil, why.Obstacles, cmp.Or(err, why.View.Decided())
}

func sortedProofs(proofs []*Proof) []*Proof {
	slices.SortFunc(proofs, func(a, b *Proof) int { return term.Compare(a.Goal, b.Goal) })
	return proofs
}

// postorder returns each step of a proof once, every one after all its children.
func postorder(proof *Proof) (ordered []*Proof) {
	next := map[*Proof]int{proof: 0}
	for path := []*Proof{proof}; len(path) > 0; {
		top := path[len(path)-1]
		if next[top] == len(top.Children) {
			ordered, path = append(ordered, top), path[:len(path)-1]
			continue
		}
		child := top.Children[next[top]]
		next[top]++
		if _, met := next[child]; !met {
			next[child], path = 0, append(path, child)
		}
	}
	return ordered
}

// proofTerm writes a proof for demo/3, as proof(Goal, By, Subproofs). It is made
// ground, with '$VAR'(N) for each variable, so that its common parts stay shared.
func proofTerm(proof *Proof) term.Term {
	atom := term.NewAtom
	numbered := func(t term.Term) term.Term {
		return term.Substitute(t, func(v term.Term) term.Term { return term.New(atom("$VAR"), term.Int(v.(term.Slot))) })
	}
	written := map[*Proof]term.Term{}
	for _, p := range postorder(proof) {
		var by term.Term = atom(p.Reason.String())
		if p.Clause != nil {
			var place term.Term = atom("added")
			if p.Pos.Line > 0 {
				place = term.New(atom(":"), atom(p.Pos.File), term.Int(p.Pos.Line))
			}
			by = term.New(atom("clause"), numbered(p.Clause), place)
		}
		children := make([]term.Term, len(p.Children))
		for i, child := range p.Children {
			children[i] = written[child]
		}
		written[p] = term.New(atom("proof"), numbered(p.Goal), by, term.List(children...))
	}
	return written[proof]
}
