// Package advice plans without searching, by taking the steps that a problem's hints advise.
//
// Each step is one Replace. The tree keeps the answers of the hints current, so
// a choice costs what the last step changed, however large the state is.
package advice

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/replay"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// maxSteps is the number of steps, beyond a few for each part of the goal, after which advice counts as endless.
const maxSteps = 1 << 20

// A Path is where advice has led.
type Path struct {
	// Steps is nil if the advice was endless.
	Steps []term.Term
	// Verdict is Valid if the steps reach the goal. Each step was taken just as a replay takes
	// it, so this is the verdict of a replay, unless Suspect is set.
	replay.Verdict
	// Suspect is set if the facts goal(Fact), which only the hints are meant to see, could have made a difference to a step.
	Suspect bool
	// Tried counts the advised steps, whether or not they were taken.
	Tried int64
}

type follower struct {
	*step.Generator
	Path
	whens   []term.Term     // the condition of each hint, in order
	visited map[uint64]bool // by fingerprint, so that the states need not be held
}

var atomGoal = term.NewAtom("goal")

// Follow takes advised steps until the goal holds or no advice leads to a new state. It calls watch after each.
func Follow(ctx context.Context, g *step.Generator, watch func()) (Path, error) {
	f := follower{Generator: g, visited: map[uint64]bool{}}
	for _, hint := range g.Problem.Advice {
		f.whens = append(f.whens, term.And(g.Conjuncts(hint.When, nil)...))
	}
	var goals []term.Term
	for _, part := range g.Goal {
		if name, _, _ := term.Callable(part); term.IsGround(part) && name.Name != term.Not {
			goals = append(goals, term.New(atomGoal, part))
		}
	}
	goals = slices.DeleteFunc(goals, g.Start.Has)
	var err error
	f.End, err = g.Start.Add(goals...)
	if err == nil {
		err = f.follow(ctx, watch)
	}
	if err == nil {
		f.Suspect = g.Problem.MayCall(term.Indicator{Name: atomGoal, Arity: 1})
		f.End, err = f.End.Delete(goals...)
	}
	return f.Path, err
}

func (f *follower) follow(ctx context.Context, watch func()) (err error) {
	reached := f.GoalTest()
	for len(f.Steps) < maxSteps+8*len(f.Goal) {
		f.visited[f.End.Fingerprint()] = true
		f.Valid, err = reached(ctx, f.End)
		if f.Valid || err != nil {
			return err
		}
		if stepped, err := f.step(ctx); !stepped || err != nil {
			return err
		}
		watch()
	}
	f.Steps = nil
	return nil
}

// step takes the first advised step that is possible and leads somewhere new, and reports whether there was one.
func (f *follower) step(ctx context.Context) (bool, error) {
	for i, hint := range f.Problem.Advice {
		for want := 1; ; want *= 2 {
			answers, err := f.End.AskFirst(ctx, f.whens[i], want)
			if err != nil && !meta.IsLimit(err) {
				return false, syntax.Errorf(hint.Pos, "in this advice: %w", err)
			} else if err != nil {
				return false, err
			}
			for answer := range answers.All() {
				if taken, err := f.take(ctx, step.Instantiate(hint.Do, f.whens[i], answer)); taken || err != nil {
					return taken, err
				}
			}
			if answers.Complete() || want > maxSteps {
				break
			}
		}
	}
	return false, nil
}

func (f *follower) take(ctx context.Context, name term.Term) (bool, error) {
	if !term.IsGround(name) {
		return false, nil
	}
	f.Tried++
	next, cost, err := f.Apply(ctx, f.End, name)
	if _, refused := errors.AsType[*step.Refusal](err); refused || step.IsCycle(err) || errors.Is(err, step.ErrEndless) {
		return false, nil
	} else if err != nil || f.visited[next.Fingerprint()] {
		return false, err
	}
	f.End, f.Steps, f.Costs = next, append(f.Steps, name), append(f.Costs, cost)
	return true, nil
}
