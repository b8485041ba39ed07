package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// This file proves a small goal directly: depth first, on the tree's compiled rules and the store's
// facts, with no tables, no nodes and no move of the focus. recording.go decides when to try.
//
// A direct proof goes down every branch, those within a negation too, so if it ends it has the very answers that
// the tree would have. It gives up, and leaves the goal to the tree, on all that needs more: an opaque step, an error,
// an answer with variables, or too many steps, which is also how a cycle ends. The depth-first machine cannot serve here,
// since to start one costs more than such a proof, and it gives negation and aggregates Prolog's meaning.

const (
	// directFuel bounds a direct proof, in the steps that the tree would take. The tree would finish
	// so few in its first round, and so a goal that wants only some answers gets them all either way.
	directFuel = shortFuel - 2
	// fewAnswers is the most answers that a direct proof gives, and that a view yields in the standard order.
	fewAnswers = 32
	// These bound the terms of a direct proof, which unlike the tree's are not shared, and so could double at each step.
	directCompounds = 64
	directRoom      = 1 << 16
)

// A directProof is the state of a direct proof. A tree has one, in its scratch space.
type directProof struct {
	tree    *tree
	context *Context
	fuel    int
	reads   sketch

	trail   term.Trail
	stack   []term.Term // the frames, arguments and matching facts of the calls under way
	callers []caller

	bindings term.Frame  // the live values of the goal's variables
	answers  []term.Term // their values in one answer after another
	count    int
}

// A caller is a call that waits for the answers of a rule.
type caller struct {
	step   *step // it is nil for the goal itself
	frame  term.Frame
	parent int  // the caller of the step's own rule
	proved bool // the step is a negation, and its subgoal has had an answer
}

// prove looks for all the answers of a frozen goal in a context that has the rules of the focus, and reports whether it has them.
func (d *directProof) prove(tr *tree, c *Context, p *predicate, params []term.Term, slots int) bool {
	d.tree, d.context, d.fuel, d.reads, d.count = tr, c, directFuel, 0, 0
	d.stack, d.answers, d.callers = d.stack[:0], d.answers[:0], append(d.callers[:0], caller{})
	d.trail.Room, d.trail.Interrupted = directRoom, tr.interrupted
	d.bindings = d.push(slots)
	args, ok := d.build(params, d.bindings)
	ok = ok && d.call(p, args, 0)
	d.context = nil
	return ok
}

// push returns so many blank terms on top of the stack.
func (d *directProof) push(size int) []term.Term {
	top := len(d.stack)
	d.stack = slices.Grow(d.stack, size)[:top+size]
	clear(d.stack[top:])
	return d.stack[top:][:size:size]
}

// build pushes the live arguments of a goal.
func (d *directProof) build(params []term.Term, frame term.Frame) ([]term.Term, bool) {
	args := d.push(len(params))
	d.trail.BuildAll(params, frame, args)
	for i, arg := range args {
		if c, ok := arg.(*term.Compound); !ok || term.IsGround(c) {
			continue
		}
		if term.Exceeds(arg, directCompounds) {
			return nil, false
		}
		if frozen := term.Freeze(arg); term.IsGround(frozen) { // only then can an index see its value
			args[i] = frozen
		}
	}
	return args, true
}

// run proves a rule's goals from a step on, and gives each answer to a caller. Like all that follow, it reports false to give up.
func (d *directProof) run(s *step, frame term.Frame, parent int) bool {
	switch s.kind {
	case conclude:
		return d.give(parent)
	case fork:
		d.fuel--
		return d.fuel >= 0 && d.run(s.next, frame, parent) && d.run(s.other, frame, parent)
	default:
	}
	var few [8]term.Slot
	unmet := few[:0]
	for _, slot := range s.variables {
		if frame[slot] == nil {
			unmet = append(unmet, slot)
		}
	}
	top := len(d.stack)
	args, ok := d.build(s.params, frame)
	if s.kind == test {
		ok = ok && d.test(s, args, frame, parent)
	} else {
		ok = ok && d.subgoal(s, args, frame, parent)
	}
	d.stack = d.stack[:top]
	for _, slot := range unmet {
		frame[slot] = nil
	}
	return ok
}

func (d *directProof) test(s *step, args []term.Term, frame term.Frame, parent int) bool {
	mark := d.trail.Mark()
	passed, err := s.primitive(&d.trail, args)
	if s.negated {
		d.trail.Undo(mark)
	}
	ok := err == nil && (passed == s.negated || d.run(s.next, frame, parent))
	d.trail.Undo(mark)
	d.trail.Release(mark)
	return ok
}

