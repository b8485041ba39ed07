package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/worlds/words"
)

// This file has what the drawings share: their shape, their captions and their colours.

// A branch is one place in a drawing of the tree: a node, a failed step, a graft on
// to a node that is drawn elsewhere, or a note of what is left out.
type branch struct {
	Node     *Node // nil unless it is a node
	Edge     *Edge // nil for a goal or a note
	Text     string
	Status   Status
	Children []*branch
}

// forest returns the goal and then each subgoal, with what lies below them.
func (t *Tree) forest() (goals []*branch) {
	branches := make([]*branch, len(t.Nodes)+1)
	for i := range t.Nodes {
		n := &t.Nodes[i]
		branches[n.ID] = &branch{Node: n, Text: t.caption(n), Status: n.Status}
		if n.Kind == prover.GoalNode {
			goals = append(goals, branches[n.ID])
		}
	}
	for i := range t.Edges {
		e := &t.Edges[i]
		b := branches[e.To]
		if e.To == 0 || e.Graft {
			b = &branch{Text: e.caption(), Status: e.Status}
		}
		b.Edge, branches[e.From].Children = e, append(branches[e.From].Children, b)
	}
	for _, b := range branches[1:] {
		if b.Node.LeftOut > 0 {
			b.Children = append(b.Children, &branch{Text: fmt.Sprintf("... %d more", b.Node.LeftOut)})
		}
	}
	return goals
}

func (t *Tree) caption(n *Node) string {
	switch {
	case slices.Contains(n.Undefined, len(t.Theories)-1):
		return "? " + n.Text
	case n.Kind == prover.AnswerNode:
		return "✓ " + n.Text
	case n.Kind == prover.ReadNode:
		return "reads " + n.Text
	case n.Kind == prover.ResolventNode:
		return screen.Shorten(n.Text, 44) // its first goal is the one that matters
	}
	return n.Text
}

func (e Edge) caption() string {
	switch {
	case e.Graft:
		return fmt.Sprintf("graft on to #%d", e.To)
	case e.Failure != "":
		return "✗ " + e.Failure
	}
	return "✗ does not unify"
}

// summary says in a line what the change did.
func (t Theory) summary() string {
	var parts []string
	for i, n := range []int{t.Grown, t.Reused, t.BackOn, t.SwitchedOff} {
		if n > 0 || i == 0 {
			parts = append(parts, fmt.Sprint(n, " ", []Status{Grown, Reused, BackOn, SwitchedOff}[i]))
		}
	}
	answers := words.Count(t.Answers, "answer")
	if t.Undefined > 0 {
		answers += fmt.Sprintf(" and %d undefined", t.Undefined)
	}
	if !t.Complete {
		answers += " so far"
	}
	return fmt.Sprintf("%s; %s; %s", strings.Join(parts, ", "), words.Count(t.Resolutions, "resolution"), answers)
}

// summaries has a line for each theory.
func (t *Tree) summaries() []string {
	return words.Each(t.Theories, func(theory Theory) string { return theory.Change + ": " + theory.summary() })
}

func (t *Tree) numberedRules() (lines []string) {
	for i, rule := range t.Rules {
		lines = append(lines, fmt.Sprintf("rule %d: %s", i+1, words.Printable(rule)))
	}
	return lines
}

// caveats says what a drawing of the tree does not show.
func (t *Tree) caveats() (lines []string) {
	if t.LeftOut > 0 {
		lines = append(lines, fmt.Sprintf("Left out: %d of %s.", t.LeftOut, words.Count(t.LeftOut+len(t.Nodes), "node")))
	}
	if t.Reason != "" {
		lines = append(lines, "Stopped: "+t.Reason+".")
	}
	return lines
}

// A palette is the colours of a status in DOT and SVG. page.css has the same.
type palette struct {
	fill, line, text string
	dashed           bool
}

func (s Status) palette() palette {
	switch s {
	case Grown:
		return palette{"#d9f5e0", "#1a7f37", "#1f2328", false}
	case Reused:
		return palette{"#dcecff", "#2f6fc4", "#1f2328", false}
	case BackOn:
		return palette{"#fff1c2", "#9a6700", "#1f2328", false}
	case SwitchedOff:
		return palette{"#ffffff", "#cf222e", "#a40e26", true}
	default:
		return palette{"#ffffff", "#afb8c1", "#6e7781", true}
	}
}
