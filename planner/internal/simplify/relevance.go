// Package simplify has passes from a task to a smaller one with the same plans.
package simplify

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/task"
)

// A numbering gives each of a task's atoms its new number, or [unread].
type numbering []task.Atom

const unread task.Atom = -1

// Relevance returns a task without the atoms that no condition reads, and numbers the others densely.
// States that differ only in such facts have the same plans, so they become one. The old task is used up.
func Relevance(old *task.Task) *task.Task {
	t, read := &task.Task{}, old.Read()
	number, count := slices.Repeat(numbering{unread}, len(read)), task.Atom(0)
	assign := func(a task.Atom) {
		if read[a] {
			number[a] = count
			count++
		}
	}
	for fact := range task.Atom(old.Facts) {
		assign(fact)
	}
	t.Facts = int(count)
	for _, a := range old.Derived {
		assign(a)
	}

	t.Rules = make([][]task.Conjunction, count)
	for _, a := range old.Derived {
		if read[a] {
			t.Rules[number[a]], t.Derived = number.conjunctions(old.Rules[a]), append(t.Derived, number[a])
		}
	}
	t.Start = task.NewSet(t.Facts)
	for fact := range task.Atom(old.Facts) {
		if read[fact] && fact.In(old.Start) {
			number[fact].Put(t.Start)
		}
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
func (n numbering) operators(old []task.Operator, keepIdle bool) []task.Operator {
	kept := old[:0]
	for _, op := range old {
		op.Effects = n.effects(op.Effects)
		if len(op.Effects) == 0 && keepIdle {
			op.Effects = []task.Effect{{}}
		}
		if len(op.Effects) > 0 {
			op.If = n.conjunction(op.If)
			kept = append(kept, op)
		}
	}
	return kept
}

func (n numbering) conjunction(old task.Conjunction) task.Conjunction {
	c := make(task.Conjunction, len(old))
	for i, l := range old {
		c[i] = n[l.Atom()].True() | l&1
	}
	slices.Sort(c)
	return c
}

func (n numbering) conjunctions(old []task.Conjunction) []task.Conjunction {
	all := make([]task.Conjunction, len(old))
	for i, c := range old {
		all[i] = n.conjunction(c)
	}
	return all
}

// atoms renumbers a set of atoms in place, and sorts it.
func (n numbering) atoms(set []task.Atom) []task.Atom {
	for i, a := range set {
		set[i] = n[a]
	}
	set = slices.DeleteFunc(set, func(a task.Atom) bool { return a == unread })
	slices.Sort(set)
	return slices.Compact(set)
}

// effects renumbers in place, and drops what has no effect. The first one is unconditional.
func (n numbering) effects(effects []task.Effect) []task.Effect {
	for i := range effects {
		e := &effects[i]
		e.When, e.Add = n.conjunction(e.When), n.atoms(e.Add)
		e.Delete = slices.DeleteFunc(n.atoms(e.Delete), func(a task.Atom) bool {
			_, addedHere := slices.BinarySearch(e.Add, a)
			_, addedAlways := slices.BinarySearch(effects[0].Add, a)
			return addedHere || addedAlways
		})
	}
	return slices.DeleteFunc(effects, func(e task.Effect) bool { return len(e.Add)+len(e.Delete) == 0 })
}
