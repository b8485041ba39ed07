package meta

import (
	"context"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Warnings returns the likely mistakes in some goals and in the rules that they reach:
// a call of a predicate that has no clauses and is not declared, a negation of a goal
// whose variables are unbound but needed later, and a sum or a count that may merge two
// proofs of one answer. Those of loading the file come first.
func (t Theory) Warnings(goals ...syntax.Sentence) []*syntax.Error {
	return t.WarningsContext(context.Background(), goals...)
}

// WarningsContext is [Theory.Warnings], but returns those found so far once its context ends.
func (t Theory) WarningsContext(ctx context.Context, goals ...syntax.Sentence) []*syntax.Error {
	c := checker{
		ctx: ctx, merges: map[term.Indicator]*merge{},
		theory: t, warnings: slices.Clone(t.program.warnings),
		known: maps.Clone(t.program.defined), rules: map[term.Indicator][]syntax.Sentence{},
		reached: map[mode]bool{}, warned: map[warning]bool{},
	}
	c.collectRules(goals)
	for _, goal := range goals {
		c.check(goal, nil, goal.Term, map[term.Term]bool{})
	}
	for ; len(c.calls) > 0 && ctx.Err() == nil; c.calls = c.calls[1:] {
		for _, rule := range c.rules[c.calls[0].pred] {
			head, body := term.HeadAndBody(rule.Term)
			c.check(rule, head, body, c.calls[0].bound(head))
		}
	}
	return c.warnings
}

// A checker follows calls from some goals through the rules that they reach, and gathers warnings.
type checker struct {
	ctx      context.Context
	theory   Theory
	merges   map[term.Indicator]*merge // what mergeOf has found for each predicate that an aggregate reaches
	known    map[term.Indicator]bool
	rules    map[term.Indicator][]syntax.Sentence
	calls    []mode // the calls whose rules are still to be checked
	reached  map[mode]bool
	warnings []*syntax.Error
	warned   map[warning]bool
}

// A mode is a way in which a predicate is called.
type mode struct {
	pred    term.Indicator
	unbound uint64 // a bit for each argument that is an unbound variable
}

type warning struct {
	pos     syntax.Pos
	message string
}

// bound returns the variables of a head that a call in this mode may bind.
func (m mode) bound(head term.Term) map[term.Term]bool {
	bound := map[term.Term]bool{}
	_, args, _ := term.Callable(head)
	for i, arg := range args {
		if m.unbound>>i&1 == 0 {
			bindAll(bound, arg)
		}
	}
	return bound
}

func bindAll(bound map[term.Term]bool, t term.Term) {
	for v := range term.Variables(t) {
		bound[v] = true
	}
}

// collectRules finds the rules, and the predicates that have clauses or may be given some.
func (c *checker) collectRules(goals []syntax.Sentence) {
	p := c.theory.program
	maps.Copy(c.known, p.config.Declared)
	_, added := p.file.Diff(c.theory)
	for _, clause := range added {
		c.known[term.PredicateOf(clause)] = true
	}
	for _, goal := range goals {
		c.knowAsserted(goal.Term)
	}
	for _, rule := range c.theory.Rules() {
		if c.ctx.Err() != nil {
			return
		}
		_, body := term.HeadAndBody(rule)
		pred := term.PredicateOf(rule)
		c.rules[pred] = append(c.rules[pred], p.asWritten(rule))
		c.knowAsserted(body)
	}
	if c.known[assumable] {
		for _, clause := range c.theory.Clauses() {
			head, _ := term.HeadAndBody(clause)
			if args, ok := term.ArgsOf(head, assumable.Name, 1); ok {
				c.known[term.PredicateOf(args[0])] = true
			}
		}
	}
}

func (c *checker) knowAsserted(body term.Term) {
	for goal := range sld.Goals(body) {
		pred, args, _ := term.Callable(goal)
		if pred.Arity == 1 && slices.Contains([]string{"assert", "asserta", "assertz", "retractall"}, pred.Name.String()) {
			c.known[term.PredicateOf(args[0])] = true
		}
	}
}

// check goes through a body from the left, keeping track of the variables that may be bound.
func (c *checker) check(s syntax.Sentence, head, body term.Term, bound map[term.Term]bool) {
	goals := term.Conjuncts(body)
	lastUse := map[term.Term]int{}
	for i, goal := range append(goals, head) {
		for v := range term.Variables(goal) {
			lastUse[v] = i
		}
	}
	for i, goal := range goals {
		if c.ctx.Err() != nil {
			return
		}
		if c.isNegation(goal) {
			c.checkNegation(s, goal, func(v term.Term) bool { return !bound[v] && lastUse[v] > i })
			// What happens inside has no effect outside, and there an unbound variable means "any".
			for inner := range sld.Goals(goal) {
				c.checkCall(s, inner, func(term.Term) bool { return true })
			}
			continue
		}
		for inner := range sld.Goals(goal) {
			c.checkCall(s, inner, func(v term.Term) bool { return bound[v] })
			bindAll(bound, inner)
		}
		bindAll(bound, goal)
	}
	c.checkAggregates(s, body)
}

func (c *checker) isNegation(goal term.Term) bool {
	pred, _, _ := term.Callable(goal)
	return pred.Arity == 1 && !c.known[pred] && slices.Contains([]string{`\+`, "not", "tnot"}, pred.Name.String())
}

func (c *checker) checkNegation(s syntax.Sentence, negation term.Term, premature func(term.Term) bool) {
	for v := range term.Variables(negation) {
		if premature(v) {
			name := brief(v, s.Variables)
			err := syntax.Errorf(s.PosOf(negation), "%s is unbound in %s, so this asks whether there is no %[1]s at all", name, brief(negation, s.Variables))
			err.Hint = "put the negation after a goal that binds " + name
			c.warn(err)
			return
		}
	}
}

func (c *checker) checkCall(s syntax.Sentence, goal term.Term, bound func(term.Term) bool) {
	pred, args, ok := term.Callable(goal)
	if !ok {
		return
	}
	m := mode{pred: pred}
	for i, arg := range args {
		if _, variable := arg.(term.Slot); variable && !bound(arg) {
			m.unbound |= 1 << i
		}
	}
	if !c.reached[m] {
		c.reached[m], c.calls = true, append(c.calls, m)
	}
	if !c.known[pred] && !Builtin(pred) {
		c.known[pred] = true // one warning is enough
		err := syntax.Errorf(s.PosOf(goal), "%s has no clauses, so it is always false", pred)
		if len(c.warnings) < maxHints {
			err.Hint = c.suggest(pred)
		}
		c.warn(err)
	}
}

// maxHints is how many warnings may get a suggestion, since each one compares a name with all others.
const maxHints = 20

// foreignPredicates are those that another system has built in, as part of a feature that Cairn lacks.
var foreignPredicates = map[string]string{
	"{}/1": "constraints over the reals (CLP(R)): compute with is/2", "sat/1": "Boolean constraints (CLP(B))",
	"in/2": finiteDomains, "ins/2": finiteDomains, "fd_domain/3": finiteDomains, "fd_labeling/1": finiteDomains,
	"get_dict/3": dicts, "put_dict/4": dicts, "dict_pairs/3": dicts,
	"undefined/0": "undefined/0: define it as undefined :- \\+ undefined.",
}

const (
	finiteDomains = "constraints over finite domains (CLP(FD)): try values with between/3"
	dicts         = "dicts: use a list of pairs, or get_assoc/3"
)

// suggest names the predicate that may have been meant.
func (c *checker) suggest(pred term.Indicator) string {
	if feature, ok := foreignPredicates[pred.String()]; ok {
		return "Cairn does not have " + feature
	}
	p := c.theory.program
	var names []string
	arities := map[string]term.Indicator{}
	for _, other := range slices.SortedFunc(maps.Keys(c.known), compareIndicators) {
		if !p.defined[other] && !p.config.Declared[other] {
			continue
		}
		name := other.Name.String()
		if _, listed := arities[name]; !listed || other.Arity == pred.Arity {
			names, arities[name] = append(names, name), other
		}
	}
	if nearest, ok := syntax.Nearest(pred.Name.String(), names); ok {
		return "did you mean " + arities[nearest].String() + "?"
	}
	return "if that is meant, declare it with :- dynamic " + pred.String() + "."
}

func (c *checker) warn(err *syntax.Error) {
	if key := (warning{err.Pos, err.Message}); !c.warned[key] {
		c.warned[key], c.warnings = true, append(c.warnings, err)
	}
}
