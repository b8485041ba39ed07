// Package explain says why a problem has no plan.
//
// [Refute] reads a reason off the task, before any search. [Cycle] looks for a fault in the reactions, afterwards.
package explain

import (
	"context"
	"errors"

	"github.com/cairn/cairn/planner/internal/heuristic"
	"github.com/cairn/cairn/planner/internal/open"
	"github.com/cairn/cairn/planner/internal/replay"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Reason is some parts of the goal that can never hold together.
type Reason struct {
	Parts []term.Term
	// Constraints names those that the parts would break, if that is why.
	Constraints []string
	// Each is set if no part can hold even by itself.
	Each bool
}

// Refute looks for a quick proof that a problem's task has no plan, given the task's relaxation.
func Refute(ctx context.Context, problem *step.Stepper, t *task.Task, relaxed *heuristic.Graph) (r Reason, refuted bool) {
	parts, constraints := heuristic.NewFF(relaxed).OutOfReach(t.Start), []int(nil)
	r.Each, refuted = parts != nil, true
	if !r.Each {
		parts, constraints, refuted = conflict(ctx, t)
	}
	for _, i := range parts {
		r.Parts = append(r.Parts, problem.Goal[i])
	}
	for _, i := range constraints {
		r.Constraints = append(r.Constraints, problem.Problem.Constraints[i].Name)
	}
	return r, refuted
}

// Cycle returns an error if some reachable step of a problem with no plan sets off a cycle of reactions, which may be why there is none.
// The path ends in such a step, if a search met one. Otherwise it is nil, and Cycle makes a brief search of its own.
func Cycle(ctx context.Context, g *step.Generator, path []term.Term, memory int64) error {
	if path == nil && len(g.Problem.Reactions) > 0 {
		if tree, err := open.NewTree(ctx, g); err == nil { // whatever stops this search, there is still no plan
			outcome, _ := search.AStar(ctx, tree, nil, nil, search.Limits{Memory: memory, Work: 2 * search.BriefEffort})
			path = tree.Steps(outcome.NoState)
		}
	}
	if path == nil {
		return nil
	}
	_, err := replay.Plan(ctx, g.Stepper, g.Start, path)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && step.IsCycle(err) {
		fault.Message += ", after " + syntax.Writer{MaxBytes: 200}.Format(term.And(path...))
	}
	return err
}
