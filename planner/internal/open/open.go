// Package open makes a search space of theories themselves, for a problem whose tree cannot be closed.
//
// Demo gives the moves and Replace the successors, so the tree grows on demand.
// Equal theories are equal handles, and a state of the search is just the number of one.
package open

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/term"
)

// A Tree is the [search.Space] of a problem's theories.
type Tree struct {
	problem    *step.Generator
	ctx        context.Context
	makesTerms bool
	rounds     int // the most that reactions may take

	theories []meta.Theory
	numbers  map[meta.Theory]uint64
	steps    term.Index
	texts    step.TextSize
	work     int64
}

// NewTree returns a space whose methods heed a context.
func NewTree(ctx context.Context, g *step.Generator) (*Tree, error) {
	t := &Tree{problem: g, ctx: ctx, makesTerms: g.MakesTerms(), rounds: step.MaxRounds, numbers: map[meta.Theory]uint64{}}
	start, err := g.Start.Add(g.Rules()...)
	t.number(start)
	return t, err
}

func (t *Tree) number(state meta.Theory) uint64 {
	n, ok := t.numbers[state]
	if !ok {
		n = uint64(len(t.theories))
		t.numbers[state], t.theories = n, append(t.theories, state)
	}
	return n
}

// Steps returns the names of some moves.
func (t *Tree) Steps(moves []int32) (steps []term.Term) {
	for _, move := range moves {
		steps = append(steps, t.steps.Terms()[move])
	}
	return steps
}

// Start implements [search.Space].
func (t *Tree) Start() search.State { return search.State{0} }

// LeastCost implements [search.Space].
func (t *Tree) LeastCost() float64 { return t.problem.LeastCost() }

// Work implements [search.Space].
func (t *Tree) Work() int64 { return t.work }

// Bytes counts each theory with the answers that it keeps.
func (t *Tree) Bytes() int64 {
	const perTheory, perGoal, perStep = 700, 150, 150
	p := &t.problem.Problem
	goals := len(p.Actions) + len(p.Constraints) + len(p.Reactions) + len(t.problem.Goal)
	return int64(len(t.theories)*(perTheory+perGoal*goals)+t.steps.Len()*perStep) + t.texts.Bytes()
}

// Moves implements [search.Space].
func (t *Tree) Moves(s search.State, moves []search.Move) ([]search.Move, error) {
	for action := range t.problem.Problem.Actions {
		possible, err := t.problem.Possible(t.ctx, t.theories[s[0]], action)
		if err != nil {
			return moves, err
		}
		t.work += int64(2000 * (1 + len(possible)))
		for _, p := range possible {
			t.texts.Include(p.Step)
			moves = append(moves, search.Move{ID: t.steps.Intern(p.Step), Cost: p.Cost})
		}
	}
	return moves, nil
}

// Apply implements [search.Space].
func (t *Tree) Apply(s search.State, move int32, next search.State) error {
	t.work += int64(5000 + 2000*len(t.problem.Forbidden))
	before, known := t.theories[s[0]], len(t.theories)
	state, err := t.problem.Successor(t.ctx, before, t.steps.Terms()[move], t.rounds)
	if step.IsCycle(err) {
		return search.ErrNoState
	} else if errors.Is(err, step.ErrEndless) {
		t.rounds = step.FewRounds
		return search.ErrUnknown
	}
	next[0] = t.number(state)
	if len(t.theories) > known && t.makesTerms {
		_, come := before.Diff(state)
		t.texts.Include(come...)
	}
	return err
}

// Legal implements [search.Space].
func (t *Tree) Legal(s search.State) (bool, error) {
	i, err := t.problem.FirstBroken(t.ctx, t.theories[s[0]])
	return i < 0 && err == nil, err
}

// IsGoal implements [search.Space].
func (t *Tree) IsGoal(s search.State) (bool, error) {
	return t.problem.GoalTest()(t.ctx, t.theories[s[0]])
}

// GoalCount returns the evaluator that counts the parts of the goal that do not hold.
// It reports all the tree's work as its own, so a search that uses it is charged twice for that.
func (t *Tree) GoalCount() search.Evaluator { return goalCount{tree: t} }

type goalCount struct {
	search.Blind
	tree *Tree
}

func (g goalCount) Evaluate(n *search.Node) (search.Estimate, error) {
	t := g.tree
	unmet, err := t.problem.Unmet(t.ctx, t.theories[n.State[0]])
	t.work += int64(200 * len(t.problem.Goal))
	return search.Estimate{Distance: float64(len(unmet))}, err
}

func (g goalCount) Work() int64 { return g.tree.work }
