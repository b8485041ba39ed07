// Package check verifies refutations. It trusts no strategy, and does not even unify.
//
// Whatever rule made it, a step is checked in one way. Its variables are taken as
// constants and its literals as false. Then any premise with one literal left open
// makes that literal true, until some premise has none: a contradiction. Terms
// are compared up to the equations that are true so far, by congruence closure.
// The one exception is a step that says that two constants differ: a group of the problem must have both.
package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// Refutation returns an error unless it finds, before the meter stops, that the steps derive the empty clause from the problem.
func Refutation(problem logic.Problem, steps []*logic.Clause, meter *logic.Meter) error {
	if len(steps) == 0 || len(steps[len(steps)-1].Literals) > 0 {
		return errors.New("it does not end in a contradiction")
	}
	believed := map[*logic.Clause]bool{}
	for _, c := range problem.Clauses {
		if meter.Spend(1) {
			believed[c] = true
		}
	}
	groups := newGroups(problem.Distinct.Groups, meter)
	for i, step := range steps {
		if believed[step] {
			continue
		}
		if slices.ContainsFunc(step.Premises, func(p logic.Premise) bool { return !believed[p.Clause] }) {
			return fmt.Errorf("step %d (%s) rests on a clause that has not been shown", i+1, step.Rule)
		}
		sound := step.Rule == logic.Distinctness && groups.separate(step.Literals, meter) || follows(step, meter)
		if meter.Stopped() {
			return errors.New("the check was cut short")
		}
		if !sound {
			return fmt.Errorf("step %d (%s) does not follow from its premises", i+1, step.Rule)
		}
		believed[step] = true
	}
	return nil
}

// groups has, for each constant, the places of the groups that it is in.
// It repeats [logic.Distinct] so that a fault there cannot get a wrong proof past the checker.
type groups map[term.Term]map[int]bool

func newGroups(list []logic.Group, meter *logic.Meter) groups {
	g := groups{}
	for place, group := range list {
		for _, member := range group.Members {
			if !meter.Spend(1) {
				return g
			}
			if g[member] == nil {
				g[member] = map[int]bool{}
			}
			g[member][place] = true
		}
	}
	return g
}

// separate reports whether a clause is a != b, for two different members of one group.
func (g groups) separate(clause []logic.Literal, meter *logic.Meter) bool {
	if len(clause) != 1 || !clause[0].Negative {
		return false
	}
	sides, ok := term.ArgsOf(clause[0].Atom, logic.Equals, 2)
	if !ok || term.Equal(sides[0], sides[1]) {
		return false
	}
	for place := range g[sides[0]] {
		if meter.Spend(1) && g[sides[1]][place] {
			return true
		}
	}
	return false
}

// follows checks one step. Its result means nothing if the meter has stopped.
func follows(step *logic.Clause, meter *logic.Meter) bool {
	w := congruence{meter: meter, numbers: map[node]int{}, nodes: []node{truth: {}}, classes: []int{truth: truth}}
	for _, l := range step.Literals {
		w.assume(w.equation(l.Atom, !l.Negative))
	}
	premises := make([][]equation, len(step.Premises))
	for i, p := range step.Premises {
		for _, l := range p.Literals {
			if meter.Stopped() {
				return false
			}
			premises[i] = append(premises[i], w.equation(p.Apply(l.Atom), l.Negative))
		}
	}
	for before := -1; before != len(premises) && meter.Spend(1); {
		before = len(premises)
		w.close()
		contradiction := slices.ContainsFunc(w.disequations, w.refutes)
		premises = slices.DeleteFunc(premises, func(premise []equation) bool {
			open := slices.DeleteFunc(slices.Clone(premise), w.refutes)
			if len(open) == 0 {
				contradiction = true
			} else if !slices.ContainsFunc(open, func(c equation) bool { return c.positive != open[0].positive || !w.sameClasses(c, open[0]) }) {
				w.assume(open[0])
				return true
			}
			return false
		})
		if contradiction {
			return true
		}
	}
	return false
}

// A congruence holds the equations and disequations that have been assumed of some terms, which it numbers.
type congruence struct {
	meter        *logic.Meter
	numbers      map[node]int
	nodes        []node
	classes      []int // a union-find forest, in which each tree is a class of equal terms
	disequations []equation
}

// A node is a symbol, or else a node applied to one more argument.
type node struct {
	symbol             term.Term
	arity              int
	predicate          bool
	function, argument int
}

// An equation says that two nodes are equal, or that they are not. An atom holds if it is equal to the node truth.
type equation struct {
	left, right int
	positive    bool
}

const truth = 0

func (w *congruence) equation(atom term.Term, negative bool) equation {
	if sides, ok := term.ArgsOf(atom, logic.Equals, 2); ok {
		return equation{w.term(sides[0], false), w.term(sides[1], false), !negative}
	}
	return equation{w.term(atom, true), truth, !negative}
}

func (w *congruence) term(t term.Term, predicate bool) int {
	if !w.meter.Spend(1) {
		return truth
	}
	c, ok := t.(*term.Compound)
	if !ok {
		return w.number(node{symbol: t, predicate: predicate})
	}
	n := w.number(node{symbol: c.Name(), arity: len(c.Args()), predicate: predicate})
	for _, arg := range c.Args() {
		n = w.number(node{function: n, argument: w.term(arg, false)})
	}
	return n
}

func (w *congruence) number(n node) int {
	if _, ok := w.numbers[n]; !ok {
		w.numbers[n] = len(w.nodes)
		w.nodes, w.classes = append(w.nodes, n), append(w.classes, len(w.nodes))
	}
	return w.numbers[n]
}

func (w *congruence) class(n int) int {
	for w.classes[n] != n {
		n, w.classes[n] = w.classes[n], w.classes[w.classes[n]]
	}
	return n
}

func (w *congruence) assume(c equation) {
	if c.positive {
		w.classes[w.class(c.left)] = w.class(c.right)
	} else {
		w.disequations = append(w.disequations, c)
	}
}

// close makes equal the applications of equal functions to equal arguments.
func (w *congruence) close() {
	for again := true; again; {
		again = false
		first := map[[2]int]int{}
		for i, n := range w.nodes {
			if !w.meter.Spend(1) {
				return
			}
			if i == truth || n.symbol != nil {
				continue
			}
			parts := [2]int{w.class(n.function), w.class(n.argument)}
			if j, ok := first[parts]; !ok {
				first[parts] = i
			} else if w.class(i) != w.class(j) {
				w.assume(equation{i, j, true})
				again = true
			}
		}
	}
}

// sameClasses reports whether two equations are about the same pair of classes.
func (w *congruence) sameClasses(c, d equation) bool {
	a, b, x, y := w.class(c.left), w.class(c.right), w.class(d.left), w.class(d.right)
	return a == x && b == y || a == y && b == x
}

func (w *congruence) refutes(c equation) bool {
	if c.positive {
		return w.meter.Spend(1+len(w.disequations)/8) && slices.ContainsFunc(w.disequations, func(d equation) bool { return w.sameClasses(c, d) })
	}
	return w.class(c.left) == w.class(c.right)
}
