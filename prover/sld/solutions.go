package sld

import (
	"slices"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// This file has the built-ins that gather all the solutions of a goal.

var atomPlus, atomMinus, atomCaret = term.NewAtom("+"), term.NewAtom("-"), term.NewAtom("^")

// gather runs a goal to exhaustion. Each solution goes to the source's add,
// and backtracking then reaches the source itself, which gives the result.
func (m *machine) gather(template, goal term.Term, s *source) (bool, error) {
	pc, env := m.pc, m.env
	m.pushContinuation(collect, template)
	c := m.push(moreSolutions)
	c.source, c.pc, c.env = s, pc, env
	return m.callGoal(goal)
}

func (m *machine) collect() error {
	return m.choices[m.env.cut].source.add(m.env.slots[0])
}

// findall is findall/3 and findall/4.
func findall(m *machine, args []term.Term) (bool, error) {
	result, tail := args[2], term.Term(term.Nil)
	if len(args) == 4 {
		tail = args[3]
	} else if err := builtin.PartialList(result); err != nil {
		return false, err
	}
	s := &source{}
	s.add = func(solution term.Term) error {
		frozen, err := builtin.Freeze(&m.trail, solution)
		s.bag = append(s.bag, frozen)
		return err
	}
	s.next = func() (ok, more bool, err error) {
		for i, solution := range s.bag {
			s.bag[i] = m.trail.Thaw(solution)
		}
		return m.trail.Unify(result, term.Prepend(s.bag, tail)), false, nil
	}
	return m.gather(args[0], args[1], s)
}

// total is '$total'(Expression, Goal, Sum). It keeps no solutions, so counting takes no memory.
func total(m *machine, args []term.Term) (bool, error) {
	result, sum := args[2], term.Frame{term.Int(0), nil}
	addition := term.New(atomPlus, term.Slot(0), term.Slot(1))
	return m.gather(args[0], args[1], &source{
		add: func(expression term.Term) error {
			sum[1] = expression
			value, err := arith.Evaluate(addition, sum)
			sum[0] = value.Term()
			return asException(err, term.Indicator{})
		},
		next: func() (ok, more bool, err error) { return m.trail.Unify(result, sum[0]), false, nil },
	})
}

// freeVariables is '$free'(Template, Goal, Inner, Witness), for bagof/3. Inner is Goal without
// its Var^ prefixes, and Witness lists its variables that are neither there nor in Template.
func freeVariables(m *machine, args []term.Term) (bool, error) {
	bound, goal := []term.Term{args[0]}, args[1]
	for parts, ok := term.ArgsOf(goal, atomCaret, 2); ok; parts, ok = term.ArgsOf(goal, atomCaret, 2) {
		bound, goal = append(bound, parts[0]), parts[1]
	}
	for inner := range leaves(goal, controlArgs) {
		for parts, ok := term.ArgsOf(inner, atomCaret, 2); ok; parts, ok = term.ArgsOf(parts[1], atomCaret, 2) {
			bound = append(bound, parts[0])
		}
	}
	quantified := builtin.DistinctVariables(term.List(bound...))
	all := builtin.DistinctVariables(term.Prepend(quantified, goal))
	return m.trail.Unify(args[2], goal) && m.trail.Unify(args[3], term.List(all[len(quantified):]...)), nil
}

// groupByVariant is '$group'(Pairs, Groups), for bagof/3. Of each set of pairs
// whose keys are variants it makes one pair Key-Values, and unifies the keys.
func groupByVariant(m *machine, args []term.Term) (bool, error) {
	type group struct {
		key    term.Term
		values []term.Term
	}
	var groups []group
	var variants term.Index
	pairs, _ := term.Items(args[0])
	for _, pair := range pairs {
		parts, ok := term.ArgsOf(pair, atomMinus, 2)
		if !ok {
			return false, fault.Type("pair", pair)
		}
		place := int(variants.Intern(term.Freeze(parts[0])))
		if place == len(groups) {
			groups = append(groups, group{key: parts[0]})
		}
		g := &groups[place]
		m.trail.Unify(g.key, parts[0])
		g.values = append(g.values, parts[1])
	}
	slices.SortStableFunc(groups, func(a, b group) int { return term.Compare(a.key, b.key) })
	result := make([]term.Term, len(groups))
	for i, g := range groups {
		result[i] = term.New(atomMinus, g.key, term.List(g.values...))
	}
	return m.trail.Unify(args[1], term.List(result...)), nil
}
