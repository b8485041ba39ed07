package heuristic

// Much of a relaxed plan is often a real one. Vidal's lookahead follows it
// as far as it goes, so one estimate can carry a search hundreds of steps.
//
// In each pass it takes the steps that are possible and spoil no other that is: load
// the truck before driving off. If all spoil another, it takes the one that spoils
// fewest. If none is possible, it looks for some other way to achieve what a step was
// for, such as driving there from where the truck is now.

import (
	"cmp"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

// LookaheadFF is [FF] with a lookahead. The steps of a relaxed plan then end up in the real one, so it prefers cheap operators.
type LookaheadFF struct {
	*FF
	task  *task.Task
	space *task.Space

	state, next search.State
	atoms       []uint64 // of state
	steps       []relaxedStep
	path        []search.Move
	demand      []int32 // by literal: how many of the possible steps need it
}

// A relaxedStep is a fact's node, and the action by which the relaxed plan achieves it.
type relaxedStep struct {
	node   node
	action action
}

// NewLookaheadFF returns the heuristic for use by the goroutine that has the space.
func NewLookaheadFF(g *Graph, space *task.Space) *LookaheadFF {
	t := space.Task()
	h := &LookaheadFF{FF: NewFF(g), task: t, space: space, next: slices.Clone(t.Start), demand: make([]int32, 2*len(t.Rules))}
	h.weighCosts()
	return h
}

// Lookahead implements [search.Evaluator].
func (h *LookaheadFF) Lookahead(s search.State) []search.Move {
	h.state, h.steps, h.path = append(h.state[:0], s...), h.steps[:0], h.path[:0]
	h.atoms = h.space.Atoms(h.state)
	for _, n := range slices.Backward(h.agenda) {
		if a := h.achiever[n]; h.cost[n] > 0 && h.operator[a] != h.free() {
			h.steps = append(h.steps, relaxedStep{node: n, action: a})
		}
	}
	slices.SortStableFunc(h.steps, func(a, b relaxedStep) int { return cmp.Compare(h.cost[a.node], h.cost[b.node]) })
	for moving := true; moving; {
		moving = h.pass() || h.repair()
	}
	return h.path
}

// pass takes some of the steps that are possible, and reports whether there were any.
func (h *LookaheadFF) pass() bool {
	h.steps = slices.DeleteFunc(h.steps, h.done)
	h.work += int64(15 * len(h.steps))
	var possible []relaxedStep
	for _, e := range h.steps {
		if h.possible(e.action) && !slices.ContainsFunc(possible, func(o relaxedStep) bool { return h.operator[o.action] == h.operator[e.action] }) {
			possible = append(possible, e)
			h.count(e.action, +1)
		}
	}
	best, least, took := relaxedStep{}, unreached, false
	for _, e := range possible {
		h.count(e.action, -1)
		harm := h.harm(e.action)
		h.count(e.action, +1)
		if harm == 0 && !h.done(e) && h.possible(e.action) {
			h.take(e)
			took = true
		} else if harm < least {
			best, least = e, harm
		}
	}
	for _, e := range possible {
		h.count(e.action, -1)
	}
	if !took && len(possible) > 0 {
		h.take(best)
	}
	return len(possible) > 0
}

func (h *LookaheadFF) done(e relaxedStep) bool { return h.literalOf[e.node].In(h.state) }

func (h *LookaheadFF) possible(a action) bool {
	return h.task.Operators[h.operator[a]].If.Holds(h.atoms) && h.when[a].Holds(h.atoms)
}

func (h *LookaheadFF) count(a action, by int32) {
	for _, l := range h.task.Operators[h.operator[a]].If {
		h.demand[l] += by
	}
}

// harm counts the conditions of possible steps that an action would make false.
func (h *LookaheadFF) harm(a action) (harm int32) {
	e := &h.task.Operators[h.operator[a]].Effects[0]
	for _, atom := range e.Delete {
		harm += h.demand[atom.True()]
	}
	for _, atom := range e.Add {
		harm += h.demand[atom.False()]
	}
	return harm
}

// take takes a step. It is then dropped, even if reactions have undone it.
func (h *LookaheadFF) take(e relaxedStep) {
	op := h.operator[e.action]
	h.steps = slices.DeleteFunc(h.steps, func(other relaxedStep) bool { return other.node == e.node })
	h.work += int64(2*len(h.steps) + len(h.state))
	if h.space.Apply(h.state, op, h.next) == nil {
		h.state, h.next, h.path = h.next, h.state, append(h.path, search.Move{ID: op, Cost: h.costs[op]})
	}
	h.atoms = h.space.Atoms(h.state)
}

// repair finds the first step whose fact some possible action achieves, takes that action instead, and reports whether it did.
func (h *LookaheadFF) repair() bool {
	for _, e := range h.steps {
		best := action(-1)
		for _, a := range h.achievers.row(e.node) {
			h.work += 10
			if h.operator[a] != h.free() && h.possible(a) && (best < 0 || h.costs[h.operator[a]] < h.costs[h.operator[best]]) {
				best = a
			}
		}
		if best >= 0 {
			h.take(relaxedStep{node: e.node, action: best})
			return true
		}
	}
	return false
}
