package prover

import "github.com/cairn/cairn/prover/term"

// This file lets goals of one form share a rule. The goals (on(a, b), clear(a)) and
// (on(c, d), clear(c)) are both calls of a predicate without a name, whose
// template is (on(A, B), clear(C)), and which is compiled once.

// template returns the predicate whose arguments are the variables of a frozen goal.
func (x *clauseIndex) template(goal term.Term) *predicate {
	hash := term.Hash(goal)
	p := x.templates.Find(hash, func(p *predicate) bool { return term.Equal(p.template, goal) })
	if p == nil {
		p = &predicate{template: goal, hash: hash}
		x.templates.Add(hash, p)
		x.countPredicate()
	}
	return p
}

// maxGeneralised is the most parts of a goal in which constants become arguments.
const maxGeneralised = 32

// generalise returns the predicate and the arguments that stand for a frozen goal made of control constructs.
func (x *clauseIndex) generalise(room []value, goal term.Term) (*predicate, []value) {
	g := generaliser{index: x, constant: term.Slot(term.Slots(goal)), args: room}
	template := g.goal(goal)
	return x.template(template), g.args
}

type generaliser struct {
	index     *clauseIndex
	numbering term.Numbering
	constant  term.Slot // an unused slot, to be numbered in place of the next constant
	args      []value
	parts     int
}

func (g *generaliser) goal(goal term.Term) term.Term {
	name, args, ok := term.Callable(goal)
	g.parts++
	if !ok || g.parts > maxGeneralised {
		return term.Substitute(goal, g.variable)
	}
	var room [4]term.Term
	general, connective := room[:0], g.index.isConnective(name, args)
	for _, arg := range args {
		switch {
		case connective:
			arg = g.goal(arg)
		case term.IsGround(arg):
			g.args = append(g.args, g.index.value(arg))
			arg = g.numbering.Slot(g.constant)
			g.constant++
		default:
			arg = term.Substitute(arg, g.variable)
		}
		general = append(general, arg)
	}
	return term.New(name.Name, general...)
}

func (g *generaliser) variable(v term.Term) term.Term {
	slot := g.numbering.Slot(v)
	if slot == term.Slot(len(g.args)) {
		g.args = append(g.args, slotValue(v.(term.Slot)))
	}
	return slot
}
