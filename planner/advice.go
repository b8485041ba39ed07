package planner

// Advice plans without searching. The world says in clauses what to do, and each
// step is one Replace. The tree keeps the answers of those clauses current, so a
// choice costs what the last step changed, however large the state is.

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// mostAdvised is the number of steps, beyond a few for each part of the goal, after which advice counts as endless.
const mostAdvised = 1 << 20

// byAdvice follows the advice. If that ends short of the goal, a search goes on from
// there; and since advice may have led into a dead end, failing that from the start.
func (r *run) byAdvice(ctx context.Context) error {
	a := adviser{run: r, visited: map[uint64]bool{}}
	before := r.start.Stats().Resolutions
	arrived, err := a.follow(ctx)
	r.result.Stats.SearchResolutions += r.start.Stats().Resolutions - before
	if err == nil && !arrived && len(a.steps) > 0 {
		arrived, err = a.searchOn(ctx)
	}
	if err == nil && arrived {
		arrived, err = a.finish(ctx)
	}
	if err != nil || arrived && (!r.Optimal || r.result.Optimal) {
		return err
	}
	return r.general(ctx)
}

type adviser struct {
	*run
	whens    []term.Term // by hint
	goals    []term.Term // the facts goal(Fact) that only advice is to see
	state    meta.Theory
	steps    []term.Term
	cost     float64
	searched bool            // for the last of the steps
	visited  map[uint64]bool // by fingerprint, so that the states need not be held
}

// follow takes advised steps, and reports whether they reach the goal.
func (a *adviser) follow(ctx context.Context) (bool, error) {
	if err := a.prepare(); err != nil {
		return false, err
	}
	reached := a.GoalTest()
	for len(a.steps) < mostAdvised+8*len(a.goal) {
		a.visited[a.state.Fingerprint()] = true
		if arrived, err := reached(ctx, a.state); arrived || err != nil {
			return arrived, err
		}
		if stepped, err := a.step(ctx); !stepped || err != nil {
			return false, err
		}
		a.result.Stats.Expanded++
		a.report(nil)
	}
	a.steps = nil
	return false, nil
}

var atomGoal = term.NewAtom("goal")

func (a *adviser) prepare() (err error) {
	for _, h := range a.problem.Advice {
		a.whens = append(a.whens, term.And(a.modes.Order(h.When, nil, nil)...))
	}
	for _, part := range a.goal {
		if name, _, _ := term.Callable(part); term.IsGround(part) && name.Name != term.Not {
			a.goals = append(a.goals, term.New(atomGoal, part))
		}
	}
	a.goals = slices.DeleteFunc(a.goals, a.start.Has)
	a.state, err = a.start.Add(a.goals...)
	return err
}

// step takes the first advised step that is possible and leads somewhere new, and reports whether there was one.
func (a *adviser) step(ctx context.Context) (bool, error) {
	for i, h := range a.problem.Advice {
		for want := 1; ; want *= 2 {
			answers, err := a.state.AskFirst(ctx, a.whens[i], want)
			if err != nil && !meta.IsLimit(err) {
				return false, syntax.Errorf(h.Pos, "in this advice: %w", err)
			} else if err != nil {
				return false, err
			}
			for answer := range answers.All() {
				b, _ := match(a.whens[i], answer)
				if taken, err := a.take(ctx, b.fill(h.Do)); taken || err != nil {
					return taken, err
				}
			}
			if answers.Complete() || want > mostAdvised {
				break
			}
		}
	}
	return false, nil
}

func (a *adviser) take(ctx context.Context, step term.Term) (bool, error) {
	if !term.IsGround(step) {
		return false, nil
	}
	a.result.Stats.Generated++
	next, cost, err := a.Apply(ctx, a.state, step)
	if _, refused := errors.AsType[*Refusal](err); refused || isCycle(err) || errors.Is(err, errEndless) {
		return false, nil
	} else if err != nil || a.visited[next.Fingerprint()] {
		return false, err
	}
	a.state, a.steps, a.cost = next, append(a.steps, step), a.cost+cost
	return true, nil
}

// finish keeps the plan, if it is valid. Each advised step was taken just as a replay takes
// it, so a second pass is needed only if the facts goal(Fact) could have made a difference.
func (a *adviser) finish(ctx context.Context) (valid bool, err error) {
	verdict := Verdict{Valid: true, Cost: a.cost}
	if a.searched || a.problem.mayCall(term.Indicator{Name: atomGoal, Arity: 1}) {
		verdict, err = a.Validate(ctx, a.start, a.steps)
	} else {
		verdict.End, err = a.state.Delete(a.goals...)
	}
	if err == nil && verdict.Valid {
		a.keep(a.steps, verdict)
	}
	return verdict.Valid, err
}

// searchOn searches from where the advice ended, and reports whether that completes the plan.
func (a *adviser) searchOn(ctx context.Context) (bool, error) {
	from, err := a.state.Delete(a.goals...)
	if err != nil {
		return false, err
	}
	rest, err := a.Plan(ctx, from, Options{Search: Greedy, Memory: a.Memory, Progress: a.Progress})
	a.result.Stats.Expanded += rest.Stats.Expanded
	a.result.Stats.Generated += rest.Stats.Generated
	a.result.Stats.SearchResolutions += rest.Stats.SearchResolutions
	a.steps, a.searched = append(a.steps, rest.Plan...), true
	if err == nil || isCycle(err) {
		err = ctx.Err()
	}
	return rest.Plan != nil, err
}
