package prover

import (
	"errors"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file grows the tree. It is the only place where the tree unifies.

// Restore is a way to get back the state of computation at a node, in order to
// grow a new branch from it. Section 6 of the paper gives these two.
type Restore uint8

const (
	// Stored keeps the bindings in every node. It is the faster way.
	Stored Restore = iota
	// Replay keeps only the edge that made each node, and repeats the resolutions on the path from the root.
	Replay
)

// scratch is working space, kept so that a step which finds its node allocates nothing.
type scratch struct {
	trail     term.Trail
	frame     term.Frame
	args      []term.Term
	numbering term.Numbering
	woken     []*feed
	doubted   []*node
}

// A link names an edge in a way that stays valid as the tree changes.
type link struct {
	from      *resolvent
	condition *node
	second    bool // the second way on from a fork
}

// A computation is the state at some step of a rule.
type computation struct {
	step  *step // nil after a failure
	frame term.Frame
}

// grow returns the node to which a new edge leads, or nil if there is none.
func (tr *tree) grow(l link) (*node, error) {
	t := l.from.table
	if premise := l.condition; premise != nil && premise.clause != nil && premise.clause.isGroundFact() {
		tr.work.Resolutions++ // a ground fact is its own answer
		if !tr.trail.Match(t.goal, blank(&tr.frame, term.Slots(t.goal)), premise.term) {
			return nil, nil
		}
		return tr.answer(t, premise.term), nil
	}
	c := tr.cross(l, tr.restore(l.from, &tr.frame), &tr.frame)
	if err := tr.runTests(&c, nil); err != nil || c.step == nil {
		return nil, err
	}
	if c.step.kind == conclude {
		return tr.graftAnswer(t, tr.instance(c.step.goal, c.frame)), nil
	}
	n := tr.graft(t, c.step, tr.bindings(c))
	if tr.Restore == Replay && n.resolvent.origin == nil {
		n.resolvent.origin, n.term = &link{l.from, l.condition, l.second}, nil
	}
	return n, nil
}

// cross takes a computation over an edge: it unifies the goal with the edge's condition.
func (tr *tree) cross(l link, c computation, room *term.Frame) computation {
	t := l.from.table
	switch {
	case c.step.kind == root && t.rule != nil:
		return computation{t.rule.first, blank(room, t.rule.slots)}
	case c.step.kind == root:
		tr.work.Resolutions++
		rule := l.condition.clause.forTree()
		c = computation{rule.first, blank(room, rule.slots)}
		if !tr.matchHead(l.condition.term, c.frame, t.goal) {
			c.step = nil
		}
	case c.step.kind == call && !tr.trail.Match(c.step.goal, c.frame, tr.trail.Thaw(l.condition.term)):
		c.step = nil
	case l.second:
		c.step = c.step.other
	default:
		c.step = c.step.next
	}
	return c
}

// matchHead unifies a clause's head with a table's goal. An argument of the goal
// that is a variable of its own constrains nothing, and most goals have no others.
func (tr *tree) matchHead(head term.Term, frame term.Frame, goal term.Term) bool {
	_, args, _ := term.Callable(goal)
	free := 0
	for _, arg := range args {
		if arg == term.Term(term.Slot(free)) {
			free++
		} else if !term.IsGround(arg) {
			return tr.trail.Match(head, frame, tr.trail.Thaw(goal))
		}
	}
	_, params, _ := term.Callable(head)
	for i, arg := range args {
		if term.IsGround(arg) && !tr.trail.Match(params[i], frame, arg) {
			return false
		}
	}
	return true
}

// runTests runs primitives until the computation fails or comes to a step that needs a node.
func (tr *tree) runTests(c *computation, observe func(s *step, passed bool)) error {
	for c.step != nil && c.step.kind == test {
		s := c.step
		_, params, _ := term.Callable(s.goal)
		args := tr.args[:0]
		for _, param := range params {
			args = append(args, tr.trail.Build(param, c.frame))
		}
		tr.args = args
		mark := tr.trail.Mark()
		ok, err := s.primitive(&tr.trail, args)
		if s.negated || !ok {
			tr.trail.Undo(mark)
		}
		tr.trail.Release(mark)
		if err != nil {
			return locate(err, s.rule.pos)
		}
		if observe != nil {
			observe(s, ok != s.negated)
		}
		if c.step = s.next; ok == s.negated {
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

// restore returns the state of computation at a resolvent, with its frame in the room given.
func (tr *tree) restore(r *resolvent, room *term.Frame) computation {
	switch {
	case r.step.kind == root:
		return computation{step: r.step}
	case r.origin != nil:
		var few [8]link
		path := few[:0]
		for ; r.origin != nil; r = r.origin.from {
			path = append(path, *r.origin)
		}
		c := computation{step: r.step}
		for _, l := range slices.Backward(path) {
			c = tr.cross(l, c, room)
			_ = tr.runTests(&c, nil) // they are pure, and passed before
		}
		return c
	}
	frame := blank(room, r.step.rule.slots)
	_, values, _ := term.Callable(tr.trail.Thaw(r.term))
	for i, value := range values {
		if _, skip := value.(unmet); !skip {
			frame[r.step.live[i]] = value
		}
	}
	return computation{r.step, frame}
}

func blank(room *term.Frame, slots int) term.Frame {
	*room = slices.Grow((*room)[:0], slots)[:slots]
	clear(*room)
	return *room
}

// unmet stands, among stored bindings, for a slot that has no value yet.
type unmet struct{ term.Opaque }

var atomBindings = term.NewAtom("bindings")

// A sketch is a frozen term that has not been allocated. It lives in scratch space.
type sketch struct {
	name term.Atom
	args []term.Term
}

func (s sketch) hash() uint64    { return term.HashOf(s.name, s.args) }
func (s sketch) term() term.Term { return term.New(s.name, s.args...) }

func (s sketch) is(t term.Term) bool {
	name, args, _ := term.Callable(t)
	return name.Name == s.name && slices.EqualFunc(s.args, args, term.Equal)
}

func sketchOf(t term.Term) sketch {
	name, args, _ := term.Callable(t)
	return sketch{name.Name, args}
}

// instance sketches a goal or head as it stands in a frame.
func (tr *tree) instance(pattern term.Term, frame term.Frame) sketch {
	name, params, _ := term.Callable(pattern)
	args := append(tr.args[:0], params...)
	for i, arg := range args {
		if _, ok := arg.(*term.Compound); ok {
			args[i] = tr.trail.Build(arg, frame)
		}
	}
	for i, arg := range args {
		if slot, ok := arg.(term.Slot); ok && frame[slot] != nil {
			args[i] = frame[slot]
		}
	}
	return tr.freeze(name.Name, args)
}

// bindings sketches the values of the slots that a computation still needs.
func (tr *tree) bindings(c computation) sketch {
	args := tr.args[:0]
	for _, slot := range c.step.live {
		if value := c.frame[slot]; value != nil {
			args = append(args, value)
		} else {
			args = append(args, unmet{})
		}
	}
	return tr.freeze(atomBindings, args)
}

func (tr *tree) freeze(name term.Atom, args []term.Term) sketch {
	fresh := true
	for i, arg := range args {
		if !term.IsGround(arg) {
			if fresh {
				tr.numbering, fresh = term.Numbering{}, false
			}
			args[i] = term.Substitute(arg, tr.numbering.Slot)
		}
	}
	tr.args = args
	return sketch{name, args}
}

// graft returns the table's resolvent with the given step and bindings. If one
// exists it is linked to, with all that has grown below it; only if not is it grown.
func (tr *tree) graft(t *table, s *step, bindings sketch) *node {
	hash := term.Mix(s.hash, bindings.hash())
	if tr.Restore == Replay {
		bindings.args = slices.Clone(bindings.args) // comparing will replay, in the same scratch space
	}
	n := t.nodes.find(hash, func(n *node) bool {
		switch r := n.resolvent; {
		case r == nil || r.step != s:
			return false
		case r.origin != nil:
			return bindings.is(tr.bindings(tr.restore(r, &tr.frame)).term())
		}
		return bindings.is(n.term)
	})
	if n == nil {
		r := &resolvent{step: s}
		r.term, r.resolvent = bindings.term(), r
		n = tr.plant(t, hash, &r.node, resolventSize)
	}
	return n
}

// graftAnswer is graft for a leaf.
func (tr *tree) graftAnswer(t *table, answer sketch) *node {
	hash := answer.hash()
	if n := t.findAnswer(hash, answer); n != nil {
		return n
	}
	return tr.plant(t, hash, &node{term: answer.term()}, answerSize)
}

// answer is graftAnswer for a term that is at hand.
func (tr *tree) answer(t *table, answer term.Term) *node {
	if n := t.findAnswer(term.Hash(answer), sketchOf(answer)); n != nil {
		return n
	}
	return tr.plant(t, term.Hash(answer), &node{term: answer}, answerSize)
}

func (t *table) findAnswer(hash uint64, answer sketch) *node {
	return t.nodes.find(hash, func(n *node) bool { return n.resolvent == nil && answer.is(n.term) })
}

func (tr *tree) plant(t *table, hash uint64, n *node, size int64) *node {
	n.table, n.serial = t, tr.tick()
	t.nodes.add(hash, n)
	tr.work.Nodes++
	tr.size += size
	return n
}

var rootStep = &step{kind: root}

// table returns the table of a goal, which is new and stale if no variant has been called.
func (tr *tree) table(goal sketch) *table {
	hash := goal.hash()
	if t := tr.tables.find(hash, func(t *table) bool { return goal.is(t.goal) }); t != nil {
		return t
	}
	t := &table{goal: goal.term(), marked: tr.moves}
	t.root = resolvent{node: node{table: t, resolvent: &t.root, in: true}, step: rootStep}
	tr.enqueue(&t.root)
	tr.tables.add(hash, t)
	tr.work.Nodes++
	tr.size += tableSize

	if t.rule = ownRule(t.goal); t.rule == nil {
		name, args, _ := term.Callable(t.goal)
		t.root.bucket = tr.watch(tr.predicate(name), args)
		t.fluid = tr.fluents[name]
	}
	return t
}
