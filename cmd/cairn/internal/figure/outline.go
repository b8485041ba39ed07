package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/worlds/words"
)

// This file prints the tree as an outline, one branch a line, and its dependencies as lists.

// A row is one line of an outline. The zero row is blank.
type row struct {
	status             Status
	number, text, note string
}

// PrintOutline prints the tree as text. After a change, each line says what that did to it.
func (t *Tree) PrintOutline(out *screen.Stream) {
	for _, theory := range t.Theories {
		out.Line("%s %s", out.Paint(screen.Bold, theory.Change+":"), theory.summary())
	}
	var rows []row
	for _, goal := range t.forest() {
		rows = outline(append(rows, row{}), goal, "", "")
	}
	const widest = 56 // a longer text pushes its own label aside, not everyone's
	var statuses, numbers, texts int
	for _, r := range rows {
		statuses, numbers = max(statuses, len(r.status)+2), max(numbers, len(r.number))
		texts = max(texts, min(screen.Width(r.text), widest))
	}
	for _, r := range rows {
		line, style := fmt.Sprintf("%*s  %s  %s", numbers, r.number, screen.Pad(r.text, texts), r.note), screen.Plain
		if len(t.Theories) > 1 {
			line, style = screen.Pad(r.status.String(), statuses)+line, r.status.style()
		}
		out.Say(style, strings.TrimRight(line, " "))
	}
	if len(t.Rules) > 0 {
		out.Line("")
	}
	out.Say(screen.Plain, t.numberedRules()...)
	out.Say(screen.Yellow, t.caveats()...)
}

func (s Status) style() screen.Style {
	return map[Status]screen.Style{Grown: screen.Green, BackOn: screen.Yellow, SwitchedOff: screen.Red, StillOff: screen.Faint}[s]
}

// outline appends the rows of a branch. Its own starts with lead, and those below with indent.
func outline(rows []row, b *branch, lead, indent string) []row {
	r := row{status: b.Status, text: lead + words.Printable(b.Text)}
	if n := b.Node; n != nil {
		r.number, r.note = fmt.Sprint("#", n.ID), words.Printable(n.Label)
		if n.Subgoal > 0 {
			r.text += fmt.Sprintf("  → #%d", n.Subgoal)
		}
		if b.Edge != nil && b.Edge.Status != n.Status {
			r.note += fmt.Sprintf("  (this edge: %v)", b.Edge.Status)
		}
	} else if b.Edge != nil {
		r.note = words.Printable(b.Edge.label())
	}
	rows = append(rows, r)
	for i, child := range b.Children {
		fork, below := Fork(i, len(b.Children))
		rows = outline(rows, child, indent+fork, indent+below)
	}
	return rows
}

// Fork returns the lines that an outline draws before the child at some index, and before all that lies below it.
func Fork(child, children int) (before, below string) {
	if child < children-1 {
		return "├─ ", "│  "
	}
	return "└─ ", "   "
}

// PrintDependencies lists the three structures of section 6 of the 1988 paper, for the last theory.
func (t *Tree) PrintDependencies(out *screen.Stream) {
	var clauses, predicates, answers dependencyList
	last := len(t.Theories) - 1
	for _, e := range t.Edges {
		isClause := e.Kind == prover.FactCondition || e.Kind == prover.RuleCondition
		if isClause && e.To > 0 && slices.Contains(e.Theories, last) {
			clauses.add(e.Condition, e.To)
		}
	}
	for _, n := range t.Nodes {
		switch {
		case !slices.Contains(n.Theories, last):
		case n.WaitsFor != "":
			predicates.add(n.WaitsFor, n.ID)
		case n.Kind == prover.AnswerNode:
			answers.add(n.Text, n.ID)
		}
	}
	clauses.print(out, "Clause dependencies:")
	predicates.print(out, "Predicate dependencies:")
	answers.print(out, "Answer dependencies:")
}

// A dependencyList has the nodes that depend on each of some things, in the order of first mention.
type dependencyList struct {
	keys  []string
	nodes map[string][]string
}

func (l *dependencyList) add(key string, node int) {
	if l.nodes == nil {
		l.nodes = map[string][]string{}
	}
	if l.nodes[key] == nil {
		l.keys = append(l.keys, key)
	}
	l.nodes[key] = append(l.nodes[key], fmt.Sprint("#", node))
}

func (l *dependencyList) print(out *screen.Stream, heading string) {
	out.Line("")
	out.Section(heading, words.Each(l.keys, func(key string) string { return words.Printable(key) + ": " + strings.Join(l.nodes[key], ", ") }))
}
