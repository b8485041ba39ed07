package report

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

// A proof is a graph that may be a million steps deep, and exponentially large as a tree. So a part
// that is used again is written only once, and a part that lies too deep becomes a lemma of the root.

// lemmaDepth is the depth at which a proof is cut into lemmas.
const lemmaDepth = 24

// A Proof is a node of a [meta.Proof] as it is shown.
type Proof struct {
	Goal     string   `json:"goal"`
	By       string   `json:"by"`
	Clause   string   `json:"clause,omitzero"`
	Source   string   `json:"source,omitzero"`
	Children []*Proof `json:"children"`
	// Elsewhere says that the children are given at another node with the same goal.
	Elsewhere bool `json:"elsewhere,omitzero"`
	// Lemmas, at the root, are the parts that were too deep to nest.
	Lemmas []*Proof `json:"lemmas,omitzero"`
}

// ProofOf unfolds the graph of a proof into a tree of about the same size. It gives up on long goals once the context has ended.
func (w Writer) ProofOf(ctx context.Context, proof *meta.Proof) (*Proof, error) {
	var stopped error
	met := map[*meta.Proof]bool{}
	var lemmas []*meta.Proof
	var visit func(p *meta.Proof, depth int) *Proof
	visit = func(p *meta.Proof, depth int) *Proof {
		goal, err := w.FormatContext(ctx, p.Goal)
		if err != nil {
			stopped = err
			return nil
		}
		s := &Proof{Goal: goal, By: p.Reason.String(), Source: Source(p.Pos), Children: []*Proof{}}
		if p.Clause != nil {
			s.Clause = w.Format(p.Clause)
		}
		switch {
		case len(p.Children) == 0:
		case met[p] && depth > 0:
			s.Elsewhere = true
		case depth == lemmaDepth:
			s.Elsewhere, met[p], lemmas = true, true, append(lemmas, p)
		default:
			met[p] = true
			for _, child := range p.Children {
				s.Children = append(s.Children, visit(child, depth+1))
			}
		}
		return s
	}
	root := visit(proof, 0)
	for stopped == nil && len(root.Lemmas) < len(lemmas) { // a lemma may need more
		root.Lemmas = append(root.Lemmas, visit(lemmas[len(root.Lemmas)], 0))
	}
	if stopped != nil {
		return nil, stopped
	}
	return root, nil
}

// Source returns "file:line", or nothing for a clause that is in no file.
func Source(pos syntax.Pos) string {
	if pos.Line == 0 {
		return ""
	}
	return syntax.Pos{File: pos.File, Line: pos.Line}.String()
}

// An Obstacle is a [meta.Obstacle] as it is shown: something that stands in the way of a goal.
type Obstacle struct {
	Kind   string `json:"kind"`
	Goal   string `json:"goal"`
	Source string `json:"source,omitzero"`
}

// WhyNot says why a goal fails. Because has just the goal of each obstacle.
type WhyNot struct {
	Because   []string   `json:"because,omitzero"`
	Obstacles []Obstacle `json:"obstacles,omitzero"`
}

// WhyNotOf returns some obstacles. Even if there are none, its lists are not nil.
func (w Writer) WhyNotOf(obstacles []meta.Obstacle) WhyNot {
	why := WhyNot{make([]string, len(obstacles)), make([]Obstacle, len(obstacles))}
	for i, o := range obstacles {
		why.Because[i] = w.Format(o.Goal)
		why.Obstacles[i] = Obstacle{o.Kind.String(), why.Because[i], Source(o.Pos)}
	}
	return why
}
