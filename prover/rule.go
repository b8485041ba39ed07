package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A rule is a clause prepared for the tree. Its body is a graph of steps, so that
// "the goals still to prove" of a resolvent is one pointer.
type rule struct {
	conclusion term.Term
	head       []value     // the conclusion's arguments
	params     []term.Term // the same as terms
	first      *step
	steps      []*step
	moded      []*modedRule
	slots      int
	pos        syntax.Pos
	// procedural is set if the body has a cut, and so means nothing without the
	// order of clauses. Its callers' subgoals then run on the depth-first machine.
	procedural bool
	flat       bool // each argument of its head is ground or a slot
	kept       bool // the sweep under way has marked it
}

// A step is one goal of a rule, with all that follows it.
type step struct {
	kind        stepKind
	goal        term.Term  // a conclude step has the rule's head for its goal
	predicate   *predicate // only a call or a negation has a predicate
	args        []value
	params      []term.Term // the same as terms
	variables   []term.Slot // the goal's variables, in order of appearance
	next, other *step       // other is the second way on from a fork
	primitive   sld.Primitive
	negated     bool // the step is a test that must fail

	rule *rule
	rank int    // it is greater than the rank of any step before this one
	hash uint64 // it tells the step from others, in the hash of a resolvent
	// needed lists the slots that may be bound by now and are still needed. The rest
	// are forgotten, so that resolvents which differ only in them are one node.
	needed []term.Slot
	// shared is set if two edges can lead to the same resolvent here: where a slot has
	// just been forgotten, or where the ways from a fork meet. Only then is it looked for.
	shared bool
	// tailCall is set if the step is the rule's last, and calls the rule's own predicate on the tail of a list.
	tailCall bool
}

type stepKind uint8

const (
	root     stepKind = iota // resolve a table's goal with clauses
	call                     // go on with each answer of a subgoal
	negate                   // go on if a subgoal has no answer
	fork                     // go on both ways
	test                     // run a primitive, which needs no node of its own
	conclude                 // give the head as an answer
	read                     // stand for something that an opaque step has read
)

var (
	atomBar     = term.NewAtom("|")
	atomCall    = term.NewAtom("call")
	atomForall  = term.NewAtom("forall")
	atomNot     = term.NewAtom("not")
	atomTnot    = term.NewAtom("tnot")
	atomOnce    = term.NewAtom("once")
	atomSoftCut = term.NewAtom("*->")
)

// constraints is the predicate of the clauses false :- Body. Asked on its own, false is
// resolved with them like any goal. In a body it just fails.
var constraints = term.Indicator{Name: term.False}

// maxNesting bounds the recursion of the compiler. Deeper bodies are left to the machine.
const maxNesting = 10_000

// compile prepares a rule. The head is the tuple by which its calls know the conclusion.
func (x *clauseIndex) compile(conclusion term.Term, head []value, body term.Term, pos syntax.Pos) *rule {
	slots := max(term.Slots(conclusion), term.Slots(body))
	c := compiler{index: x, rule: &rule{conclusion: conclusion, head: slices.Clone(head), slots: slots, pos: pos}}
	c.rule.flat = !slices.ContainsFunc(head, func(v value) bool { return !v.ground() && v.number() != 0 })
	c.rule.params = x.termsOf(nil, head)
	c.rule.first = c.body(body, c.add(step{kind: conclude, goal: conclusion}), 0)

	// Steps were made last first. Going forward, note which slots have been met:
	// they are numbered in order of appearance, so a high-water mark will do.
	slices.Reverse(c.steps)
	met := map[*step]int{c.rule.first: term.Slots(conclusion)}
	for rank, s := range c.steps {
		s.rank, s.hash = rank+1, term.Mix(term.Mix(term.Hash(conclusion), term.Hash(body)), uint64(rank))
		for _, after := range []*step{s.next, s.other} {
			if after != nil {
				_, reached := met[after]
				after.shared = reached || s.forgets(after) || s.kind == test && s.shared
				met[after] = max(met[after], met[s], term.Slots(s.goal))
			}
		}
		s.needed = slices.DeleteFunc(s.needed, func(slot term.Slot) bool { return int(slot) >= met[s] })
	}
	c.rule.steps = c.steps
	c.rule.markTailCalls()
	x.grown += int64(len(c.steps)) * stepSize
	return c.rule
}

// forgets reports whether a slot is needed at this step, but not at the next.
func (s *step) forgets(after *step) bool { return len(after.needed) < len(s.needed) }

type compiler struct {
	index *clauseIndex
	rule  *rule
	steps []*step
}

func (c *compiler) add(s step) *step {
	s.rule = c.rule
	if s.goal != nil {
		var numbering term.Numbering
		for v := range term.Variables(s.goal) {
			if numbering.Slot(v) == term.Slot(len(s.variables)) {
				s.variables = append(s.variables, v.(term.Slot))
			}
		}
		c.address(&s)
		s.params = c.index.termsOf(nil, s.args)
	}
	s.needed = slices.Clone(s.variables)
	for _, after := range []*step{s.next, s.other} {
		if after != nil {
			s.needed = append(s.needed, after.needed...)
		}
	}
	slices.Sort(s.needed)
	s.needed = slices.Compact(s.needed)
	c.steps = append(c.steps, &s)
	return &s
}

// address gives a step its predicate and arguments.
func (c *compiler) address(s *step) {
	name, args, _ := term.Callable(s.goal)
	switch {
	case s.kind == conclude:
	case s.kind == negate && c.index.isControl(name, args):
		s.predicate = c.index.template(term.Freeze(s.goal))
		for _, slot := range s.variables {
			s.args = append(s.args, slotValue(slot))
		}
	case s.kind == test:
		s.args = c.index.tuple(nil, args)
	default:
		s.predicate, s.args = c.index.mention(name), c.index.tuple(nil, args)
	}
}

