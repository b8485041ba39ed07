package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/term"
)

// This file proves a small goal directly: depth first, on the tree's compiled rules and the store's
// facts, with no tables, no nodes and no move of the focus. recording.go decides when to try.
//
// A direct proof goes down every branch, those within a negation too, so if it ends it has the very answers that the
// tree would have. It passes only ground terms around (mode.go). It gives up, and leaves the goal to the tree, on all
// that needs more: a term with variables, an opaque step, an error, or too many steps, which is also how a cycle ends.
//
// The depth-first machine cannot serve here. To start one costs more than such a proof, and it gives aggregates Prolog's meaning.

const (
	// directFuel bounds a direct proof, which counts the steps that the tree would have taken. It is less than the fuel of the tree's
	// first round. So if only some answers are wanted, the tree would not have stopped early either, and both give them all.
	directFuel = shortFuel - 2
	// tableSteps are those in which the tree opens a table, visits its root, and comes back to the caller.
	tableSteps = 3
	// fewAnswers is the most answers that a direct proof gives, and that a view yields in the standard order.
	fewAnswers = 32
	// directRoom is the most bytes that a primitive may make in a direct proof, and directStack the most terms in its frames.
	directRoom, directStack = 1 << 16, 1 << 10
)

// A directProof is the state of a direct proof. A tree has one. While the
// proof runs it holds the lock of the family's store, which it lets go of for whatever may take long.
type directProof struct {
	tree    *tree
	context *Context
	fuel    int
	reads   sketch

	trail   term.Trail
	stack   []term.Term  // the frames and arguments of the calls under way
	top     int          // how much of the stack they take
	callers []caller     // they never move, since there is room for as many as the fuel allows
	facts   []store.Fact // the facts that those calls may match

	answers []term.Term // the values of the goal's variables, in one answer after another
	hashes  [fewAnswers]uint64
	count   int
}

// A caller is a call or a negation that waits for the answers of a rule.
type caller struct {
	step   *modedStep
	frame  term.Frame
	parent *caller // the caller of the step's own rule
	tables int     // how many tables an answer would pass through on the tree, on its way here
	proved bool    // the step is a negation, and its goal has had an answer
}

// prove looks for all the answers of a call whose arguments are ground or distinct variables,
// and reports whether it has them. The context must have the rules of the focus.
func (d *directProof) prove(tr *tree, c *Context, p *predicate, args []term.Term) bool {
	if len(args) > maxSlots {
		return false
	}
	if d.stack == nil {
		d.stack, d.callers = make([]term.Term, directStack), make([]caller, 0, directFuel/tableSteps)
	}
	d.tree, d.context, d.fuel, d.reads, d.answers, d.count = tr, c, directFuel, 0, d.answers[:0], 0
	d.trail.Room, d.trail.Context = directRoom, tr.ctx
	d.top = copy(d.stack, args)
	var mode slotSet
	for place, arg := range args {
		if term.IsGround(arg) {
			mode |= 1 << place
		}
	}
	c.lock().Approach(c.subset)
	ended := d.subgoal(p.goalStep(len(args), mode), d.stack[:d.top], nil)
	c.unlock()
	d.context, d.trail.Context = nil, nil
	return ended
}

// push returns room for so many terms, which may hold anything. It reports false if the stack is full.
func (d *directProof) push(size int) ([]term.Term, bool) {
	if d.top+size > directStack {
		return nil, false
	}
	d.top += size
	return d.stack[d.top-size : d.top], true
}

