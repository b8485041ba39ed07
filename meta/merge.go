package meta

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file warns of a sum or a count that may merge two proofs of one answer.
//
// On the tree an aggregate reads the set of a rule's answers, so with load(W) :- held(B), weight(B, W)
// two equal weights are one. An answer may have two proofs if the body tries the values of a variable
// that the head leaves out, or if two clauses or branches can both hold. A recursive or tabled
// predicate is left alone, since its answers are surely meant as a set.

// maxCompared bounds the clauses of a predicate, or the branches of a disjunction, that are compared in pairs.
const maxCompared = 64

// A merge says how one answer of a predicate may have two proofs, and how to keep them apart.
type merge struct {
	pred     term.Indicator
	how, fix string
}

var (
	aggregateAll = term.Indicator{Name: term.NewAtom("aggregate_all"), Arity: 3}
	atomEquals   = term.NewAtom("=")
)

// checkAggregates looks at each aggregate_all/3 in a body, however deep.
func (c *checker) checkAggregates(s syntax.Sentence, body term.Term) {
	for pending := []term.Term{body}; len(pending) > 0 && c.ctx.Err() == nil; {
		goal := pending[len(pending)-1]
		pred, args, _ := term.Callable(goal)
		pending = append(pending[:len(pending)-1], args...)
		slices.Reverse(pending[len(pending)-len(args):])
		if pred != aggregateAll || c.known[pred] {
			continue
		}
		kind, _, _ := term.Callable(args[0])
		if !slices.Contains([]string{"count/0", "sum/1", "bag/1"}, kind.String()) {
			continue
		}
		// The aggregate's own variables and branches are kept apart, so only its calls matter.
		search := mergeSearch{checker: c}
		if m := search.body(args[1], nil); m != nil {
			c.warn(syntax.Errorf(s.PosOf(goal), "this %s may merge two proofs of %s, since %s", kind.Name, m.pred, m.how).
				WithHint(m.fix + "; if each answer is to count once, declare :- table " + m.pred.String() + "."))
		}
	}
}

// mergeOf returns how a predicate, or one that it calls, may prove an answer twice.
func (c *checker) mergeOf(pred term.Indicator) *merge {
	m, done := c.merges[pred]
	if done || len(c.rules[pred]) == 0 {
		return m
	}
	if !c.theory.program.config.Tabled[pred] && !c.isRecursive(pred) {
		m = c.mergeInRules(pred)
	}
	c.merges[pred] = m
	return m
}

func (c *checker) mergeInRules(pred term.Indicator) *merge {
	var clauses []term.Term
	for _, rule := range c.rules[pred] {
		head, body := term.HeadAndBody(rule.Term)
		search := mergeSearch{c, rule, pred}
		if m := search.body(body, fixedBy(head, body)); m != nil {
			return m
		}
		clauses = append(clauses, rule.Term)
	}
	clauses = clauses[:min(len(clauses), maxCompared)]
	for i, rule := range clauses {
		for _, other := range slices.Concat(clauses[i+1:], c.theory.program.someFacts[pred]) {
			var trail term.Trail
			head, body := term.HeadAndBody(trail.Thaw(rule))
			otherHead, otherBody := term.HeadAndBody(trail.Thaw(other))
			if trail.Unify(head, otherHead) && mayBothHold(&trail, body, otherBody) {
				return &merge{pred, "two of its clauses may give the same answer", "to keep them apart, give it an argument that differs between its clauses"}
			}
		}
	}
	return nil
}

func (c *checker) isRecursive(pred term.Indicator) bool {
	met := map[term.Indicator]bool{}
	for pending := []term.Indicator{pred}; len(pending) > 0 && !met[pred] && c.ctx.Err() == nil; pending = pending[1:] {
		for _, rule := range c.rules[pending[0]] {
			_, body := term.HeadAndBody(rule.Term)
			for goal := range sld.Goals(body) {
				if callee, _, _ := term.Callable(goal); !met[callee] {
					met[callee], pending = true, append(pending, callee)
				}
			}
		}
	}
	return met[pred] || c.ctx.Err() != nil
}

// fixedBy returns the variables whose values an answer decides: those of the head, and those that the body unifies with them.
func fixedBy(head, body term.Term) map[term.Term]bool {
	fixed := map[term.Term]bool{}
	bindAll(fixed, head)
	for _, goal := range slices.Backward(term.Conjuncts(body)) {
		sides, _ := term.ArgsOf(goal, atomEquals, 2)
		if slices.ContainsFunc(sides, func(side term.Term) bool { return len(unfixed(side, fixed)) == 0 }) {
			bindAll(fixed, goal)
		}
	}
	return fixed
}

func unfixed(t term.Term, fixed map[term.Term]bool) (free []term.Term) {
	var numbering term.Numbering
	for v := range term.Variables(t) {
		if !fixed[v] && numbering.Slot(v) == term.Slot(len(free)) {
			free = append(free, v)
		}
	}
	return free
}

// A mergeSearch goes through the body of one rule, or the goal of an aggregate.
type mergeSearch struct {
	*checker
	rule syntax.Sentence
	pred term.Indicator
}

// generators are the built-ins that commonly give several solutions.
const generators = "member/2 between/3 nth0/3 nth1/3 select/3 append/3 permutation/2 nextto/3 arg/3 sub_atom/5 clause/2"