// body returns the steps that prove a body and then go on with next.
func (c *compiler) body(body term.Term, next *step, depth int) *step {
	if depth > maxNesting {
		c.rule.procedural = true
		return next
	}
	for _, goal := range slices.Backward(term.Conjuncts(body)) {
		next = c.goal(goal, next, depth+1)
	}
	return next
}

func (c *compiler) goal(goal term.Term, next *step, depth int) *step {
	if _, ok := goal.(term.Slot); ok {
		goal = term.New(atomCall, goal)
	}
	pred, args, ok := term.Callable(goal)
	if !ok || goal == term.Term(term.Cut) {
		c.rule.procedural = true // the machine knows what to make of it
		return next
	}
	if primitive, ok := sld.LookupPrimitive(pred); ok {
		return c.add(step{kind: test, goal: goal, primitive: primitive, next: next})
	}
	if negated, ok := c.index.negation(pred, args); ok {
		return c.negation(negated, next)
	}
	if condition, then, ok := conditional(goal); ok {
		return c.body(term.And(condition, then), next, depth)
	}
	if !isOr(pred) {
		return c.add(step{kind: call, goal: goal, next: next})
	}
	left, right := args[0], args[1]
	if condition, _, ok := conditional(left); ok {
		right = term.And(term.New(term.Not, condition), right)
	}
	other := c.body(right, next, depth)
	return c.add(step{kind: fork, next: c.body(left, next, depth), other: other})
}

func (c *compiler) negation(goal term.Term, next *step) *step {
	pred, _, ok := term.Callable(goal)
	if !ok {
		goal = term.New(atomCall, goal)
	} else if primitive, ok := sld.LookupPrimitive(pred); ok {
		return c.add(step{kind: test, goal: goal, primitive: primitive, negated: true, next: next})
	}
	return c.add(step{kind: negate, goal: goal, next: next})
}

// isLibraryNegation reports whether a predicate is a form of negation that a program may define for itself.
// Rules are compiled once for all contexts, so a whole family has either the library's definition or its own.
func isLibraryNegation(pred term.Indicator) bool {
	return pred.Arity == 1 && (pred.Name == atomNot || pred.Name == atomTnot) || pred.Arity == 2 && pred.Name == atomForall
}

// negation returns the goal that must have no answer, if pred is a form of negation.
func (f *family) negation(pred term.Indicator, args []term.Term) (term.Term, bool) {
	switch {
	case pred == term.Indicator{Name: term.Not, Arity: 1}:
		return args[0], true
	case !isLibraryNegation(pred) || f.Declared[pred]:
		return nil, false
	case pred.Name == atomForall:
		return term.And(args[0], term.New(term.Not, args[1])), true
	}
	return args[0], true
}

// conditional takes If -> Then or If *-> Then apart. The condition comes back as a
// plain goal, which gives just the answers that it should and keeps any cut inside.
func conditional(goal term.Term) (condition, then term.Term, ok bool) {
	wrapper := atomOnce
	parts, ok := term.ArgsOf(goal, term.Arrow, 2)
	if !ok {
		wrapper = atomCall
		parts, ok = term.ArgsOf(goal, atomSoftCut, 2)
		if !ok {
			return nil, nil, false
		}
	}
	pred, _, _ := term.Callable(parts[0])
	if _, deterministic := sld.LookupPrimitive(pred); deterministic {
		return parts[0], parts[1], true
	}
	return term.New(wrapper, parts[0]), parts[1], true
}

// controlRule returns the rule that proves a goal made of control constructs, such as
// a conjunction that was asked or negated. It returns nil for any other goal.
func (x *clauseIndex) controlRule(t *table) *rule {
	p := t.predicate
	if p.template != nil {
		return x.templateRule(p)
	}
	if !p.builtin {
		return nil
	}
	goal := x.goalOf(t)
	pred, args, _ := term.Callable(goal)
	switch {
	case pred.Name == atomCall && pred.Arity > 0:
		if callee, known, ok := term.Callable(args[0]); ok {
			return x.compileGoal(goal, term.New(callee.Name, slices.Concat(known, args[1:])...))
		}
	case pred == term.Indicator{Name: atomOnce, Arity: 1} && term.IsGround(goal):
		return x.compileGoal(goal, args[0]) // it binds nothing, so its first answer is all its answers
	}
	return nil
}

func (x *clauseIndex) templateRule(p *predicate) *rule {
	if p.rule == nil {
		p.rule = x.compileGoal(p.template, p.template)
	}
	return p.rule
}

func (x *clauseIndex) compileGoal(goal, body term.Term) *rule {
	variables := make([]value, term.Slots(goal))
	for i := range variables {
		variables[i] = slotValue(term.Slot(i))
	}
	return x.compile(goal, variables, body, syntax.Pos{})
}

func (f *family) isControl(pred term.Indicator, args []term.Term) bool {
	_, primitive := sld.LookupPrimitive(pred)
	return primitive || f.isConnective(pred, args)
}

// isConnective reports whether a goal is a control construct whose arguments are goals.
func (f *family) isConnective(pred term.Indicator, args []term.Term) bool {
	_, negated := f.negation(pred, args)
	return negated || isOr(pred) || pred.Arity == 2 && (pred.Name == term.Comma || pred.Name == term.Arrow || pred.Name == atomSoftCut)
}

func isOr(pred term.Indicator) bool {
	return pred.Arity == 2 && (pred.Name == term.Semicolon || pred.Name == atomBar)
}
