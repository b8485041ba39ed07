package planner

import (
	"context"
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/term"
)

// An openTree grows on demand. It is the [search.Space] of theories themselves: Demo
// gives the moves and Replace the successors. Equal theories are equal handles, so a
// state is just the number of one.
type openTree struct {
	*Stepper
	ctx        context.Context
	makesTerms bool
	rounds     int // the most that reactions may take

	theories []meta.Theory
	numbers  map[meta.Theory]uint64
	steps    term.Index
	texts    ledger
	work     int64
}

func (r *run) open(ctx context.Context) (*openTree, error) {
	t := &openTree{Stepper: r.Stepper, ctx: ctx, rounds: task.MostRounds, makesTerms: r.computes(), numbers: map[meta.Theory]uint64{}}
	posed, err := r.start.Add(r.canRules(nil)...)
	t.number(posed)
	return t, err
}

func (t *openTree) number(state meta.Theory) uint64 {
	n, ok := t.numbers[state]
	if !ok {
		n = uint64(len(t.theories))
		t.numbers[state], t.theories = n, append(t.theories, state)
	}
	return n
}

func (t *openTree) Work() int64         { return t.work }
func (t *openTree) Start() search.State { return search.State{0} }
func (t *openTree) LeastCost() float64  { return t.leastCost() }

// Bytes counts each theory with the answers that it keeps.
func (t *openTree) Bytes() int64 {
	const perTheory, perGoal, perStep = 700, 150, 150
	goals := len(t.actions) + len(t.constraints) + len(t.reactions) + len(t.goal)
	return int64(len(t.theories)*(perTheory+perGoal*goals)+t.steps.Len()*perStep) + t.texts.bytes()
}

func (t *openTree) Moves(s search.State, moves []search.Move) ([]search.Move, error) {
	for i := range t.actions {
		possible, err := t.possibilities(t.ctx, t.theories[s[0]], i)
		if err != nil {
			return moves, err
		}
		t.work += int64(2000 * (1 + len(possible)))
		for _, p := range possible {
			t.texts.enter(p.step)
			moves = append(moves, search.Move{ID: t.steps.Intern(p.step), Cost: p.cost})
		}
	}
	return moves, nil
}

func (t *openTree) Apply(s search.State, move int32, next search.State) error {
	t.work += int64(5000 + 2000*len(t.constraints))
	a, b, err := t.lookUp(t.step(move))
	if err != nil {
		return err
	}
	before := t.theories[s[0]]
	state, err := t.successor(t.ctx, before, a, b, t.rounds)
	if isCycle(err) {
		return search.ErrImpasse
	} else if errors.Is(err, errEndless) {
		t.rounds = task.FewRounds
		return search.ErrUnknown
	}
	known := len(t.theories)
	if next[0] = t.number(state); len(t.theories) > known && t.makesTerms {
		_, come := before.Diff(state)
		t.texts.enter(come...)
	}
	return err
}

func (t *openTree) Legal(s search.State) (bool, error) {
	i, err := t.firstBroken(t.ctx, t.theories[s[0]])
	return i < 0 && err == nil, err
}

func (t *openTree) IsGoal(s search.State) (bool, error) {
	return t.GoalTest()(t.ctx, t.theories[s[0]])
}

// Estimate counts the parts of the goal that do not hold.
func (t *openTree) Estimate(s search.State) (float64, error) {
	unmet, err := t.unmet(t.ctx, t.theories[s[0]])
	t.work += int64(200 * len(t.goal))
	return float64(len(unmet)), err
}

// satisfice takes turns with breadth-first search, since there may be no end to the states that look best.
func (t *openTree) satisfice(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	return search.Greedy(ctx, t, []search.Heuristic{t, search.Blind{}}, limits)
}

func (t *openTree) optimise(ctx context.Context, _ bool, toBeat *search.Plan, limits search.Limits) (search.Outcome, error) {
	return search.Cheapest(ctx, t, nil, toBeat, limits)
}

func (t *openTree) size() int { return len(t.goal) }

func (t *openTree) step(move int32) term.Term { return t.steps.Terms()[move] }
