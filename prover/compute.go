package prover

import (
	"errors"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file takes a computation through the steps of a rule. It is the only place where the tree unifies.
//
// Most rules only pass ground values around, and for those unification is comparing
// and copying small integers. So a computation starts out plain, as a row of values.
// When it meets a variable in a value, or must look inside a compound, it is thawed
// into live terms, and term.Trail does the rest.

// A computation is the state at some step of a rule. A tree has one, which it starts anew for each edge.
type computation struct {
	*dictionary
	step   *step   // the step that comes next, or nil after a failure
	row    []value // the value of each slot, until the computation is thawed
	thawed bool
	frame  term.Frame // the live term of each slot, once it is thawed

	trail      term.Trail
	tested     bool       // a primitive has run since the last step was paid for
	tupleFrame term.Frame // the slots of a tuple that the computation is being unified with
	args       []term.Term
	result     []value // the tuple last made

	// widest is the most variables in one node's bindings since the last step with a primitive, and widestBefore that of the step before.
	widest, widestBefore int64
	copied               int64 // about how many variables have been frozen
}

// newComputation returns one in which a primitive may make so many bytes of terms.
func newComputation(d *dictionary, room int64) computation {
	return computation{dictionary: d, trail: term.Trail{Room: room}}
}

// begin starts a computation in which no slot has a value.
func (c *computation) begin(s *step) {
	c.step, c.thawed = s, false
	c.row = blank(c.row, s.rule.slots)
}

func blank[S ~[]T, T any](room S, size int) S {
	room = slices.Grow(room[:0], size)[:size]
	clear(room)
	return room
}

func (c *computation) thaw() {
	if c.thawed {
		return
	}
	c.thawed, c.frame = true, blank(c.frame, len(c.row))
	for slot, v := range c.row {
		if v != unset {
			c.frame[slot] = c.term(v)
		}
	}
}

// thawTuple returns the terms of a tuple, with fresh variables. An unset value gives nil.
func (c *computation) thawTuple(tuple []value) []term.Term {
	c.args, c.tupleFrame = blank(c.args, len(tuple)), c.tupleFrame[:0]
	for i, v := range tuple {
		if v != unset {
			t := c.term(v)
			c.tupleFrame = append(c.tupleFrame, make(term.Frame, max(0, term.Slots(t)-len(c.tupleFrame)))...)
			c.args[i] = c.trail.Build(t, c.tupleFrame)
		}
	}
	return c.args
}

// freezeTuple is the inverse of thawTuple.
func (c *computation) freezeTuple(live []term.Term) []value {
	var numbering term.Numbering
	c.result = blank(c.result, len(live))
	for i, t := range live {
		if t != nil {
			frozen := term.Substitute(t, numbering.Slot)
			c.result[i] = c.value(frozen)
			variables := int64(term.Slots(frozen))
			c.copied, c.widest = c.copied+variables, max(c.widest, variables)
		}
	}
	return c.result
}

// resume starts a computation at a step, from the bindings that were stored there.
func (c *computation) resume(s *step, bindings []value) {
	c.begin(s)
	if !holdsSlots(bindings) {
		for i, v := range bindings {
			c.row[s.needed[i]] = v
		}
		return
	}
	c.thaw()
	for i, t := range c.thawTuple(bindings) {
		c.frame[s.needed[i]] = t
	}
}

// bindings returns the values of the slots that the computation still needs.
func (c *computation) bindings() []value {
	c.result, c.args = c.result[:0], c.args[:0]
	if c.thawed {
		for _, slot := range c.step.needed {
			c.args = append(c.args, c.frame[slot])
		}
		return c.freezeTuple(c.args)
	}
	for _, slot := range c.step.needed {
		c.result = append(c.result, c.row[slot])
	}
	return c.result
}

// instance returns the arguments of a goal or a head as they now stand.
func (c *computation) instance(params []value) []value {
	var free term.Slot
	result := c.result[:0]
	for i, v := range params {
		switch slot, isSlot := v.slot(); {
		case v.ground():
		case !isSlot || c.thawed:
			return c.freezeTuple(c.build(params))
		case c.row[slot] != unset:
			v = c.row[slot]
		case slices.Contains(params[:i], v):
			v = result[slices.Index(params, v)]
		default:
			v, free = slotValue(free), free+1
		}
		result = append(result, v)
	}
	c.result = result
	return result
}

// build is instance, but gives live terms. It thaws the computation only if they are not at hand.
func (c *computation) build(params []value) []term.Term {
	c.args = c.args[:0]
	for _, v := range params {
		if slot, ok := v.slot(); ok && !c.thawed && c.row[slot] != unset {
			v = c.row[slot]
		}
		t := c.term(v)
		if !v.ground() {
			c.thaw()
			t = c.trail.Build(t, c.frame)
		}
		c.args = append(c.args, t)
	}
	return c.args
}

// match unifies the arguments of a goal or a head with a tuple for which [isSimple] holds, whose variables constrain nothing.
func (c *computation) match(params, simple []value) bool {
	for i, v := range simple {
		param := params[i]
		slot, isSlot := param.slot()
		switch {
		case !v.ground():
			continue
		case param.ground():
		case c.thawed || !isSlot:
			c.thaw()
			if !c.trail.Match(c.term(param), c.frame, c.term(v)) {
				return false
			}
			continue
		case c.row[slot] == unset:
			c.row[slot] = v
			continue
		default:
			param = c.row[slot]
		}
		if param != v {
			return false
		}
	}
	return true
}

// enter starts a computation on a rule, and unifies its head with the goal of a table.
func (c *computation) enter(r *rule, t *table) bool {
	c.begin(r.first)
	if t.simple {
		return c.match(r.head, t.pattern())
	}
	c.thaw()
	return c.trail.Match(r.conclusion, c.frame, c.trail.Thaw(c.goalOf(t)))
}

// accept gives the variables of the present goal the values that they have in an answer.
func (c *computation) accept(answer []value) {
	if !c.thawed && !holdsSlots(answer) {
		for _, slot := range c.step.variables {
			if c.row[slot] == unset {
				c.row[slot], answer = answer[0], answer[1:]
			}
		}
		return
	}
	c.thaw()
	var numbering term.Numbering
	var room [8]term.Term
	variables := room[:0]
	for _, slot := range c.step.variables {
		for v := range term.Variables(c.trail.Build(slot, c.frame)) {
			if numbering.Slot(v) == term.Slot(len(variables)) {
				variables = append(variables, v)
			}
		}
	}
	for i, t := range c.thawTuple(answer) {
		c.trail.Unify(variables[i], t) // they are distinct, and t is fresh, so it cannot fail
	}
}

// conclude returns the answer to a table's goal at which the computation has arrived.
func (c *computation) conclude(t *table) []value {
	if t.simple {
		return c.project(t, c.instance(c.step.rule.head))
	}
	c.thaw()
	head := c.trail.Build(c.step.rule.conclusion, c.frame)
	if t.inlines {
		head = asAnswerOf(c.goalOf(t), head)
	}
	answer, _ := c.factor(t, head)
	return answer
}

// project picks out of a head those arguments in which a simple goal has variables.
func (c *computation) project(t *table, head []value) []value {
	answer := c.result[:0]
	for i, v := range t.pattern() {
		if !v.ground() {
			answer = append(answer, head[i])
		}
	}
	c.result = answer
	return answer
}

// factor returns the values that the variables of a table's goal have in a live
// instance of it. It reports false if the term is ground and not an instance.
func (c *computation) factor(t *table, instance term.Term) ([]value, bool) {
	goal := c.goalOf(t)
	c.tupleFrame = blank(c.tupleFrame, term.Slots(goal))
	if !c.trail.Match(goal, c.tupleFrame, instance) {
		return nil, false
	}
	return c.freezeTuple(c.tupleFrame), true
}

// runTests runs primitives until the computation fails or comes to a step that needs a node.
func (c *computation) runTests(observe func(passed bool)) error {
	for c.step != nil && c.step.kind == test {
		s := c.step
		args := c.build(s.args)
		mark := c.trail.Mark()
		c.tested = true
		ok, err := s.primitive(&c.trail, args)
		if s.negated || !ok {
			c.trail.Undo(mark)
		}
		c.trail.Release(mark)
		if err != nil {
			return locate(err, s.rule.pos)
		}
		if observe != nil {
			observe(ok != s.negated)
		}
		c.step = s.next
		if ok == s.negated {
			c.step = nil
		}
	}
	return nil
}

// locate gives an exception the position of the rule that raised it, unless it has one.
func locate(err error, pos syntax.Pos) error {
	if exception, ok := errors.AsType[*sld.Exception](err); ok && exception.Pos == (syntax.Pos{}) {
		located := *exception
		located.Pos = pos
		return &located
	}
	return err
}

// presentGoal returns the goal of the computation's step as it now stands.
func (c *computation) presentGoal() term.Term {
	c.thaw()
	return term.Freeze(c.trail.Build(c.step.goal, c.frame))
}
