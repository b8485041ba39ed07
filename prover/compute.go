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

// A computation is the state at some step of a rule. A tree has one, in its scratch space.
type computation struct {
	step   *step   // the step that comes next, or nil after a failure
	row    []value // the value of each slot, until the computation is thawed
	thawed bool
	frame  term.Frame // the live term of each slot, once it is thawed

	trail      term.Trail
	tested     bool       // a primitive has run since the last step was paid for
	tupleFrame term.Frame // the slots of a tuple that the computation is being unified with
	args       []term.Term
	result     []value // the tuple last made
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

func (tr *tree) thaw() {
	if tr.thawed {
		return
	}
	tr.thawed, tr.frame = true, blank(tr.frame, len(tr.row))
	for slot, v := range tr.row {
		if v != unset {
			tr.frame[slot] = tr.term(v)
		}
	}
}

// thawTuple returns the terms of a tuple, with fresh variables. An unset value gives nil.
func (tr *tree) thawTuple(tuple []value) []term.Term {
	tr.args, tr.tupleFrame = blank(tr.args, len(tuple)), tr.tupleFrame[:0]
	for i, v := range tuple {
		if v != unset {
			t := tr.term(v)
			tr.tupleFrame = append(tr.tupleFrame, make(term.Frame, max(0, term.Slots(t)-len(tr.tupleFrame)))...)
			tr.args[i] = tr.trail.Build(t, tr.tupleFrame)
		}
	}
	return tr.args
}

// freezeTuple is the inverse of thawTuple.
func (tr *tree) freezeTuple(live []term.Term) []value {
	var numbering term.Numbering
	tr.result = blank(tr.result, len(live))
	for i, t := range live {
		if t != nil {
			frozen := term.Substitute(t, numbering.Slot)
			tr.result[i] = tr.value(frozen)
			variables := int64(term.Slots(frozen))
			tr.copied, tr.widest = tr.copied+variables, max(tr.widest, variables)
		}
	}
	return tr.result
}

// resume starts a computation at a step, from the bindings that were stored there.
func (tr *tree) resume(s *step, bindings []value) {
	tr.begin(s)
	if !holdsSlots(bindings) {
		for i, v := range bindings {
			tr.row[s.needed[i]] = v
		}
		return
	}
	tr.thaw()
	for i, t := range tr.thawTuple(bindings) {
		tr.frame[s.needed[i]] = t
	}
}

// bindings returns the values of the slots that the computation still needs.
func (tr *tree) bindings() []value {
	tr.result, tr.args = tr.result[:0], tr.args[:0]
	if tr.thawed {
		for _, slot := range tr.step.needed {
			tr.args = append(tr.args, tr.frame[slot])
		}
		return tr.freezeTuple(tr.args)
	}
	for _, slot := range tr.step.needed {
		tr.result = append(tr.result, tr.row[slot])
	}
	return tr.result
}

// instance returns the arguments of a goal or a head as they now stand.
func (tr *tree) instance(params []value) []value {
	var free term.Slot
	result := tr.result[:0]
	for i, v := range params {
		switch slot, isSlot := v.slot(); {
		case v.ground():
		case !isSlot || tr.thawed:
			return tr.freezeTuple(tr.build(params))
		case tr.row[slot] != unset:
			v = tr.row[slot]
		case slices.Contains(params[:i], v):
			v = result[slices.Index(params, v)]
		default:
			v, free = slotValue(free), free+1
		}
		result = append(result, v)
	}
	tr.result = result
	return result
}

// build is instance, but gives live terms. It thaws the computation only if they are not at hand.
func (tr *tree) build(params []value) []term.Term {
	tr.args = tr.args[:0]
	for _, v := range params {
		if slot, ok := v.slot(); ok && !tr.thawed && tr.row[slot] != unset {
			v = tr.row[slot]
		}
		t := tr.term(v)
		if !v.ground() {
			tr.thaw()
			t = tr.trail.Build(t, tr.frame)
		}
		tr.args = append(tr.args, t)
	}
	return tr.args
}

// match unifies the arguments of a goal or a head with a tuple for which [isSimple] holds, whose variables constrain nothing.
func (tr *tree) match(params, simple []value) bool {
	for i, v := range simple {
		param := params[i]
		slot, isSlot := param.slot()
		switch {
		case !v.ground():
			continue
		case param.ground():
		case tr.thawed || !isSlot:
			tr.thaw()
			if !tr.trail.Match(tr.term(param), tr.frame, tr.term(v)) {
				return false
			}
			continue
		case tr.row[slot] == unset:
			tr.row[slot] = v
			continue
		default:
			param = tr.row[slot]
		}
		if param != v {
			return false
		}
	}
	return true
}

// enter starts a computation on a rule, and unifies its head with the goal of a table.
func (tr *tree) enter(r *rule, t *table) bool {
	tr.begin(r.first)
	if t.simple {
		return tr.match(r.head, t.pattern())
	}
	tr.thaw()
	return tr.trail.Match(r.conclusion, tr.frame, tr.trail.Thaw(tr.goalOf(t)))
}

// accept gives the variables of the present goal the values that they have in an answer.
func (tr *tree) accept(answer []value) {
	if !tr.thawed && !holdsSlots(answer) {
		for _, slot := range tr.step.variables {
			if tr.row[slot] == unset {
				tr.row[slot], answer = answer[0], answer[1:]
			}
		}
		return
	}
	tr.thaw()
	var numbering term.Numbering
	var room [8]term.Term
	variables := room[:0]
	for _, slot := range tr.step.variables {
		for v := range term.Variables(tr.trail.Build(slot, tr.frame)) {
			if numbering.Slot(v) == term.Slot(len(variables)) {
				variables = append(variables, v)
			}
		}
	}
	for i, t := range tr.thawTuple(answer) {
		tr.trail.Unify(variables[i], t) // they are distinct, and t is fresh, so it cannot fail
	}
}

// conclude returns the answer to a table's goal at which the computation has arrived.
func (tr *tree) conclude(t *table) []value {
	if t.simple {
		return tr.project(t, tr.instance(tr.step.rule.head))
	}
	tr.thaw()
	head := tr.trail.Build(tr.step.rule.conclusion, tr.frame)
	if t.inlines {
		head = asAnswerOf(tr.goalOf(t), head)
	}
	answer, _ := tr.factor(t, head)
	return answer
}

// project picks out of a head those arguments in which a simple goal has variables.
func (tr *tree) project(t *table, head []value) []value {
	answer := tr.result[:0]
	for i, v := range t.pattern() {
		if !v.ground() {
			answer = append(answer, head[i])
		}
	}
	tr.result = answer
	return answer
}

// factor returns the values that the variables of a table's goal have in a live
// instance of it. It reports false if the term is ground and not an instance.
func (tr *tree) factor(t *table, instance term.Term) ([]value, bool) {
	goal := tr.goalOf(t)
	tr.tupleFrame = blank(tr.tupleFrame, term.Slots(goal))
	if !tr.trail.Match(goal, tr.tupleFrame, instance) {
		return nil, false
	}
	return tr.freezeTuple(tr.tupleFrame), true
}

// runTests runs primitives until the computation fails or comes to a step that needs a node.
func (tr *tree) runTests(observe func(passed bool)) error {
	for tr.step != nil && tr.step.kind == test {
		s := tr.step
		args := tr.build(s.args)
		mark := tr.trail.Mark()
		tr.tested = true
		tr.trail.Room = tr.Memory / 2 // a built-in may use as much here as on the depth-first machine
		ok, err := s.primitive(&tr.trail, args)
		if s.negated || !ok {
			tr.trail.Undo(mark)
		}
		tr.trail.Release(mark)
		if err != nil {
			return locate(err, s.rule.pos)
		}
		if observe != nil {
			observe(ok != s.negated)
		}
		tr.step = s.next
		if ok == s.negated {
			tr.step = nil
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