// body looks at the goals that may give several solutions. Fixed is nil in the goal of an aggregate.
func (s mergeSearch) body(body term.Term, fixed map[term.Term]bool) *merge {
	goals := term.Conjuncts(body)
	committed := slices.Index(goals, term.Term(term.Cut))
	for i, goal := range goals {
		pred, args, callable := term.Callable(goal)
		var m *merge
		switch name := pred.String(); {
		case !callable || i < committed:
		case s.isNegation(goal):
			continue
		case name == ";/2":
			m = s.branches(goal, fixed)
		case name == "->/2" || name == "^/2":
			m = s.body(args[1], with(fixed, args[0]))
		case name == "*->/2" || name == "call/1":
			m = s.body(term.And(args...), fixed)
		case s.known[pred] || !Builtin(pred) || slices.Contains(strings.Fields(generators), name):
			m = s.call(goal, fixed)
		}
		if m != nil {
			return m
		}
		if fixed != nil {
			bindAll(fixed, goal)
		}
	}
	return nil
}

// with returns a copy of a set of variables that also has those of a term. Nil stays nil.
func with(fixed map[term.Term]bool, t term.Term) map[term.Term]bool {
	fixed = maps.Clone(fixed)
	if fixed != nil {
		bindAll(fixed, t)
	}
	return fixed
}

func (s mergeSearch) call(goal term.Term, fixed map[term.Term]bool) *merge {
	free := unfixed(goal, fixed)
	if fixed == nil || len(free) == 0 {
		pred, _, _ := term.Callable(goal)
		return s.mergeOf(pred)
	}
	names := slices.Clone(s.rule.Variables)
	for i, v := range free {
		if slot := int(v.(term.Slot)); slot < len(names) && names[slot] == "_" {
			names[slot] = "Key" + strconv.Itoa(i+1)
		}
	}
	head, _ := term.HeadAndBody(s.rule.Term)
	_, args, _ := term.Callable(head)
	wider := term.New(s.pred.Name, slices.Concat(args, free)...)
	fix := "to keep them apart, give it the head " + brief(wider, names)
	if !slices.Equal(names, s.rule.Variables) {
		fix += " and the goal " + brief(goal, names)
	}
	return &merge{s.pred, "its head leaves out the " + brief(free[0], s.rule.Variables) + " of " + brief(goal, s.rule.Variables), fix}
}

func (s mergeSearch) branches(goal term.Term, fixed map[term.Term]bool) *merge {
	var branches []term.Term
	for either, ok := term.ArgsOf(goal, term.Semicolon, 2); ok && len(branches) < maxCompared; either, ok = term.ArgsOf(goal, term.Semicolon, 2) {
		branches, goal = append(branches, either[0]), either[1]
	}
	branches = append(branches, goal)
	for i, branch := range branches {
		if m := s.body(branch, maps.Clone(fixed)); m != nil {
			return m
		}
		if pred, _, _ := term.Callable(branch); fixed == nil || pred.String() == "->/2" || pred.String() == "*->/2" {
			continue
		}
		for _, other := range branches[i+1:] {
			var trail term.Trail
			both, _ := term.ArgsOf(trail.Thaw(term.And(branch, other)), term.Comma, 2)
			if mayBothHold(&trail, both[0], both[1]) {
				return &merge{s.pred, "two branches of its ; may give the same answer", "to keep them apart, give it an argument that differs between the branches"}
			}
		}
	}
	return nil
}

// opposites has, for each test, those that cannot hold of the same operands.
var opposites = map[string]string{
	"<": "> >= =:=", ">": "=< =:=", "=:=": `=\=`, "@<": "@> @>= ==", "@>": "@=< ==", "==": `\== \=`, "=": `\== \=`,
}

// mayBothHold reports false if two live bodies plainly exclude each other. It leaves bindings on the trail.
func mayBothHold(trail *term.Trail, first, second term.Term) bool {
	ours, theirs := term.Conjuncts(first), term.Conjuncts(second)
	if slices.Contains(ours, term.Term(term.Cut)) {
		return false
	}
	ours, theirs = ours[:min(len(ours), maxCompared)], theirs[:min(len(theirs), maxCompared)]
	for _, goal := range slices.Concat(ours, theirs) {
		if sides, ok := term.ArgsOf(goal, atomEquals, 2); ok && !trail.Unify(sides[0], sides[1]) {
			return false
		}
	}
	for _, a := range ours {
		if slices.ContainsFunc(theirs, func(b term.Term) bool { return contradicts(trail, a, b) || contradicts(trail, b, a) }) {
			return false
		}
	}
	return true
}

// contradicts reports whether the second goal is the negation or the opposite of the first.
func contradicts(trail *term.Trail, goal, other term.Term) bool {
	mark := trail.Mark()
	defer trail.Undo(mark)
	if negated, ok := term.ArgsOf(other, term.Not, 1); ok {
		return trail.Unify(goal, negated[0])
	}
	pred, args, _ := term.Callable(goal)
	otherPred, otherArgs, _ := term.Callable(other)
	return slices.Contains(strings.Fields(opposites[pred.Name.String()]), otherPred.Name.String()) &&
		trail.Unify(term.List(args...), term.List(otherArgs...))
}
