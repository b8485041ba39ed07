package tracker

import (
	"context"
	"iter"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// A State is an immutable snapshot of the world. It stays valid for as long as it is held.
type State struct {
	world    *world
	theory   meta.Theory
	version  int64
	step     term.Term // the action that made this version, if one did
	isWhatIf bool      // it came from After or Suppose, and is no version of the tracker
}

// Version counts the changes since the start. A what-if has the version of the state that it came from.
func (s *State) Version() int64 { return s.version }

// Theory returns the state's clauses, for all else that package meta can do with them.
// Goals that are asked of it directly take turns with the writer.
func (s *State) Theory() meta.Theory { return s.theory }

// reading returns a context in which goals are asked on the readers' search tree.
func (s *State) reading(ctx context.Context) context.Context { return s.world.reading.Enter(ctx) }

// Demo yields each answer of a goal once, in the standard order of terms, and then any error.
func (s *State) Demo(ctx context.Context, goal string, args ...any) iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		terms, err := termsOf(args)
		if err != nil {
			yield(Answer{}, err)
			return
		}
		goal, terms := s.world.foldText(goal, terms)
		for answer, err := range s.theory.Demo(s.reading(ctx), goal, terms...) {
			if !yield(s.answer(answer), err) {
				return
			}
		}
	}
}

func (s *State) answer(found meta.Answer) Answer {
	a := Answer{heading: &heading{operators: s.world.operators}}
	for _, b := range found.Bindings {
		a.heading.names, a.terms = append(a.heading.names, b.Name), append(a.terms, b.Value)
	}
	return a
}

// Holds reports whether a goal has an answer.
func (s *State) Holds(ctx context.Context, goal string, args ...any) (bool, error) {
	for _, err := range s.Demo(ctx, goal, args...) {
		return err == nil, err
	}
	return false, nil
}

// A Result is what [State.Query] found.
type Result struct {
	// Answers are true, and Undefined ones rest on a loop through negation.
	Answers, Undefined []Answer
	// Complete says that there are no others.
	Complete bool
}

// Query returns the answers of a goal all together: at most limit of them, if that is positive.
func (s *State) Query(ctx context.Context, limit int, goal string, args ...any) (Result, error) {
	sentence, err := s.world.parse(ctx, "goal", goal, args)
	if err != nil {
		return Result{}, err
	}
	found, err := s.theory.Query(s.reading(ctx), sentence, meta.QueryOptions{Limit: max(limit, 0)})
	if err != nil {
		return Result{}, err
	}
	result := Result{Complete: found.Complete}
	for _, answer := range found.Answers {
		result.Answers = append(result.Answers, s.answer(answer))
	}
	for _, answer := range found.Undefined {
		result.Undefined = append(result.Undefined, s.answer(answer))
	}
	return result, found.Stopped
}

// Why returns a proof of one answer of a goal or, if it has none, what stands in the way.
func (s *State) Why(ctx context.Context, goal string, args ...any) (*meta.Proof, []meta.Obstacle, error) {
	sentence, err := s.world.parse(ctx, "goal", goal, args)
	if err != nil {
		return nil, nil, err
	}
	return s.theory.Why(s.reading(ctx), sentence.Term)
}

// After is a what-if: the state that an action would lead to. If it could not be done the error is a [*Refusal].
func (s *State) After(ctx context.Context, action string, args ...any) (*State, error) {
	theory, _, err := s.world.do(s.reading(ctx), s.world.whatIfs, s.theory, action, args)
	if err != nil {
		return nil, err
	}
	return s.whatIf(theory), nil
}

// Suppose is a what-if: the state after some edits and their reactions. It may break constraints.
func (s *State) Suppose(ctx context.Context, edits ...Edit) (*State, error) {
	theory, _, _, err := s.world.edit(ctx, s.theory, edits)
	if err == nil {
		theory, err = s.world.whatIfs.React(s.reading(ctx), theory)
	}
	if err != nil {
		return nil, err
	}
	return s.whatIf(theory), nil
}

func (s *State) whatIf(theory meta.Theory) *State {
	return &State{world: s.world, theory: theory, version: s.version, isWhatIf: true}
}
