package eliminate

import (
	"math"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/internal/keys"
	"github.com/cairn/cairn/prover/term"
)

// This file is one bounded search. As in the paper's compiled code, a goal that is solved
// does not return, but calls on to the rest of the proof. To return is to backtrack.

type search struct {
	Strategy
	program
	meter *logic.Meter
	found func(Refutation) bool
	trail term.Trail

	goals     []*goal // the goals of the proof so far, in order, and then spare ones
	open      int     // how many of the goals are in use
	ancestors []*goal // for each predicate, the nearest ancestor of the current goal
	bound     int
	excess    int // the least by which the bound was too small

	caches
}

// A goal is a node of the proof tree.
type goal struct {
	pattern // its arguments are live terms
	number  backjump
	parent  *goal
	place   int // its index among the parent's subgoals
	depth   int
	outer   *goal // the nearest ancestor with the same predicate
	budget  int   // how many more subgoals the proof may have
	mark    term.Mark

	// A goal is solved in one of four ways: by a rule with its frame and subgoals, or by an ancestor, a sibling or a lemma.
	rule     *rule
	frame    term.Frame
	subgoals []*goal
	ancestor *goal // the goal unifies with this ancestor's complement
	sibling  *goal // this identical goal was solved earlier, beside the goal or one of its ancestors
	lemma    *logic.Clause

	// reach is the depth of the highest ancestor on which the solution rests.
	reach     int
	solutions int
	deadEnds  []deadEnd
}

// A backjump says how far to backtrack: past the choices of the goal with this number, and of all later ones.
type backjump int

const (
	backtrack backjump = math.MaxInt
	stop      backjump = -1
)

// maxGoals bounds the size of a proof, and so of the stack.
const maxGoals = 100_000

// level searches under one bound, and reports whether it came to the end.
func (s *search) level(starts []*logic.Clause, bound int) bool {
	s.bound, s.excess = bound, math.MaxInt
	s.cachesGoals = s.Caching && s.horn && !slices.ContainsFunc(starts, func(c *logic.Clause) bool { return c.Positives() > 0 })
	for _, start := range starts {
		root := &goal{rule: s.contrapositive(start, -1, s.Strategy)}
		root.frame, root.subgoals = make(term.Frame, root.rule.slots), make([]*goal, len(root.rule.body))
		if s.solve(root, 0, bound) == stop {
			return false
		}
	}
	return true
}

// solve proves a goal's subgoals from a given one on, and then the rest of the proof.
func (s *search) solve(parent *goal, place, budget int) backjump {
	if place == len(parent.subgoals) {
		return s.leave(parent, budget)
	}
	if s.open == len(s.goals) {
		s.goals = append(s.goals, &goal{number: backjump(s.open)})
	}
	g, p := s.goals[s.open], &parent.rule.body[place]
	if !s.meter.Spend(1+len(s.rules[p.predicate])/4) || s.open == maxGoals {
		return stop
	}
	g.predicate, g.name, g.args = p.predicate, p.name, resize(g.args, len(p.args))
	s.trail.BuildAll(p.args, parent.frame, g.args)
	g.parent, g.place, g.depth, g.outer = parent, place, parent.depth+1, s.ancestors[p.predicate]
	g.budget, g.mark, g.solutions, g.deadEnds = budget, s.trail.Mark(), 0, g.deadEnds[:0]
	g.rule, g.ancestor, g.sibling, g.lemma = nil, nil, nil, nil
	parent.subgoals[place] = g

	s.open++
	r := s.attempt(g)
	s.open--
	s.trail.Undo(g.mark)
	if r == g.number {
		return backtrack
	}
	return r
}

func resize[T any](items []T, n int) []T { return slices.Grow(items[:0], n)[:n] }

// attempt tries every way to solve a goal.
func (s *search) attempt(g *goal) backjump {
	if s.tooLarge(g) || s.repeats(g) {
		return backtrack
	}
	for a := s.ancestors[g.predicate.complement()]; a != nil; a = a.outer {
		if g.identical(a) {
			g.ancestor, g.reach = a, a.depth
			return s.commit(g)
		}
	}
	if s.Lemmas || s.cachesGoals {
		return s.solveCached(g)
	}
	return s.infer(g)
}

// tooLarge reports whether a goal is too large for this level. The limit grows with the bound, so no proof is lost.
func (s *search) tooLarge(g *goal) bool {
	const few, perLevel = 8, 32
	if s.open <= few {
		return false
	}
	limit := 2*s.largest + perLevel*(s.bound+1)
	size := logic.Size(g.args, limit)
	s.meter.Spend(size / 8)
	if size > limit {
		s.excess = 1
	}
	return size > limit
}

