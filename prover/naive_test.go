package prover

import (
	"fmt"
	"maps"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file is the reference evaluator, which is deliberately naive: no sharing,
// no indexes, no increments and no unification. It tries every value for every
// variable, and finds the well-founded model by van Gelder's alternating fixpoint.

type naiveRule struct{ head, body term.Term }

type atoms map[string]bool

// A naiveModel has the ground atoms that are true, and those that are true or undefined.
type naiveModel struct{ certain, possible atoms }

func naive(clauses []term.Term, universe []term.Term) naiveModel {
	var rules []naiveRule
	for _, clause := range clauses {
		head, body := term.HeadAndBody(clause)
		body = nameNegations(clause, body, &rules)
		rules = append(rules, naiveRule{head, body})
	}
	var ground []naiveRule
	for _, r := range rules {
		for _, instance := range instances(term.New(term.Neck, r.head, r.body), universe) {
			head, body := term.HeadAndBody(instance)
			ground = append(ground, naiveRule{head, body})
		}
	}
	for m := (naiveModel{certain: atoms{}}); ; {
		m.possible = consequences(ground, m.certain)
		certain := consequences(ground, m.possible)
		if maps.Equal(certain, m.certain) {
			return m
		}
		m.certain = certain
	}
}

// nameNegations gives each negated goal a predicate of its own, whose arguments
// are the variables that the goal shares with the rest of the clause.
func nameNegations(clause, goal term.Term, rules *[]naiveRule) term.Term {
	pred, args, _ := term.Callable(goal)
	switch pred.Name {
	case term.Comma, term.Semicolon:
		return term.New(pred.Name, nameNegations(clause, args[0], rules), nameNegations(clause, args[1], rules))
	case term.Not:
		var shared []term.Term
		inside, everywhere := occurrences(goal), occurrences(clause)
		for slot := range term.Slot(term.Slots(goal)) {
			if 0 < inside[slot] && inside[slot] < everywhere[slot] {
				shared = append(shared, slot)
			}
		}
		body := nameNegations(clause, args[0], rules)
		head := term.New(term.NewAtom(fmt.Sprint("negated", len(*rules))), shared...)
		*rules = append(*rules, naiveRule{head, body})
		return term.New(term.Not, head)
	}
	return goal
}

func occurrences(t term.Term) map[term.Term]int {
	counts := map[term.Term]int{}
	for v := range term.Variables(t) {
		counts[v]++
	}
	return counts
}

// instances returns every ground instance of a term over the universe.
func instances(t term.Term, universe []term.Term) []term.Term {
	for first := range term.Variables(t) {
		var all []term.Term
		for _, value := range universe {
			all = append(all, instances(term.Substitute(t, func(v term.Term) term.Term {
				if v == first {
					return value
				}
				return v
			}), universe)...)
		}
		return all
	}
	return []term.Term{t}
}

// consequences returns the least model of ground rules, with negations judged against the given atoms.
func consequences(rules []naiveRule, against atoms) atoms {
	derived := atoms{}
	for size := -1; size < len(derived); {
		size = len(derived)
		for _, r := range rules {
			if holds(r.body, derived, against) {
				derived[key(r.head)] = true
			}
		}
	}
	return derived
}

func holds(goal term.Term, derived, against atoms) bool {
	pred, args, _ := term.Callable(goal)
	switch pred.Name.String() {
	case "true":
		return true
	case ",":
		return holds(args[0], derived, against) && holds(args[1], derived, against)
	case ";":
		return holds(args[0], derived, against) || holds(args[1], derived, against)
	case `\+`:
		return !against[key(args[0])]
	case "=":
		return args[0] == args[1]
	case `\=`:
		return args[0] != args[1]
	}
	return derived[key(goal)]
}

// key names a ground atom whose arguments are atoms.
func key(atom term.Term) string {
	pred, args, _ := term.Callable(atom)
	name := pred.Name.String()
	for _, arg := range args {
		name += " " + arg.(term.Atom).String()
	}
	return name
}

// answers returns the true and the undefined ground instances of a goal.
func (m naiveModel) answers(goal term.Term, universe []term.Term) (certain, undefined atoms) {
	certain, undefined = atoms{}, atoms{}
	for _, instance := range instances(goal, universe) {
		if holds(instance, m.certain, m.possible) {
			certain[syntax.Format(instance)] = true
		} else if holds(instance, m.possible, m.certain) {
			undefined[syntax.Format(instance)] = true
		}
	}
	return certain, undefined
}
