package eliminate

import (
	"math"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// This file keeps a search from doing the same work twice. A goal that was solved
// is a lemma: for good if it needed no ancestor, and otherwise while its ancestors last.
// A failure holds wherever the same goal comes up with no more budget, but
// only among Horn clauses, where no other ancestors could make a difference.
// Failures go by hashes alone, so a level that has relied on one does not count as exhausted.

type caches struct {
	lemmas      map[uint64]*logic.Clause // the lemma for each goal, by the goal's hash
	failures    map[uint64]int           // the greatest budget or depth with which each goal has failed, by its hash
	cachesGoals bool
	pruned      int // the depth of the highest ancestor that a goal was found to repeat
}

const (
	worthCaching = 2 // below this budget, to search again is quicker than to use the cache
	maxLemmas    = 50_000
	maxFailures  = 2_000_000
	maxDeadEnds  = 64 // this limit is for each goal
)

func (g *goal) hash() uint64 {
	var variables term.Numbering
	hash := term.Mix(0, uint64(g.predicate))
	for _, arg := range g.args {
		hash = logic.HashVariant(hash, arg, &variables)
	}
	return hash
}

// solveCached tries the lemmas and the cached failures before it searches for a goal's solutions.
func (s *search) solveCached(g *goal) backjump {
	hash := g.hash()
	s.meter.Spend(1)
	if s.Lemmas && (g.findSibling() || s.findLemma(g, hash)) {
		return s.commit(g)
	}
	allowance := g.budget
	if s.ByDepth {
		allowance = s.bound - g.depth + 1
	}
	if !s.cachesGoals || allowance < worthCaching {
		return s.infer(g)
	}
	if allowance <= s.failures[hash] {
		s.excess = 1 // with more it might succeed, so the search is not exhausted
		return backtrack
	}
	pruned := s.pruned
	s.pruned = math.MaxInt
	r := s.infer(g)
	if r == backtrack && g.solutions == 0 && s.pruned >= g.depth && len(s.failures) < maxFailures {
		s.failures[hash] = allowance
	}
	s.pruned = min(s.pruned, pruned)
	return r
}

// findSibling looks for an identical goal among the solved siblings of a goal and of its ancestors.
func (g *goal) findSibling() bool {
	for a := g; a.parent != nil; a = a.parent {
		for _, sibling := range a.parent.subgoals[:a.place] {
			if sibling.predicate == g.predicate && g.identical(sibling) {
				g.sibling, g.reach = sibling, g.depth
				if sibling.reach < sibling.depth {
					g.reach = sibling.reach
				}
				return true
			}
		}
	}
	return false
}

func (s *search) findLemma(g *goal, hash uint64) bool {
	lemma := s.lemmas[hash]
	if lemma == nil {
		return false
	}
	g.frame = resize(g.frame, logic.Slots(lemma.Literals))
	clear(g.frame)
	l := lemma.Literals[0]
	if p := s.pattern(l.Atom, l.Negative); p.predicate != g.predicate || !s.trail.MatchAll(p.args, g.frame, g.args) || s.trail.Changed(g.mark) {
		s.trail.Undo(g.mark) // the hashes were equal by chance
		return false
	}
	g.lemma, g.reach = lemma, g.depth
	return true
}

// learn keeps a goal that has just been solved, if it holds without its ancestors.
func (s *search) learn(g *goal) {
	if g.reach >= g.depth && len(s.lemmas) < maxLemmas {
		s.lemmas[g.hash()] = s.justify(g)
	}
}

// A deadEnd is a solution of a goal from which the rest of the proof failed.
type deadEnd struct {
	solution term.Term
	budget   int
}

// proceedOnce goes on from a solution, unless one as general and as cheap is a dead end.
func (s *search) proceedOnce(g *goal, budget int) backjump {
	solution := term.Freeze(term.New(g.name, g.args...))
	s.meter.Spend(2 + len(g.deadEnds)/2)
	var room [8]term.Term
	for _, end := range g.deadEnds {
		frame := resize(room[:], term.Slots(end.solution))
		clear(frame)
		if end.budget >= budget && s.trail.Match(end.solution, frame, solution) {
			return backtrack
		}
	}
	if g.reach >= g.depth && len(g.deadEnds) < maxDeadEnds { // a solution that used an ancestor may have bound more than the goal shows
		g.deadEnds = append(g.deadEnds, deadEnd{solution, budget})
	}
	return s.solve(g.parent, g.place+1, budget)
}
