// Package task lays the labels of a closed tree out in flat arrays.
//
// Once the tree covers every reachable state, a theory is a set of bits, one for
// each clause that may come or go. Demo is a test of labels against those bits,
// and Replace clears some bits and sets others. [Compile] turns labels into a [Task],
// and a [Space] runs one. Nothing here looks inside a term.
package task

import (
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/prover/term"
)

// An Atom is a fact, which is a bit of the state, or a label derived from facts.
type Atom int32

// A Literal is an atom or its negation.
type Literal int32

// True returns the literal that holds when the atom does.
func (a Atom) True() Literal { return Literal(a << 1) }

// False returns the literal that holds when the atom does not.
func (a Atom) False() Literal { return Literal(a<<1 | 1) }

// In reports whether the atom's bit is set.
func (a Atom) In(set []uint64) bool { return set[a>>6]&a.bit() != 0 }

// Put sets the atom's bit.
func (a Atom) Put(set []uint64) { set[a>>6] |= a.bit() }

func (a Atom) bit() uint64 { return 1 << (a & 63) }

// Atom returns the atom that the literal speaks of.
func (l Literal) Atom() Atom { return Atom(l >> 1) }

// Negated reports whether the literal denies its atom.
func (l Literal) Negated() bool { return l&1 != 0 }

// In reports whether the literal holds in a set of atoms.
func (l Literal) In(set []uint64) bool { return (set[l>>7]>>(l>>1&63)^uint64(l))&1 != 0 }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// A Conjunction is a sorted set of literals that must all hold.
type Conjunction []Literal

// Holds reports whether all the literals do.
func (c Conjunction) Holds(set []uint64) bool {
	for _, l := range c {
		if !l.In(set) {
			return false
		}
	}
	return true
}

// A Task is a planning problem over atoms. It is immutable.
type Task struct {
	// Facts counts the atoms that are facts. They come first.
	Facts int
	// Rules has an entry for every atom. A derived atom holds when one of its rules
	// does. Rules are stratified, and a cycle of them does not support itself.
	Rules [][]Conjunction
	// Derived lists the atoms that were given rules. Apart from those that close a cycle, rules mention
	// only atoms that are earlier in this list. Once a task is simplified, that is the order of their numbers.
	Derived []Atom

	Start     search.State
	Operators []Operator
	// Reactions fire after every operator. Each has one effect, which is unconditional.
	Reactions []Operator
	// Goal has one conjunction for each part of the goal.
	Goal []Conjunction
	// Constraints has one atom for each constraint, which holds when it is broken.
	Constraints []Atom
}

// An Operator is a ground action.
type Operator struct {
	// Step is its name in a plan.
	Step term.Term
	If   Conjunction
	Cost float64
	// Effects is not empty. Only the first can be unconditional.
	Effects []Effect
}

// An Effect changes facts if its condition held before the operator. Adds win over deletes.
type Effect struct {
	When        Conjunction
	Delete, Add []Atom
}

func (e *Effect) clear(s search.State) {
	for _, a := range e.Delete {
		s[a>>6] &^= a.bit()
	}
}

func (e *Effect) set(s search.State) {
	for _, a := range e.Add {
		a.Put(s)
	}
}

// Steps returns the names of some operators.
func (t *Task) Steps(operators []int32) (steps []term.Term) {
	for _, op := range operators {
		steps = append(steps, t.Operators[op].Step)
	}
	return steps
}

// IsFact reports whether an atom is a fact.
func (t *Task) IsFact(a Atom) bool { return int(a) < t.Facts }

// conditions returns the conditions of the operators and of their effects.
func (t *Task) conditions() []Conjunction {
	all := make([]Conjunction, 0, len(t.Operators))
	for _, op := range t.Operators {
		all = append(all, op.If)
		for _, e := range op.Effects {
			if len(e.When) > 0 {
				all = append(all, e.When)
			}
		}
	}
	return all
}

// triggers returns the conditions of the reactions.
func (t *Task) triggers() []Conjunction {
	all := make([]Conjunction, len(t.Reactions))
	for i, r := range t.Reactions {
		all[i] = r.If
	}
	return all
}

// violations returns, for each constraint, the conjunction that holds when it is broken.
func (t *Task) violations() []Conjunction {
	all := make([]Conjunction, len(t.Constraints))
	for i, broken := range t.Constraints {
		all[i] = Conjunction{broken.True()}
	}
	return all
}

// Read marks the atoms on which some condition, constraint or part of the goal depends.
func (t *Task) Read() []bool { return t.support(t.conditions(), t.triggers(), t.Goal, t.violations()) }

// support marks the atoms on which some of the conjunctions depend.
func (t *Task) support(roots ...[]Conjunction) []bool {
	marked := make([]bool, len(t.Rules))
	for len(roots) > 0 {
		conjunctions := roots[len(roots)-1]
		roots = roots[:len(roots)-1]
		for _, c := range conjunctions {
			for _, l := range c {
				if a := l.Atom(); !marked[a] {
					marked[a], roots = true, append(roots, t.Rules[a])
				}
			}
		}
	}
	return marked
}

// NewSet returns an empty set with room for so many atoms.
func NewSet(atoms int) []uint64 { return make([]uint64, (atoms+63)/64) }
