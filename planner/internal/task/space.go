package task

import (
	"context"
	"math"
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
)

// A Space is the [search.Space] of a task. Its moves are indexes of operators.
// It holds scratch memory, so each goroutine needs its own.
type Space struct {
	task       *Task
	least      float64
	bytes      int64
	goal       Conjunction
	conditions *index
	operators  []packedOperator
	masks      []mask

	// Each question derives only the atoms that it needs.
	forMoves, forGoal, forConstraints *deriver
	// atoms is what forMoves derived from state, which is nil at first.
	state, atoms []uint64
	found        []int32
	work         int64

	reactor *reactor        // nil if there are no reactions
	ctx     context.Context // ends reactions that go on for long
}

type packedOperator struct {
	cost        float64
	from, to    int32 // its unconditional masks
	conditional []Effect
}

// A mask changes one word of a state.
type mask struct {
	word        int32
	delete, add uint64
}

// NewSpace prepares a task for one search at a time.
func NewSpace(ctx context.Context, t *Task) *Space {
	levels := t.levels()
	s := &Space{
		ctx:            ctx,
		task:           t,
		least:          math.MaxFloat64,
		bytes:          t.bytes(),
		goal:           slices.Concat(t.Goal...),
		forMoves:       newDeriver(t, levels, t.conditions()),
		forGoal:        newDeriver(t, levels, t.Goal),
		forConstraints: newDeriver(t, levels, t.violations()),
	}
	conditions := make([]Conjunction, len(t.Operators))
	s.operators, s.masks = make([]packedOperator, 0, len(t.Operators)), make([]mask, 0, 3*len(t.Operators))
	for i, op := range t.Operators {
		conditions[i], s.least = op.If, min(s.least, op.Cost)
		s.operators = append(s.operators, s.pack(op))
	}
	if len(t.Operators) == 0 {
		s.least = 0
	}
	s.conditions = newIndex(conditions, len(t.Rules))
	if len(t.Reactions) > 0 {
		s.reactor = newReactor(t, levels)
	}
	return s
}

// Clone returns a space that shares all but its scratch memory.
func (s *Space) Clone() *Space {
	c := *s
	c.conditions, c.reactor = s.conditions.clone(), s.reactor.clone()
	c.forMoves, c.forGoal, c.forConstraints = s.forMoves.clone(), s.forGoal.clone(), s.forConstraints.clone()
	c.state, c.atoms, c.found, c.work = nil, nil, nil, 0
	return &c
}

func (s *Space) pack(op Operator) packedOperator {
	packed := packedOperator{cost: op.Cost, from: int32(len(s.masks)), conditional: op.Effects}
	maskFor := func(a Atom) *mask {
		if len(s.masks) == int(packed.from) || s.masks[len(s.masks)-1].word != int32(a>>6) {
			s.masks = append(s.masks, mask{word: int32(a >> 6)})
		}
		return &s.masks[len(s.masks)-1]
	}
	if always := op.Effects[0]; len(always.When) == 0 {
		for _, a := range always.Delete {
			maskFor(a).delete |= a.bit()
		}
		for _, a := range always.Add {
			maskFor(a).add |= a.bit()
		}
		packed.conditional = op.Effects[1:]
	}
	packed.to = int32(len(s.masks))
	return packed
}

// bytes estimates the memory of a task with its space and heuristics.
func (t *Task) bytes() int64 {
	const perEffect, perRule = 400, 120
	var n int64
	for _, op := range t.Operators {
		n += perEffect * int64(len(op.Effects))
	}
	for _, rules := range t.Rules {
		n += perRule * int64(1+len(rules))
	}
	return n
}

// Task returns the task of the space.
func (s *Space) Task() *Task { return s.task }

// Start returns the task's first state.
func (s *Space) Start() search.State { return s.task.Start }

// LeastCost returns the cost of the cheapest operator.
func (s *Space) LeastCost() float64 { return s.least }

// Bytes estimates the memory of the task and its indexes.
func (s *Space) Bytes() int64 { return s.bytes }

// Work implements [search.Space].
func (s *Space) Work() int64 {
	return s.work + s.forMoves.work + s.forGoal.work + s.forConstraints.work
}

// Atoms returns a state's facts, with the derived atoms that operators test. They are valid until it is asked about another.
func (s *Space) Atoms(state search.State) []uint64 {
	if s.atoms == nil || !slices.Equal(s.state, state) {
		s.state = append(s.state[:0], state...)
		s.atoms = s.forMoves.derive(s.state)
	}
	return s.atoms
}

// Moves appends the operators whose conditions hold.
func (s *Space) Moves(state search.State, moves []search.Move) ([]search.Move, error) {
	s.found = s.conditions.match(s.Atoms(state), s.found[:0])
	s.work += s.conditions.lastWork()
	for _, op := range s.found {
		moves = append(moves, search.Move{ID: op, Cost: s.operators[op].cost})
	}
	return moves, nil
}

// Apply writes to next the state after an operator and the reactions.
func (s *Space) Apply(state search.State, move int32, next search.State) error {
	op := &s.operators[move]
	copy(next, state)
	for _, m := range s.masks[op.from:op.to] {
		next[m.word] = next[m.word]&^m.delete | m.add
	}
	if len(op.conditional) > 0 {
		s.applyConditional(state, op, next)
	}
	if s.reactor != nil {
		return s.reactor.settle(s.ctx, next)
	}
	return nil
}

// applyConditional applies the conditional effects. They can follow the others, because no effect deletes what is added unconditionally.
func (s *Space) applyConditional(state search.State, op *packedOperator, next search.State) {
	s.work += int64(5 * len(op.conditional))
	before, fired := s.Atoms(state), s.found[:0]
	for i, e := range op.conditional {
		if e.When.Holds(before) {
			fired = append(fired, int32(i))
			e.clear(next)
		}
	}
	for _, i := range fired {
		op.conditional[i].set(next)
	}
	s.found = fired
}

// Legal reports whether a state breaks no constraint.
func (s *Space) Legal(state search.State) (bool, error) {
	atoms := s.forConstraints.derive(state)
	for _, broken := range s.task.Constraints {
		if broken.In(atoms) {
			return false, nil
		}
	}
	return true, nil
}

// IsGoal reports whether the goal holds in a state.
func (s *Space) IsGoal(state search.State) (bool, error) {
	return s.goal.Holds(s.forGoal.derive(state)), nil
}