// run proves a rule's goals from a step on, and gives each answer to a caller. Like all that follow, it reports false to give up.
func (d *directProof) run(s *modedStep, frame term.Frame, to *caller) bool {
	for s.key != noKey && s.changes == s.predicate.changes { // most calls have at most one answer, and leave nothing to come back to
		fact, count := d.tree.store.Single(&s.path, &d.context.subset, frame[s.key])
		if count > 1 {
			break
		}
		d.fuel -= 1 + count
		if count == 0 || d.fuel < 0 {
			return d.fuel >= 0
		}
		d.tree.work.Resolutions++
		d.reads.add(fact.Hash)
		for i := range s.binds {
			frame[s.binds[i].slot] = fact.Args[s.binds[i].place]
		}
		s = s.following()
	}
	switch s.kind {
	case conclude:
		return d.conclude(s, frame, to)
	case fork:
		if s.orElse == nil {
			s.orElse = s.in.step(s.other, s.after)
		}
		d.fuel--
		return d.fuel >= 0 && d.run(s.following(), frame, to) && d.run(s.orElse, frame, to)
	case test:
		return d.test(s, frame, to)
	default:
		return d.subgoal(s, frame, to)
	}
}

// proceed goes on after a step that has succeeded.
func (d *directProof) proceed(s *modedStep, frame term.Frame, to *caller) bool {
	if s.in == nil {
		return d.keepAnswer(s.binds, frame)
	}
	return d.run(s.following(), frame, to)
}

// test runs a primitive, and goes on if it has left each of its variables ground.
func (d *directProof) test(s *modedStep, frame term.Frame, to *caller) bool {
	args, ok := d.push(len(s.params))
	if !ok {
		return false
	}
	unbind(frame, s.unbound)
	d.trail.BuildAll(s.params, frame, args)
	d.context.unlock()
	passed, err := s.primitive(&d.trail, args)
	d.context.lock()
	d.top -= len(args)
	if err != nil || passed == s.negated {
		return err == nil
	}
	for _, slot := range s.unbound {
		frame[slot] = term.Freeze(frame[slot])
		ok = ok && (s.negated || term.IsGround(frame[slot]))
	}
	return ok && d.proceed(s, frame, to)
}

// subgoal resolves the goal of a call or a negation with each fact and each rule of its predicate.
func (d *directProof) subgoal(s *modedStep, frame term.Frame, to *caller) bool {
	if s.changes != s.predicate.changes && !d.findCallees(s) {
		return false
	}
	d.fuel--
	if len(s.callees) > 0 {
		d.fuel -= tableSteps - 1 + len(s.callees)
	}
	args, ok := d.push(len(s.params))
	if !ok || d.fuel < 0 {
		return false
	}
	if !s.simple {
		unbind(frame, s.unbound)
	}
	for i := range s.inputs {
		args[s.inputs[i].place] = s.inputs[i].value(frame)
	}
	proved := false
	if !s.path.LeadsToNoFacts(d.tree.store) {
		proved, ok = d.resolveFacts(s, args, frame, to)
	}
	switch {
	case !ok || len(s.callees) == 0:
	case s.last:
		to.tables++
		ok = d.resolveRules(s, args, to)
		to.tables--
	default:
		this := len(d.callers)
		d.callers = append(d.callers, caller{step: s, frame: frame, parent: to, tables: 1})
		ok = d.resolveRules(s, args, &d.callers[this])
		proved, d.callers = proved || d.callers[this].proved, d.callers[:this]
	}
	d.top -= len(args)
	return ok && (s.kind == call || proved || d.proceed(s, frame, to))
}

// findCallees gives a step the rules of its predicate in the focus, and reports whether a direct proof can run them.
func (d *directProof) findCallees(s *modedStep) bool {
	d.context.unlock()
	defer d.context.lock()
	p, tr := s.predicate, d.tree
	var rules []*rule
	switch {
	case p.template != nil:
		rules = append(rules, tr.templateRule(p))
	case p.builtin || tr.load(p).rules.count > directFuel:
		return false
	default:
		for premise := range tr.members(&p.rules.deltaLog) {
			rules = append(rules, tr.rules[premise.clause])
		}
	}
	s.callees, s.key = nil, noKey
	for _, r := range rules {
		if r.procedural || r.slots > maxSlots || !s.simple {
			return false
		}
		s.callees = append(s.callees, r.inMode(s.mode))
	}
	if len(rules) == 0 && s.kind == call && s.in != nil && s.compares == nil && len(s.inputs) == 1 && s.inputs[0].pattern == nil {
		s.key = s.inputs[0].slot
	}
	s.changes = p.changes
	return true
}

