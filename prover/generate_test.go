package prover

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator makes random programs, in which the facts e/2 and f/1 and the rules
// of reach/2 lie below some predicates that may call each other in any way.
type generator struct {
	*rand.Rand
	constants []string
	// negation allows \+ and the goals that depend on order. Without it, clauses
	// may leave variables unbound instead.
	negation bool
	// loops allows negation of a predicate that may depend on the clause's head.
	loops bool
	fresh int
}

// A phrase is some text for the tree, with text of the same meaning for the naive evaluator.
type phrase struct{ tree, naive string }

func same(format string, args ...any) phrase {
	text := fmt.Sprintf(format, args...)
	return phrase{text, text}
}

func join(format string, parts ...phrase) phrase {
	var tree, naive []any
	for _, p := range parts {
		tree, naive = append(tree, p.tree), append(naive, p.naive)
	}
	return phrase{fmt.Sprintf(format, tree...), fmt.Sprintf(format, naive...)}
}

type signature struct {
	name           string
	arity, stratum int
}

var signatures = []signature{
	{"e", 2, 0}, {"f", 1, 0}, {"e", 2, 0}, {"reach", 2, 0},
	{"p", 1, 1}, {"q", 2, 1}, {"r", 0, 1}, {"s", 1, 2}, {"t", 2, 2}, {"u", 0, 2},
}

const firstDerived = 4

func pick[T any](g *generator, items []T) T { return items[g.IntN(len(items))] }

// atom applies a predicate to constants and to the given variables.
func (g *generator) atom(s signature, variables []string) (text string, used []string) {
	if s.arity == 0 {
		return s.name, nil
	}
	args := make([]string, s.arity)
	for i := range args {
		args[i] = pick(g, g.constants)
		if len(variables) > 0 && g.IntN(6) > 0 {
			args[i] = pick(g, variables)
			used = append(used, args[i])
		}
	}
	return s.name + "(" + strings.Join(args, ", ") + ")", used
}

func (g *generator) upTo(stratum int) signature {
	for {
		if s := pick(g, signatures); s.stratum <= stratum {
			return s
		}
	}
}

func (g *generator) fact() phrase {
	s := pick(g, signatures[:3])
	if g.IntN(8) == 0 {
		s = pick(g, signatures)
	}
	var variables []string
	if !g.negation && g.IntN(12) == 0 {
		variables = []string{"X", "Y"}
	}
	text, _ := g.atom(s, variables)
	return same("%s", text)
}

func (g *generator) reachRule() phrase {
	return same("reach(X, Y) :- %s", pick(g, []string{
		"e(X, Y)", "e(X, Y)", "e(X, Z), reach(Z, Y)", "reach(X, Z), e(Z, Y)", "reach(X, Z), reach(Z, Y)", "reach(Y, X)",
	}))
}

func (g *generator) rule() phrase {
	if g.IntN(5) == 0 {
		return g.reachRule()
	}
	head := pick(g, signatures[firstDerived:])
	var bound []string
	body := same("true")
	for range 1 + g.IntN(3) {
		if g.negation && g.IntN(3) == 0 {
			body = join("%s, %s", body, g.test(head.stratum, bound))
			continue
		}
		text, used := g.atom(g.upTo(head.stratum), []string{"X", "Y", "Z"})
		bound = append(bound, used...)
		body = join("%s, %s", body, same("%s", text))
	}
	if !g.negation && g.IntN(10) == 0 {
		bound = append(bound, "Z")
	}
	text, _ := g.atom(head, bound)
	return join("%s :- %s", same("%s", text), body)
}

// test returns a goal that binds none of the clause's variables.
func (g *generator) test(stratum int, bound []string) phrase {
	negatable := stratum - 1
	if g.loops {
		negatable = stratum
	}
	g.fresh++
	local := fmt.Sprint("L", g.fresh)
	atom := func(stratum int, more ...string) phrase {
		text, _ := g.atom(g.upTo(stratum), slices.Concat(bound, more))
		return same("%s", text)
	}
	x := pick(g, slices.Concat(bound, bound, g.constants[:1]))
	switch g.IntN(12) {
	case 0:
		return same(`%s \= %s`, x, pick(g, slices.Concat(bound, g.constants)))
	case 1:
		return join("(%s ; %s)", atom(stratum), atom(stratum))
	case 2:
		return join(`\+ (%s, %s)`, atom(negatable, local), atom(negatable, local))
	case 3:
		each, then := same("e(%s, %s)", x, local), atom(negatable, local)
		return phrase{join("forall(%s, %s)", each, then).tree, join(`\+ (%s, \+ %s)`, each, then).naive}
	case 4:
		c, a, b := atom(negatable), atom(stratum), atom(stratum)
		return phrase{join("(%s -> %s ; %s)", c, a, b).tree, join(`(%s, %s ; \+ %[1]s, %[3]s)`, c, a, b).naive}
	case 5:
		return phrase{fmt.Sprintf("findall(%s, e(%s, %[1]s), [])", local, x), fmt.Sprintf(`\+ e(%s, %s)`, x, local)}
	case 6:
		return phrase{fmt.Sprintf("aggregate_all(count, reach(%s, %s), 0)", x, local), fmt.Sprintf(`\+ reach(%s, %s)`, x, local)}
	}
	return join(`\+ %s`, atom(negatable, local))
}

func (g *generator) goal() string {
	text, _ := g.atom(pick(g, signatures), []string{"X", "Y"})
	if g.IntN(4) == 0 {
		second, _ := g.atom(pick(g, signatures), []string{"X", "Y"})
		text += ", " + second
	}
	return text
}
