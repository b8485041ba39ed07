package prover

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/term"
)

// This file specialises rules for direct proofs.
//
// A direct proof passes only ground terms around. So, given the mode of a call, which says what arguments have
// values, it is known at each step of a rule which slots have values too. All that follows from this is worked
// out once, and a proof need not look what is bound, nor unbind anything when it goes back.

// A slotSet has a bit for each of some slots, or for each of some places among a goal's arguments.
type slotSet uint64

// maxSlots is the most slots of a rule, and arguments of a goal, in a direct proof.
const maxSlots = 64

func (s slotSet) has(i int) bool { return s>>i&1 != 0 }

func slotsIn(t term.Term) (slots slotSet) {
	for v := range term.Variables(t) {
		slots |= 1 << v.(term.Slot)
	}
	return slots
}

// An operand ties an argument of a goal or a head to a slot, or else to a pattern.
type operand struct {
	place   int
	slot    term.Slot
	pattern term.Term // it is nil if the operand is just the slot
}

func newOperand(place int, param term.Term) operand {
	if slot, ok := param.(term.Slot); ok {
		return operand{place: place, slot: slot}
	}
	return operand{place: place, pattern: param}
}

// value returns what the operand stands for in a frame. It has slots where the frame has nil.
func (o *operand) value(frame term.Frame) term.Term {
	if o.pattern == nil {
		return frame[o.slot]
	}
	return fillIn(o.pattern, frame)
}

func fillIn(pattern term.Term, frame term.Frame) term.Term {
	if term.IsGround(pattern) {
		return pattern
	}
	return term.Substitute(pattern, func(slot term.Term) term.Term { return cmp.Or(frame[slot.(term.Slot)], slot) })
}

// A matcher unifies some arguments of a goal or a head with ground terms.
type matcher struct {
	binds    []operand   // slots that have had no value
	compares []operand   // all the rest, each with its pattern
	fresh    []term.Slot // the slots to which the patterns give values
}

// add has the matcher take an argument, and returns the slots that have values after it.
func (m *matcher) add(place int, param term.Term, bound slotSet) slotSet {
	if slot, ok := param.(term.Slot); ok && !bound.has(int(slot)) {
		m.binds = append(m.binds, newOperand(place, param))
	} else {
		m.compares, m.fresh = append(m.compares, operand{place: place, pattern: param}), appendSlots(m.fresh, slotsIn(param)&^bound)
	}
	return bound | slotsIn(param)
}

func appendSlots(list []term.Slot, slots slotSet) []term.Slot {
	for ; slots != 0; slots &= slots - 1 {
		list = append(list, term.Slot(bits.TrailingZeros64(uint64(slots))))
	}
	return list
}

func (m *matcher) match(trail *term.Trail, frame term.Frame, args []term.Term) bool {
	for i := range m.binds {
		frame[m.binds[i].slot] = args[m.binds[i].place]
	}
	return m.compares == nil || m.compare(trail, frame, args)
}

func (m *matcher) compare(trail *term.Trail, frame term.Frame, args []term.Term) bool {
	unbind(frame, m.fresh)
	return !slices.ContainsFunc(m.compares, func(o operand) bool { return !trail.Match(o.pattern, frame, args[o.place]) })
}

func unbind(frame term.Frame, slots []term.Slot) {
	for _, slot := range slots {
		frame[slot] = nil
	}
}

// A modedRule is a rule for the calls that give values for some of its arguments.
type modedRule struct {
	*rule
	mode    slotSet
	matcher           // it takes the arguments that have values
	outputs []operand // these are the others
	start   *modedStep
	steps   map[modedStepKey]*modedStep
}

type modedStepKey struct {
	step  *step
	bound slotSet
}

