package prover

import (
	"strings"

	"github.com/cairn/cairn/prover/internal/trace"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file puts the shown part of a trace into words. A resolvent is only a step and
// some values, so its computation is restored and its goals are read off the steps.
// Variables take their names from the rule, and a subgoal's from its first caller.

// These bound the text of one node.
const (
	maxShownGoals = 12
	maxShownBytes = 1000
)

var atomMore = term.NewAtom("...")

// A describer writes the texts of the nodes and edges of one picture.
type describer struct {
	*tree
	written   map[uint64][]string // the names in each clause, by its hash
	ruleNames map[*rule][]string
	goalNames map[*table][]string
}

func (tr *tree) describe(p *Picture, shown trace.Selection, variables []string, rules []syntax.Sentence) {
	d := describer{tr, map[uint64][]string{}, map[*rule][]string{}, map[*table][]string{}}
	d.goalNames[d.traced(shown.Nodes[0].ID).table] = variables
	for _, s := range rules {
		s = renumber(s.Term, slotNames(s.Variables))
		d.written[term.Hash(s.Term)] = s.Variables
	}
	for c, r := range tr.rules {
		d.ruleNames[r] = d.written[term.Hash(c.Term)]
	}
	places := map[trace.ID]int{trace.None: -1}
	for i, s := range shown.Nodes {
		places[s.ID] = i
	}
	for _, s := range shown.Nodes {
		n := PictureNode{Subgoal: -1, Born: s.Born, In: s.In, Undefined: s.Undefined, HiddenIn: s.HiddenIn, HiddenOut: s.HiddenOut}
		if r := d.traced(s.ID).resolvent; r != nil && r.callee != nil {
			if place, ok := places[trace.ID(r.callee.root.id)]; ok {
				n.Subgoal = place
			}
		}
		d.describeNode(&n, d.traced(s.ID), d.traced(s.Parent).resolvent)
		p.Nodes = append(p.Nodes, n)
	}
	for _, b := range shown.Edges {
		e := PictureEdge{From: places[b.From], To: places[b.To], Kind: NoCondition, In: b.In}
		d.describeEdge(&e, link{d.traced(b.From).resolvent, nodeID(b.Condition), b.Second})
		p.Edges = append(p.Edges, e)
	}
	p.Size = shown.Size
}

func (d describer) traced(id trace.ID) *node { return d.node(nodeID(id)) }

// describeNode gives a node its kind and its texts. The caller of its table has been described before.
func (d describer) describeNode(n *PictureNode, s *node, parent *resolvent) {
	t, r := s.table, s.resolvent
	switch {
	case r == nil:
		n.Kind, n.Text = AnswerNode, d.answer(s)
	case r.step.kind == root:
		if parent != nil && parent.step.kind != read {
			d.goalNames[t] = renumber(d.selected(parent), d.namer(parent)).Variables
		}
		n.Kind, n.Text = GoalNode, d.write(d.goalOf(t), slotNames(d.goalNames[t]))
		if r.bucket != nil {
			n.Pattern = n.Text
		}
	case r.step.kind == read && r.callee != nil:
		n.Kind, n.Text = ReadNode, d.write(d.goalOf(r.callee), slotNames(nil))
	case r.step.kind == read:
		n.Kind, n.Text = ReadNode, r.bucket.predicate.name.String()
		n.Pattern = n.Text
	default:
		if selected := d.selected(r); r.bucket != nil {
			n.Pattern = d.write(selected, d.namer(r))
		}
		n.Kind, n.Text = ResolventNode, d.write(d.goals(r.step, nil, 0), d.namer(r))
		if t.rule == nil {
			n.Head = d.write(d.trail.Build(r.step.rule.conclusion, d.frame), d.namer(r))
		}
	}
}

// answer writes an answer as an instance of its goal or, if that is made of control constructs, as bindings.
func (d describer) answer(n *node) string {
	if n.table.rule == nil {
		return d.write(d.termOf(n), slotNames(nil))
	}
	var bindings []string
	for slot, value := range d.termsOf(nil, d.tupleOf(n)) {
		if name := slotNames(d.goalNames[n.table])(term.Slot(slot)); name != "" && name != "_" {
			bindings = append(bindings, name+" = "+syntax.Writer{Operators: d.Operators, Priority: 699, MaxBytes: maxShownBytes}.Format(value))
		}
	}
	if bindings == nil {
		return "true"
	}
	return strings.Join(bindings, ", ")
}

// selected restores the computation at a resolvent, and returns its first goal as a live term. A fork has none.
func (d describer) selected(r *resolvent) term.Term {
	d.restore(r)
	d.thaw()
	if r.step.goal == nil {
		return nil
	}
	return d.trail.Build(r.step.goal, d.frame)
}

// goals returns the goals from one step up to another, or to the end, as they now stand.
func (d describer) goals(s, until *step, depth int) term.Term {
	var goals []term.Term
	for s != until && s.kind != conclude {
		if len(goals)+depth >= maxShownGoals {
			return term.And(append(goals, atomMore)...)
		}
		if s.kind != fork {
			goals, s = append(goals, d.goalAt(s)), s.next
			continue
		}
		left, right := s.next, s.other
		for left != right { // the branches meet again
			if left.rank < right.rank {
				left = left.next
			} else {
				right = right.next
			}
		}
		goals, s = append(goals, term.New(term.Semicolon, d.goals(s.next, left, depth+1), d.goals(s.other, left, depth+1))), left
	}
	return term.And(goals...)
}

func (d describer) goalAt(s *step) term.Term {
	goal := d.trail.Build(s.goal, d.frame)
	if s.negated || s.kind == negate {
		return term.New(term.Not, goal)
	}
	return goal
}

// describeEdge gives an edge its condition and, if it leads nowhere, the test that failed.
func (d describer) describeEdge(e *PictureEdge, l link) {
	r, condition := l.from, d.node(l.condition)
	switch c := condition.clause; {
	case c != nil:
		e.Kind, e.Condition = RuleCondition, d.write(c.Term, slotNames(d.written[term.Hash(c.Term)]))
		if c.IsFact() {
			e.Kind = FactCondition
		}
	case l.condition != noNode:
		e.Kind, e.Condition = AnswerCondition, d.write(d.termOf(condition), slotNames(nil))
	case r.step.kind == negate:
		e.Kind, e.Condition = AbsentCondition, d.write(term.New(term.Not, d.selected(r)), d.namer(r))
	}
	if e.To < 0 && (r.step.kind != root || e.Kind != FactCondition) {
		d.restore(r)
		d.cross(l)
		_ = d.runTests(func(passed bool) { // they are pure, and raised no error before
			if !passed {
				d.thaw()
				e.Failure = d.write(d.goalAt(d.step), d.namer(r))
			}
		})
	}
}

// A namer gives the name of a variable, or "" if it has none.
type namer func(variable term.Term) string

func slotNames(names []string) namer {
	return func(variable term.Term) string {
		if slot, ok := variable.(term.Slot); ok && int(slot) < len(names) {
			return names[slot]
		}
		return ""
	}
}

// namer names the variables of the computation, which is in the table of r, after the slots that hold them.
func (d describer) namer(r *resolvent) namer {
	t, name := r.table, slotNames(d.ruleNames[d.step.rule])
	if t.rule != nil {
		name = func(slot term.Term) string { return slotNames(d.goalNames[t])(d.term(t.pattern()[slot.(term.Slot)])) }
	}
	return func(variable term.Term) string {
		for slot, held := range d.frame {
			if held != nil && term.Deref(held) == variable {
				return name(term.Slot(slot))
			}
		}
		return ""
	}
}

// renumber freezes a term, and keeps the names of its variables.
func renumber(t term.Term, name namer) (s syntax.Sentence) {
	var numbering term.Numbering
	s.Term = term.Substitute(t, func(variable term.Term) term.Term {
		slot := numbering.Slot(variable)
		if slot == term.Slot(len(s.Variables)) {
			s.Variables = append(s.Variables, name(variable))
		}
		return slot
	})
	return s
}

func (d describer) write(t term.Term, name namer) string {
	s := renumber(t, name)
	return syntax.Writer{Operators: d.Operators, Variables: s.Variables, MaxBytes: maxShownBytes}.Format(s.Term)
}
