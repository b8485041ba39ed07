package prover

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/term"
)

// This file proves a small goal directly: depth first, on the tree's compiled rules and the store's
// facts, with no tables, no nodes and no move of the focus. recording.go decides when to try.
//
// A direct proof goes down every branch, those within a negation too, so if it ends it has the very answers that the
// tree would have. It passes only ground terms around: a slot or an argument is either ground, or nil while it has no
// value, and so there is nothing to trail. It gives up, and leaves the goal to the tree, on all that needs more: a term
// with variables, an opaque step, an error, or too many steps, which is also how a cycle ends. The depth-first machine
// cannot serve here, since to start one costs more than such a proof, and it gives aggregates Prolog's meaning.

const (
	// directFuel bounds a direct proof, in the steps that the tree would take. The tree would finish
	// so few in its first round, and so a goal that wants only some answers gets them all either way.
	directFuel = shortFuel - 2
	// tableSteps are those in which the tree opens a table, visits its root, and comes back to the caller.
	tableSteps = 3
	// fewAnswers is the most answers that a direct proof gives, and that a view yields in the standard order.
	fewAnswers = 32
	// directRoom is the most bytes that a primitive may make in a direct proof.
	directRoom = 1 << 16
)

// A directProof is the state of a direct proof. A tree has one, in its scratch space. While the
// proof runs it holds the lock of the family's store, which it lets go of for whatever may take long.
type directProof struct {
	tree    *tree
	context *Context
	fuel    int
	reads   sketch

	trail   term.Trail
	stack   []term.Term  // the frames and arguments of the calls under way
	facts   []store.Fact // the facts that those calls may match
	callers []caller

	goal    step        // it calls the goal, and has no next
	answers []term.Term // the values of the goal's variables, in one answer after another
	count   int
}

// A caller is a call or a negation that is under way.
type caller struct {
	step   *step
	frame  term.Frame
	args   []term.Term
	parent int  // the caller of the step's own rule
	proved bool // the step is a negation, and its subgoal has had an answer
}

// prove looks for all the answers of a goal with so many variables, and reports whether it has them. The context has the rules of the focus.
func (d *directProof) prove(tr *tree, c *Context, p *predicate, params []term.Term, slots int) bool {
	d.tree, d.context, d.fuel, d.reads, d.count = tr, c, directFuel, 0, 0
	d.stack, d.answers = d.stack[:0], d.answers[:0]
	d.trail.Room, d.trail.Interrupted = directRoom, tr.interrupted
	if d.goal.predicate != p {
		d.goal = step{kind: call, predicate: p}
	}
	d.goal.params = params
	c.lock()
	ended := d.subgoal(&d.goal, d.push(slots), 0)
	c.unlock()
	d.context = nil
	return ended
}

// push returns so many blank terms on top of the stack.
func (d *directProof) push(size int) []term.Term {
	top := len(d.stack)
	d.stack = slices.Grow(d.stack, size)[:top+size]
	blank := d.stack[top:][:size:size]
	for i := 0; i < size; i++ { //nolint:intrange // for so few, a call of clear costs more
		blank[i] = nil
	}
	return blank
}

// run proves a rule's goals from a step on, and gives each answer to a caller. Like all that follow, it reports false to give up.
func (d *directProof) run(s *step, frame term.Frame, parent int) bool {
	switch s.kind {
	case conclude:
		return d.conclude(s.rule, frame, parent)
	case fork:
		d.fuel--
		return d.fuel >= 0 && d.run(s.next, frame, parent) && d.run(s.other, frame, parent)
	case test:
		return d.test(s, frame, parent)
	default:
		return d.subgoal(s, frame, parent)
	}
}

// ground returns what a pattern stands for in a frame, or nil if that is not ground.
func (d *directProof) ground(pattern term.Term, frame term.Frame) term.Term {
	if slot, ok := pattern.(term.Slot); ok {
		return frame[slot]
	}
	if t := fillIn(pattern, frame); term.IsGround(t) {
		return t
	}
	return nil
}