func (d *directProof) resolveFacts(s *modedStep, args, frame []term.Term, to *caller) (proved, ok bool) {
	mask := s.mask
	if !s.simple {
		mask = partialMask(s, args)
	}
	top := len(d.facts)
	facts, ok := d.tree.store.Facts(d.facts, &s.path, &d.context.subset, s.predicate.name, mask, args, d.fuel)
	if len(facts) == top {
		return false, ok
	}
	d.facts, facts = facts, facts[top:]
	d.tree.work.Resolutions += int64(len(facts))
	d.fuel -= len(facts)
	if len(s.callees) > 0 { // on the tree a fact would be an edge, and its answer another
		d.fuel -= len(facts)
	}
	for i := 0; ok && i < len(facts); i++ {
		d.reads.add(facts[i].Hash)
		switch {
		case !s.match(&d.trail, frame, facts[i].Args):
		case s.kind == negate:
			proved = true
		default:
			ok = d.proceed(s, frame, to)
		}
	}
	d.facts = d.facts[:top]
	return proved, ok && d.fuel >= 0
}

// partialMask returns the binding pattern of a call that is not simple.
func partialMask(s *modedStep, args []term.Term) (mask store.Mask) {
	for _, input := range s.inputs {
		mask |= store.MaskOf(args[input.place:][:1]) << (input.place * store.MaskWidth)
	}
	return mask
}

func (d *directProof) resolveRules(s *modedStep, args []term.Term, to *caller) bool {
	if s.predicate.template == nil {
		d.tree.work.Resolutions += int64(len(s.callees))
	}
	for _, r := range s.callees {
		frame, ok := d.push(r.slots)
		if !ok || r.match(&d.trail, frame, args) && !d.run(r.start, frame, to) {
			return false
		}
		d.top -= len(frame)
	}
	return true
}

// conclude gives a caller's variables the values that they have in the head of a rule.
func (d *directProof) conclude(s *modedStep, frame term.Frame, to *caller) bool {
	d.fuel -= to.tables
	if to.step.kind == negate {
		to.proved = true
		return d.fuel >= 0
	}
	if d.fuel < 0 || !s.simple {
		return false
	}
	for i := range s.in.outputs {
		to.frame[to.step.binds[i].slot] = s.in.outputs[i].value(frame)
	}
	return d.proceed(to.step, to.frame, to.parent)
}

// keepAnswer adds the values of the goal's variables to its answers, unless they are there.
func (d *directProof) keepAnswer(variables []operand, frame term.Frame) bool {
	known := len(d.answers)
	for i := range variables {
		d.answers = append(d.answers, frame[variables[i].slot])
	}
	answer := d.answers[known:]
	hash := term.HashOf(term.Nil, answer)
	for i, other := range d.hashes[:d.count] {
		if other == hash && slices.EqualFunc(d.answers[i*len(answer):][:len(answer)], answer, term.Equal) {
			d.answers = d.answers[:known]
			return true
		}
	}
	if d.count == fewAnswers {
		return false
	}
	d.hashes[d.count] = hash
	d.count++
	return true
}

// view returns the answers of a direct proof that has ended.
func (d *directProof) view(goal term.Term) *View {
	tr, count := d.tree, int32(d.count)
	if len(d.answers) == 0 {
		return &View{goal: goal, history: &tr.groundHistory, end: count, count: count, complete: true, usage: tr.unrecorded}
	}
	both := &struct { // one allocation serves
		View
		history
	}{history: history{values: slices.Clone(d.answers)}}
	both.View = View{goal: goal, history: &both.history, end: count, count: count, complete: true, usage: tr.unrecorded}
	return &both.View
}
