package heuristic

import (
	"math"
	"math/bits"

	"github.com/cairn/cairn/planner/internal/search"
)

// A ProgressCounter is the evaluator of Lipovetzky and Geffner's best-first width search. Its distance
// is the number of the goal's literals that are false. Its progress is the number of a relaxed plan's
// literals that have been reached. That plan is made anew only when the distance falls, so most
// states cost a few bit operations.
type ProgressCounter struct {
	search.Blind
	ff *FF
	// The facts that the goal needs true, and those that it needs false.
	wanted, unwanted []uint64
}

// NewProgressCounter returns the evaluator for states of so many words.
func NewProgressCounter(g *Graph, words int) *ProgressCounter {
	c := &ProgressCounter{ff: NewFF(g), wanted: make([]uint64, words), unwanted: make([]uint64, words)}
	final := g.finalNodes()
	for _, f := range g.facts {
		switch {
		case final[f.node] && f.literal.Negated():
			f.literal.Atom().Put(c.unwanted)
		case final[f.node]:
			f.literal.Atom().Put(c.wanted)
		}
	}
	return c
}

// NoteSize implements [search.Evaluator]. The note is the set of facts that
// the relaxed plan has yet to change, and then a word with the distance and the progress.
func (c *ProgressCounter) NoteSize() int { return len(c.wanted) + 1 }

// Work implements [search.Evaluator].
func (c *ProgressCounter) Work() int64 { return c.ff.work }

// Evaluate implements [search.Evaluator].
func (c *ProgressCounter) Evaluate(n *search.Node) (search.Estimate, error) {
	words, distance, progress := len(n.State), 0, 0
	for i, word := range n.State {
		distance += bits.OnesCount64(c.wanted[i]&^word | c.unwanted[i]&word)
	}
	switch {
	case n.Parent != nil && distance >= int(n.ParentNote[words]>>32):
		progress = int(int32(n.ParentNote[words]))
		for i, word := range n.State {
			reached := n.ParentNote[i] & (word ^ n.Parent[i])
			n.Note[i], progress = n.ParentNote[i]&^reached, progress+bits.OnesCount64(reached)
		}
	case math.IsInf(c.ff.relaxedPlan(n.State), 1):
		return search.Estimate{Distance: math.Inf(1)}, nil
	default:
		for _, needed := range c.ff.agenda {
			if l := c.ff.literalOf[needed]; l != noLiteral && !l.In(n.State) {
				l.Atom().Put(n.Note)
			}
		}
	}
	n.Note[words] = uint64(distance)<<32 | uint64(progress)
	return search.Estimate{Distance: float64(distance), Progress: int32(progress)}, nil
}

// Peek counts only the facts in which a node differs from its parent. It serves nodes without notes.
func (c *ProgressCounter) Peek(n *search.Node) search.Estimate {
	before := n.ParentNote[len(n.Parent)]
	distance, progress := int(before>>32), int(int32(before))
	for i, was := range n.Parent {
		if changed := n.State[i] ^ was; changed != 0 {
			wrong := c.wanted[i]&^was | c.unwanted[i]&was
			distance += bits.OnesCount64(changed&(c.wanted[i]|c.unwanted[i])) - 2*bits.OnesCount64(changed&wrong)
			progress += bits.OnesCount64(changed & n.ParentNote[i])
		}
	}
	if distance < int(before>>32) {
		progress = 0
	}
	return search.Estimate{Distance: float64(distance), Progress: int32(progress)}
}