// fillIn replaces the slots of a pattern that have values in a frame.
func fillIn(pattern term.Term, frame term.Frame) term.Term {
	if term.IsGround(pattern) {
		return pattern
	}
	return term.Substitute(pattern, func(slot term.Term) term.Term { return cmp.Or(frame[slot.(term.Slot)], slot) })
}

// match unifies a pattern with a ground term.
func (d *directProof) match(pattern term.Term, frame term.Frame, t term.Term) bool {
	if slot, ok := pattern.(term.Slot); ok && frame[slot] == nil {
		frame[slot] = t
		return true
	}
	return d.trail.Match(pattern, frame, t)
}

// An unmet has a bit for each slot of a frame that has no value yet.
type unmet uint64

// maxDirectSlots is the size of the largest frame in a direct proof.
const maxDirectSlots = 64

func unmetIn(frame term.Frame) (slots unmet) {
	for slot, t := range frame {
		if t == nil {
			slots |= 1 << (slot % maxDirectSlots)
		}
	}
	return slots
}

// forget takes back the values that the slots have been given.
func (slots unmet) forget(frame term.Frame) {
	for ; slots != 0; slots &= slots - 1 {
		frame[bits.TrailingZeros64(uint64(slots))] = nil
	}
}

// test runs a primitive, and goes on if it has left each of its variables ground.
func (d *directProof) test(s *step, frame term.Frame, parent int) bool {
	unbound, args := unmetIn(frame), d.push(len(s.params))
	d.trail.BuildAll(s.params, frame, args)
	d.context.unlock()
	passed, err := s.primitive(&d.trail, args)
	d.context.lock()
	d.stack = d.stack[:len(d.stack)-len(args)]
	ok := err == nil
	if s.negated {
		unbound.forget(frame)
	} else if passed {
		for _, slot := range s.variables {
			frame[slot] = term.Freeze(frame[slot])
			ok = ok && term.IsGround(frame[slot])
		}
	}
	ok = ok && (passed == s.negated || d.run(s.next, frame, parent))
	unbound.forget(frame)
	return ok
}

// subgoal proves the goal of a call or a negation, and goes on.
func (d *directProof) subgoal(s *step, frame term.Frame, parent int) bool {
	top, this := len(d.stack), len(d.callers)
	args, mask, simple := d.arguments(s.params, frame)
	d.callers = append(d.callers, caller{step: s, frame: frame, args: args, parent: parent})
	rules, ok := d.rulesOf(s.predicate)
	d.fuel--
	if len(rules) > 0 {
		d.fuel -= tableSteps - 1 + len(rules)
	}
	ok = ok && d.fuel >= 0 && (simple || len(rules) == 0) && len(frame) <= maxDirectSlots
	ok = ok && (s.predicate.template != nil || d.resolveFacts(this, mask, len(rules) > 0))
	for i := 0; ok && i < len(rules); i++ {
		ok = d.resolveRule(this, rules[i], args)
	}
	proved := d.callers[this].proved
	d.stack, d.callers = d.stack[:top], d.callers[:this]
	return ok && (s.kind == call || proved || d.run(s.next, frame, parent))
}

// arguments pushes those of a goal. They are simple if each is ground, or nil for a variable of its own.
// If not, some are stored terms with slots, and only facts can be resolved with them.
func (d *directProof) arguments(params []term.Term, frame term.Frame) (args []term.Term, mask store.Mask, simple bool) {
	var met unmet
	args, simple = d.push(len(params)), true
	for i, param := range params {
		switch slot, isSlot := param.(term.Slot); {
		case !isSlot:
			args[i] = fillIn(param, frame)
			simple = simple && term.IsGround(args[i])
			mask |= store.MaskOf(args[i:i+1]) << (i * store.MaskWidth)
		case frame[slot] != nil:
			args[i] = frame[slot]
			mask |= store.Whole(i)
		default:
			bit := unmet(1) << (uint(slot) % maxDirectSlots)
			simple, met = simple && met&bit == 0, met|bit
		}
	}
	return args, mask, simple
}

