package sld

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// This file turns a body into a graph of instructions, so that "the goals still to
// prove" is one pointer. Arguments stay terms, which are read through a frame of slots.
//
// A slot is filled by the goal that meets it first, so most variables never need a
// cell. Backtracking does not empty slots: that goal does, each time it runs. A slot
// that is met in one branch and used beyond it gets its variable when the body starts.
//
// The same compiler serves call/1, whose goal is live and has no slots.

type instruction struct {
	op       opcode
	relation arith.Relation // the comparison that an opCompare makes
	cutAhead bool           // whether a cut of the whole clause may follow
	fresh    []term.Slot    // the slots that are met here first
	args     []term.Term
	// other is the second way on: from opTry after backtracking, from a test if it fails.
	next, other *instruction

	pred      term.Indicator
	hash      uint64     // the hash of pred
	procedure *procedure // the built-in that is called, if no program can redefine it
	site      *Clause    // the clause to name in errors
	within    *condition // the innermost condition that holds this instruction
	opens     *condition // the condition that an opTry starts, unless it is a plain disjunction
}

type opcode uint8

const (
	opCall         opcode = iota // call a predicate
	opProceed                    // return to the caller
	opUnify                      // =/2
	opEvaluate                   // is/2
	opCompare                    // </2 and its kin
	opFunction                   // any other built-in that needs only the trail
	opTrue                       // do nothing
	opFail                       // backtrack
	opVariables                  // give each fresh slot a variable
	opCut                        // cut the clause, or the condition that holds it
	opTry                        // leave a choice point for other
	opCommit                     // the condition holds: cut it and its else branch
	opSoftCommit                 // the condition holds: cut only its else branch
	opLeaveCatch                 // the goal of catch/3 has exited
	opLeaveSampled               // a call that was sampled has a solution
	opCollect                    // the goal of findall/3 has a solution
	opAnswer                     // the goal of the run has a solution
)

// The instructions that belong to no clause.
var (
	proceed    = &instruction{op: opProceed}
	answered   = &instruction{op: opAnswer}
	leaveCatch = &instruction{op: opLeaveCatch, next: proceed}
	collect    = &instruction{op: opCollect, cutAhead: true}
)

// A condition is the If of an if-then-else, or a negated goal.
type condition struct {
	goal  term.Term
	slot  int // where the frame keeps the height of its choice point
	outer *condition

	soft, negated    bool
	hasCut, hasFresh bool
}

// A branch is a stretch of a body that runs from its start, or not at all.
type branch struct{ ended bool }

type compiler struct {
	known procedures
	site  *Clause
	slots int

	code   []*instruction
	exits  []**instruction // the pointers that lead to whatever is emitted next
	uses   []*branch       // for each slot, where it was met first
	shared map[term.Slot]bool
	branch *branch
	within *condition
	depth  int
	err    error
}

const (
	// maxNesting bounds the compiler's recursion. Conjunctions and chains of alternatives do not count.
	maxNesting = 100_000
	// maxGoals bounds a body that shares its parts, and so is far larger than it looks.
	maxGoals = 1 << 21
)

func (c *compiler) compile(body term.Term) (*instruction, error) {
	var first *instruction
	c.exits = append(c.exits, &first)
	c.body(body)
	c.link(proceed)
	for _, in := range slices.Backward(c.code) {
		in.fresh = slices.DeleteFunc(in.fresh, func(slot term.Slot) bool { return c.shared[slot] })
		in.cutAhead = in.op == opCut && in.within == nil || in.next.cutAhead || in.other != nil && in.other.cutAhead
	}
	if len(c.shared) > 0 {
		first = &instruction{op: opVariables, next: first, fresh: slices.Sorted(maps.Keys(c.shared))}
	}
	return first, c.err
}

func (c *compiler) link(to *instruction) {
	for _, exit := range c.exits {
		*exit = to
	}
	c.exits = c.exits[:0]
}

func (c *compiler) emit(in *instruction) *instruction {
	in.site, in.within = c.site, c.within
	c.link(in)
	if len(c.code) == maxGoals {
		c.err = fmt.Errorf("%w: a body of more than %d goals", ErrLimit, maxGoals)
	}
	c.code, c.exits = append(c.code, in), append(c.exits, &in.next)
	return in
}