func (g *goal) identical(other *goal) bool {
	return slices.EqualFunc(g.args, other.args, term.Equal)
}

// repeats reports whether a goal is identical to an ancestor, in which case a shorter proof does without it.
func (s *search) repeats(g *goal) bool {
	for a := g.outer; a != nil; a = a.outer {
		if g.identical(a) {
			s.pruned = min(s.pruned, a.depth)
			return true
		}
	}
	return false
}

// commit goes on from a goal that one inference solved in the most general way, and cuts its other solutions.
func (s *search) commit(g *goal) backjump {
	s.meter.Inferences++
	g.solutions++
	return min(s.solve(g.parent, g.place+1, g.budget), g.number)
}

// infer tries reduction, and then extension.
func (s *search) infer(g *goal) backjump {
	for a := s.ancestors[g.predicate.complement()]; a != nil; a = a.outer {
		if s.trail.MatchAll(a.args, nil, g.args) {
			s.meter.Inferences++
			g.ancestor, g.reach = a, a.depth
			if r := s.proceed(g, g.budget); r != backtrack {
				return r
			}
		}
		s.trail.Undo(g.mark)
	}
	g.ancestor = nil
	if g.predicate == s.unequal {
		if r := s.extendDistinct(g); r != backtrack {
			return r
		}
	}
	k := keys.Of(g.args)
	for _, rule := range s.rules[g.predicate] {
		if k.Clash(rule.keys) {
			continue
		}
		if r := s.extend(g, rule); r != backtrack {
			return r
		}
	}
	return backtrack
}

func (s *search) extend(g *goal, rule *rule) backjump {
	excess, budget := s.excessOf(g, rule)
	if excess >= s.excess {
		return backtrack // it is too dear, and would not even lower the next bound
	}
	g.rule, g.frame = rule, resize(g.frame, rule.slots)
	clear(g.frame)
	r := backtrack
	switch {
	case !s.trail.MatchAll(rule.head.args, g.frame, g.args):
	case excess > 0:
		s.excess = excess
	case len(rule.body) == 0:
		s.meter.Inferences++
		g.reach, g.subgoals = g.depth, g.subgoals[:0]
		r = s.proceed(g, budget)
	case !s.Regular || !s.repeats(g):
		s.meter.Inferences++
		g.subgoals, s.ancestors[g.predicate] = resize(g.subgoals, len(rule.body)), g
		r = s.solve(g, 0, budget)
		s.ancestors[g.predicate] = g.outer
	}
	s.trail.Undo(g.mark)
	return r
}

// excessOf returns by how much a rule would exceed the bound, and the budget that it would leave.
func (s *search) excessOf(g *goal, rule *rule) (excess, budget int) {
	if s.ByDepth && rule.cost > 0 {
		return g.depth - s.bound, g.budget
	}
	budget = g.budget - rule.cost
	excess = -budget
	if s.Estimates && excess < s.excess {
		for i := range rule.body {
			if p := rule.body[i].predicate; s.ancestors[p.complement()] == nil && p.complement() != g.predicate {
				excess += s.least[p]
			}
		}
	}
	return excess, budget
}

// leave goes on from a goal whose subgoals are all solved.
func (s *search) leave(g *goal, budget int) backjump {
	if g.parent == nil {
		if s.found(Refutation{s.justify(g), len(g.subgoals), s.open - len(g.subgoals)}) {
			return backtrack
		}
		return stop
	}
	g.reach = g.depth
	for _, subgoal := range g.subgoals {
		g.reach = min(g.reach, subgoal.reach)
	}
	s.ancestors[g.predicate] = g.outer
	r := s.proceed(g, budget)
	s.ancestors[g.predicate] = g
	return r
}

// proceed goes on from a solution of a goal, and cuts if no other solution could do better.
func (s *search) proceed(g *goal, budget int) backjump {
	g.solutions++
	inOneStep := g.rule == nil || len(g.subgoals) == 0
	if (inOneStep || s.ConditionalCut) && !s.trail.Changed(g.mark) {
		if s.Lemmas && !inOneStep {
			s.learn(g)
		}
		return min(s.solve(g.parent, g.place+1, g.budget), g.number)
	}
	switch {
	case !inOneStep && s.tooLarge(g), s.Regular && s.repeats(g):
		return backtrack
	case s.Committed:
		return min(s.solve(g.parent, g.place+1, budget), g.number)
	case s.Caching && g.budget >= worthCaching:
		return s.proceedOnce(g, budget)
	}
	return s.solve(g.parent, g.place+1, budget)
}
