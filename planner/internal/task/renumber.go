package task

import (
	"slices"

	atms "github.com/cairn/cairn/context"
)

// A numbering gives each of the compiler's atoms its final number, or [unread].
type numbering []Atom

const unread Atom = -1

// renumber returns the task without the atoms that no condition reads. States
// that differ only in such facts have the same plans, so they become one state.
func (c *compiler) renumber(start []atms.Node) *Task {
	old, t := &c.task, &Task{}
	read := old.support(old.conditions(), old.triggers(), old.Goal, old.violations())
	number, count := slices.Repeat(numbering{unread}, len(read)), Atom(0)
	assign := func(a Atom) {
		if read[a] {
			number[a] = count
			count++
		}
	}
	for fact := range Atom(old.Facts) {
		assign(fact)
	}
	t.Facts = int(count)
	for _, a := range c.derived {
		assign(a)
	}

	t.Rules = make([][]Conjunction, count)
	for _, a := range c.derived {
		if read[a] {
			t.Rules[number[a]] = number.conjunctions(old.Rules[a])
		}
	}
	t.Start = make([]uint64, words(t.Facts))
	for _, fact := range number.atoms(atoms(start)) {
		fact.Put(t.Start)
	}
	t.Reactions = number.operators(old.Reactions, false)
	t.Operators = number.operators(old.Operators, len(t.Reactions) > 0)
	t.Goal = number.conjunctions(old.Goal)
	for _, broken := range old.Constraints {
		t.Constraints = append(t.Constraints, number[broken])
	}
	return t
}

// operators renumbers in place. One that changes nothing is of use only to set off reactions.
func (n numbering) operators(old []Operator, keepIdle bool) []Operator {
	kept := old[:0]
	for _, op := range old {
		if op.Effects = n.effects(op.Effects); len(op.Effects) == 0 && keepIdle {
			op.Effects = []Effect{{}}
		}
		if len(op.Effects) > 0 {
			op.If = n.conjunction(op.If)
			kept = append(kept, op)
		}
	}
	return kept
}

func (n numbering) conjunction(old Conjunction) Conjunction {
	c := make(Conjunction, len(old))
	for i, l := range old {
		c[i] = n[l.Atom()].True() | l&1
	}
	slices.Sort(c)
	return c
}

func (n numbering) conjunctions(old []Conjunction) []Conjunction {
	all := make([]Conjunction, len(old))
	for i, c := range old {
		all[i] = n.conjunction(c)
	}
	return all
}

// atoms renumbers a set of atoms in place, and sorts it.
func (n numbering) atoms(set []Atom) []Atom {
	for i, a := range set {
		set[i] = n[a]
	}
	set = slices.DeleteFunc(set, func(a Atom) bool { return a == unread })
	slices.Sort(set)
	return slices.Compact(set)
}

// effects renumbers in place, and drops what has no effect. The first one is unconditional.
func (n numbering) effects(effects []Effect) []Effect {
	for i := range effects {
		e := &effects[i]
		e.When, e.Add = n.conjunction(e.When), n.atoms(e.Add)
		e.Delete = slices.DeleteFunc(n.atoms(e.Delete), func(a Atom) bool {
			_, addedHere := slices.BinarySearch(e.Add, a)
			_, addedAlways := slices.BinarySearch(effects[0].Add, a)
			return addedHere || addedAlways
		})
	}
	return slices.DeleteFunc(effects, func(e Effect) bool { return len(e.Add)+len(e.Delete) == 0 })
}