// meet notes the slots of a term, and returns those that are new.
func (c *compiler) meet(t term.Term) (fresh []term.Slot) {
	if term.Slots(t) == 0 {
		return nil
	}
	for v := range term.Variables(t) {
		switch slot := v.(term.Slot); {
		case c.uses[slot] == nil:
			c.uses[slot], fresh = c.branch, append(fresh, slot)
		case c.uses[slot].ended:
			if c.shared == nil {
				c.shared = map[term.Slot]bool{}
			}
			c.shared[slot] = true
		}
	}
	for cond := c.within; len(fresh) > 0 && cond != nil && !cond.hasFresh; cond = cond.outer {
		cond.hasFresh = true
	}
	return fresh
}

func (c *compiler) body(body term.Term) {
	c.depth++
	if c.depth > maxNesting {
		c.err = fmt.Errorf("%w: control constructs are nested more than %d deep", ErrLimit, maxNesting)
	}
	for pending := []term.Term{body}; len(pending) > 0 && c.err == nil; {
		goal := term.Deref(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		pred, args, _ := term.Callable(goal)
		switch {
		case controlArgs(pred, args) == nil:
			c.goal(goal)
		case pred.Name == term.Comma:
			pending = append(pending, args[1], args[0])
		case pred.Name == term.Semicolon || pred.Name == atomBar:
			c.alternatives(goal)
		case pred.Name == term.Not:
			c.alternatives(term.New(term.Semicolon, term.New(term.Arrow, args[0], atomFail), term.True))
		default:
			c.alternatives(term.New(term.Semicolon, goal, atomFail))
		}
	}
	c.depth--
}

func (c *compiler) goal(goal term.Term) *instruction {
	if isVariable(goal) {
		goal = term.New(atomCall, goal)
	}
	pred, args, ok := term.Callable(goal)
	if !ok {
		c.err = fault.Type("callable", goal)
		return nil
	}
	in := &instruction{pred: pred, hash: hashOf(pred), args: args, procedure: c.known[pred], fresh: c.meet(goal)}
	if p := in.procedure; p != nil {
		in.op, in.relation = p.op, p.relation
	}
	switch {
	case in.op == opCut && c.within != nil:
		c.within.hasCut = true
	case in.op == opUnify && isVariable(args[0]) && !isFresh(in, args[0]):
		in.args = []term.Term{args[1], args[0]} // only the right side is built
	}
	return c.emit(in)
}

func isFresh(in *instruction, t term.Term) bool {
	slot, ok := t.(term.Slot)
	return ok && slices.Contains(in.fresh, slot)
}

// alternatives compiles a chain A ; B ; C, any link of which may have a condition.
func (c *compiler) alternatives(goal term.Term) {
	var exits []**instruction
	outer := c.branch
	for last := false; !last && c.err == nil; {
		c.branch = &branch{}
		pred, args, _ := term.Callable(goal)
		var otherwise []**instruction
		last = pred.Arity != 2 || pred.Name != term.Semicolon && pred.Name != atomBar
		if last {
			c.body(goal)
		} else {
			otherwise, goal = c.alternative(args[0]), args[1]
		}
		exits, c.exits, c.branch.ended = append(exits, c.exits...), otherwise, true
	}
	c.exits, c.branch = exits, outer
}

// alternative compiles one link, and returns the pointers that lead to the next.
func (c *compiler) alternative(goal term.Term) (otherwise []**instruction) {
	pred, args, _ := term.Callable(goal)
	if pred.Arity != 2 || pred.Name != term.Arrow && pred.Name != atomSoftCut {
		try := c.emit(&instruction{op: opTry})
		c.body(goal)
		return []**instruction{&try.other}
	}
	if tests := c.tests(args[0]); tests != nil {
		for _, test := range tests {
			otherwise = append(otherwise, &c.goal(test).other)
		}
	} else {
		commit := opCommit
		if pred.Name == atomSoftCut {
			commit = opSoftCommit
		}
		cond := &condition{goal: args[0], slot: c.slots, outer: c.within, soft: commit == opSoftCommit, negated: commit == opCommit && args[1] == term.Term(atomFail)}
		otherwise = append(otherwise, &c.emit(&instruction{op: opTry, opens: cond}).other)
		c.slots, c.within = c.slots+1, cond
		c.body(args[0])
		c.emit(&instruction{op: commit})
		c.within = cond.outer
	}
	c.body(args[1])
	return otherwise
}

// tests returns the goals of a condition if none can bind, so that it needs no choice point.
func (c *compiler) tests(cond term.Term) []term.Term {
	goals := term.Conjuncts(cond)
	for _, goal := range goals {
		pred, _, _ := term.Callable(goal)
		if p := c.known[pred]; p == nil || !p.bindsNothing {
			return nil
		}
	}
	return goals
}
