package story

// This file gives the reason for an answer. The proof of a goal in one state, or
// what stands in its way there, ends in facts that hold or are missing. Each of those
// is followed back along a history, for as long as it persisted, to the step that made it so.

import (
	"context"
	"math/big"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/term"
)

// A Case is the histories that give one answer to a goal.
type Case struct {
	// Answer is Unknown for those in which the goal is undefined.
	Answer    Answer
	Histories *big.Int
	// Grounds are what the answer rests on in the first of them. Only the first few are listed.
	Grounds []Ground
}

// maxGrounds is the most grounds that a case lists.
const maxGrounds = 6

// A Ground is a fact that holds or a goal that fails, and how that came about.
type Ground struct {
	Goal  term.Term
	Holds bool
	// Since is the step that made it so, and By has that step's actions. Step 0 is the start.
	Since int
	By    []term.Term
}

// makeCase returns the Case of some states that give the same answer to a goal.
func (t *teller) makeCase(ctx context.Context, states []*state, goal term.Term, answer Answer) (Case, error) {
	witness := states[0]
	histories, err := t.counter.through(ctx, t.graph, states)
	c := Case{Answer: answer, Histories: histories}
	if answer == Unknown || err != nil {
		return c, err
	}
	proof, obstacles, err := witness.theory.Why(ctx, goal)
	if err != nil {
		return c, err
	}
	if proof != nil {
		c.noteLeaves(proof)
	}
	for _, o := range obstacles {
		c.note(o.Goal, o.Kind == prover.Blocking)
	}
	for i := range c.Grounds {
		c.Grounds[i].trace(ctx, witness, &t.traced)
	}
	return c, ctx.Err()
}

// noteLeaves notes the leaves of a proof, from the left.
func (c *Case) noteLeaves(proof *meta.Proof) {
	met := map[*meta.Proof]bool{}
	for stack := []*meta.Proof{proof}; len(stack) > 0 && len(c.Grounds) < maxGrounds; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if met[p] {
			continue
		}
		met[p] = true
		switch p.Reason {
		case prover.Fact:
			c.note(p.Goal, true)
		case prover.Absent:
			_, negated, _ := term.Callable(p.Goal)
			c.note(term.And(negated...), false)
		default:
			for _, child := range slices.Backward(p.Children) {
				stack = append(stack, child)
			}
		}
	}
}

func (c *Case) note(goal term.Term, holds bool) {
	goal = term.Freeze(goal)
	if len(c.Grounds) < maxGrounds && !slices.ContainsFunc(c.Grounds, func(g Ground) bool { return term.Equal(g.Goal, goal) }) {
		c.Grounds = append(c.Grounds, Ground{Goal: goal, Holds: holds})
	}
}

// A groundKey is the number of a ground's goal among those that were traced, and whether that holds.
type groundKey struct {
	goal  int
	holds bool
}

// trace sets Since and By. The state keeps the result, so that a trace from a later one stops there.
func (g *Ground) trace(ctx context.Context, s *state, traced *term.Index) {
	key := groundKey{int(traced.Intern(g.Goal)), g.Holds}
	origin := g.origin(ctx, s, key)
	if origin != nil {
		g.Since, g.By = origin.to.step, origin.actions
	}
	if s.origins == nil {
		s.origins = map[groundKey]*edge{}
	}
	s.origins[key] = origin
}

// origin goes back along a history from a state, to the edge that made the ground hold or fail. It is nil for the start.
func (g *Ground) origin(ctx context.Context, s *state, key groundKey) *edge {
	for e := s.firstLiveEdge(); e != nil && ctx.Err() == nil; e = e.from.firstLiveEdge() {
		if origin, traced := e.to.origins[key]; traced {
			return origin
		}
		if e.from.theory == e.to.theory || g.Holds && e.from.theory.Has(g.Goal) {
			continue
		}
		if answer, err := evaluate(ctx, e.from.theory, g.Goal); err != nil || (answer == Yes) != g.Holds {
			return e
		}
	}
	return nil
}