// subgoal proves the goal of a call or a negation, and goes on.
func (d *directProof) subgoal(s *step, args []term.Term, frame term.Frame, parent int) bool {
	this := len(d.callers)
	d.callers = append(d.callers, caller{step: s, frame: frame, parent: parent})
	ok := d.call(s.predicate, args, this)
	proved := d.callers[this].proved
	d.callers = d.callers[:this]
	return ok && (s.kind == call || proved || d.run(s.next, frame, parent))
}

// call resolves a goal with each fact and each rule of its predicate.
func (d *directProof) call(p *predicate, args []term.Term, to int) bool {
	const tableSteps = 3 // to open a table, visit its root, and come back to the caller
	tr := d.tree
	if p.template != nil {
		r := tr.templateRule(p)
		frame := d.push(r.slots)
		copy(frame, args)
		d.fuel -= tableSteps
		return d.fuel >= 0 && !r.procedural && d.run(r.first, frame, to)
	}
	rules := tr.rulesOf(p)
	d.fuel--
	if len(rules) > 0 {
		d.fuel -= tableSteps - 1 + len(rules)
	}
	if d.fuel < 0 || p.builtin || p.hasCut() {
		return false
	}
	mark := d.trail.Mark()
	ok := d.facts(p, args, to, mark)
	for i := 0; ok && i < len(rules); i++ {
		tr.work.Resolutions++
		frame := d.push(rules[i].slots)
		ok = !d.trail.MatchAll(rules[i].params, frame, args) || d.run(rules[i].first, frame, to)
		d.trail.Undo(mark)
		d.stack = d.stack[:len(d.stack)-len(frame)]
	}
	d.trail.Release(mark)
	return ok
}

func (d *directProof) facts(p *predicate, args []term.Term, to int, mark term.Mark) bool {
	top := len(d.stack)
	stack, count, ok := d.context.lock().Facts(d.stack, d.context.subset, p.name, args, d.fuel)
	d.context.unlock()
	d.stack = stack
	for i := 0; ok && i < count; i++ {
		fact := stack[top+i*len(args):][:len(args)]
		d.tree.work.Resolutions++
		d.reads.add(term.HashOf(p.name.Name, fact))
		if len(p.compiled) > 0 {
			d.fuel-- // on the tree the fact would be an edge, and its answer another
		}
		if d.trail.MatchAll(fact, nil, args) {
			ok = d.give(to)
		} else {
			d.fuel--
		}
		d.trail.Undo(mark)
	}
	d.stack = d.stack[:top]
	return ok
}

// give hands a caller the answer that the bindings now make.
func (d *directProof) give(to int) bool {
	d.fuel--
	switch c := &d.callers[to]; {
	case d.fuel < 0:
		return false
	case c.step == nil:
		return d.keepAnswer()
	case c.step.kind == negate:
		c.proved = true
		return true
	default:
		return d.run(c.step.next, c.frame, c.parent)
	}
}

// keepAnswer adds the present values of the goal's variables to its answers, unless they are there.
func (d *directProof) keepAnswer() bool {
	known := len(d.answers)
	for _, v := range d.bindings {
		v = term.Deref(v)
		if !term.IsGround(v) && !term.Exceeds(v, directCompounds) {
			v = term.Freeze(v)
		}
		if !term.IsGround(v) {
			return false
		}
		d.answers = append(d.answers, v)
	}
	for i, answer := 0, d.answers[known:]; i < d.count; i++ {
		if slices.EqualFunc(d.answers[i*len(answer):][:len(answer)], answer, term.Equal) {
			d.answers = d.answers[:known]
			return true
		}
	}
	d.count++
	return d.count <= fewAnswers
}

// view returns the answers of a direct proof that has ended.
func (d *directProof) view(goal term.Term) *View {
	tr, count := d.tree, int32(d.count)
	h := &tr.groundHistory
	if len(d.answers) > 0 {
		h = &history{make([]entry, count), slices.Clone(d.answers)}
	}
	return &View{goal: goal, history: h, end: count, count: count, complete: true, usage: tr.unrecorded}
}

// rulesOf returns the rules of a predicate in the focus.
func (tr *tree) rulesOf(p *predicate) []*rule {
	if tr.load(p).compiled == nil && p.rules.count > 0 {
		for premise := range tr.members(&p.rules.deltaLog) {
			p.compiled = append(p.compiled, tr.rules[premise.clause])
		}
	}
	return p.compiled
}