// rulesOf returns the rules of a predicate, unless its calls are opaque steps or may be.
func (d *directProof) rulesOf(p *predicate) ([]*rule, bool) {
	if p.compiled == nil {
		d.context.unlock()
		p.compiled = d.tree.rulesOf(p)
		d.context.lock()
	}
	if p.template != nil {
		return p.compiled, !p.rule.procedural
	}
	return p.compiled, !p.builtin && !p.hasCut()
}

// rulesOf returns the rules of a predicate in the focus. The list is never nil.
func (tr *tree) rulesOf(p *predicate) []*rule {
	if p.template != nil {
		return []*rule{tr.templateRule(p)}
	}
	rules := make([]*rule, 0, tr.load(p).rules.count)
	for premise := range tr.members(&p.rules.deltaLog) {
		rules = append(rules, tr.rules[premise.clause])
	}
	return rules
}

// resolveFacts gives a caller the facts that match its goal. If the predicate has rules too, the tree would give it a table.
func (d *directProof) resolveFacts(to int, mask store.Mask, tabled bool) bool {
	s, frame, args := d.callers[to].step, d.callers[to].frame, d.callers[to].args
	top, ok := len(d.facts), false
	d.facts, ok = d.tree.store.Facts(d.facts, &s.path, &d.context.subset, s.predicate.name, mask, args, d.fuel)
	facts := d.facts[top:]
	if len(facts) == 0 {
		return ok
	}
	unbound := unmetIn(frame)
	d.fuel -= len(facts)
	if tabled {
		d.fuel -= len(facts)
	}
	for i := 0; ok && i < len(facts); i++ {
		d.tree.work.Resolutions++
		d.reads.add(facts[i].Hash)
		matches := true
		for j, arg := range facts[i].Args {
			matches = matches && (mask&store.Whole(j) != 0 || d.match(s.params[j], frame, arg))
		}
		ok = !matches || d.proceed(to)
		unbound.forget(frame)
	}
	d.facts = d.facts[:top]
	return ok
}

func (d *directProof) resolveRule(to int, r *rule, args []term.Term) bool {
	if r.slots > maxDirectSlots {
		return false
	}
	if d.callers[to].step.predicate.template == nil {
		d.tree.work.Resolutions++
	}
	frame, matches := d.push(r.slots), true
	for i, arg := range args {
		matches = matches && (arg == nil || d.match(r.params[i], frame, arg))
	}
	ok := !matches || d.run(r.first, frame, to)
	d.stack = d.stack[:len(d.stack)-len(frame)]
	return ok
}

// conclude gives a caller's variables the values that they have in the head of a rule.
func (d *directProof) conclude(r *rule, frame term.Frame, to int) bool {
	d.fuel--
	c := &d.callers[to]
	if c.step.kind == negate {
		return d.proceed(to)
	}
	var unbound unmet
	into := c.frame
	for i, arg := range c.args {
		if arg == nil {
			slot := c.step.params[i].(term.Slot)
			into[slot], unbound = d.ground(r.params[i], frame), unbound|1<<(uint(slot)%maxDirectSlots)
			if into[slot] == nil {
				return false
			}
		}
	}
	ok := d.proceed(to)
	unbound.forget(into)
	return ok
}

// proceed goes on from a caller whose goal has an answer.
func (d *directProof) proceed(from int) bool {
	switch c := &d.callers[from]; {
	case d.fuel < 0:
		return false
	case c.step.kind == negate:
		c.proved = true
		return true
	case c.step.next == nil:
		return d.keepAnswer(c.frame)
	default:
		return d.run(c.step.next, c.frame, c.parent)
	}
}

// keepAnswer adds an answer of the goal to the others, unless it is there.
func (d *directProof) keepAnswer(answer []term.Term) bool {
	for i := range d.count {
		if slices.EqualFunc(d.answers[i*len(answer):][:len(answer)], answer, term.Equal) {
			return true
		}
	}
	d.answers = append(d.answers, answer...)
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