// A modedStep is a step of a moded rule, for the slots that have values when it is reached.
type modedStep struct {
	*step
	in           *modedRule  // it is nil for the step that calls the goal itself
	bound, after slotSet     // the slots that have values before the step, and after it
	unbound      []term.Slot // those of its variables that have none before
	then, orElse *modedStep  // the moded steps of next and other, made when first needed

	// A call or a negation is simple if each argument is ground or a variable of its own, and a conclusion if it is ground.
	simple bool

	// The rest is for a call or a negation.
	last    bool // it ends its rule, and binds just the head's unbound arguments, so its answers can go straight to the rule's caller
	mode    slotSet
	mask    store.Mask // the mode as a binding pattern
	inputs  []operand  // the arguments that are not just unbound variables
	matcher            // it takes the arguments of a fact that the index has not compared
	path    store.Path
	// callees are the predicate's rules for this mode, as they were at some count of its changes.
	callees []*modedRule
	changes int
	// key is the slot by which facts are looked up, if the step is a call that binds just one argument and has no callees.
	key term.Slot
}

const noKey = -1

// inMode returns the rule for a mode. It must have at most maxSlots slots.
func (r *rule) inMode(mode slotSet) *modedRule {
	for _, m := range r.moded {
		if m.mode == mode {
			return m
		}
	}
	m, bound := &modedRule{rule: r, mode: mode, steps: map[modedStepKey]*modedStep{}}, slotSet(0)
	for place, param := range r.params {
		if mode.has(place) {
			bound = m.add(place, param, bound)
		} else {
			m.outputs = append(m.outputs, newOperand(place, param))
		}
	}
	m.start, r.moded = m.step(r.first, bound), append(r.moded, m)
	return m
}

func (r *modedRule) step(s *step, bound slotSet) *modedStep {
	key := modedStepKey{s, bound}
	if r.steps[key] == nil {
		r.steps[key] = newModedStep(r, s, bound)
	}
	return r.steps[key]
}

func newModedStep(r *modedRule, s *step, bound slotSet) *modedStep {
	m := &modedStep{step: s, in: r, bound: bound, after: bound, changes: -1, key: noKey}
	for _, slot := range s.variables {
		if !bound.has(int(slot)) {
			m.unbound = append(m.unbound, slot)
		}
		if s.kind != negate && !s.negated {
			m.after |= 1 << slot
		}
	}
	switch s.kind {
	case call, negate:
		m.sortArguments()
	case conclude:
		m.simple = !slices.ContainsFunc(r.outputs, func(o operand) bool { return slotsIn(r.params[o.place])&^bound != 0 })
	default:
	}
	return m
}

func (m *modedStep) sortArguments() {
	bound := m.bound
	m.simple = len(m.params) <= maxSlots
	for place, param := range m.params {
		_, isSlot := param.(term.Slot)
		ground := slotsIn(param)&^m.bound == 0
		if ground {
			m.mode, m.mask = m.mode|1<<place, m.mask|store.Whole(place)
		}
		if ground || !isSlot {
			m.inputs = append(m.inputs, newOperand(place, param))
		}
		if !ground || place >= store.MaskWidth {
			m.simple = m.simple && (ground || isSlot && slotsIn(param)&bound == 0)
			bound = m.add(place, param, bound)
		}
	}
	sameSlot := func(output, bind operand) bool { return output.pattern == nil && output.slot == bind.slot }
	m.last = m.in != nil && m.kind == call && m.next.kind == conclude && slices.EqualFunc(m.in.outputs, m.binds, sameSlot)
}

// following returns the step that comes after this one, or the first way on from a fork.
func (m *modedStep) following() *modedStep {
	if m.then == nil {
		m.then = m.in.step(m.next, m.after)
	}
	return m.then
}

// goalStep returns the step that calls a predicate from outside, with a slot for each argument.
func (p *predicate) goalStep(arity int, mode slotSet) *modedStep {
	for _, m := range p.goalSteps {
		if m.mode == mode {
			return m
		}
	}
	s := &step{kind: call, predicate: p, variables: appendSlots(nil, 1<<arity-1)}
	for _, slot := range s.variables {
		s.params = append(s.params, slot)
	}
	p.goalSteps = append(p.goalSteps, newModedStep(nil, s, mode))
	return p.goalSteps[len(p.goalSteps)-1]
}
