package solve

// The general searches know nothing of any one world. They run on the closed tree
// where that can be had, and on the open tree otherwise.

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/explain"
	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/heuristic"
	"github.com/cairn/cairn/planner/internal/open"
	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

type treeKind uint8

const (
	closedTree treeKind = iota + 1 // covers every reachable state, so a search on it resolves nothing
	openTree                       // grows on demand
)

// A tree is the states of a problem, with what the searches on them share.
type tree struct {
	kind  treeKind
	space search.Space // the same value as the field flat or open, whichever is set
	steps func(moves []int32) []term.Term
	size  int // measures the work of evaluating one state
	best  *search.Plan

	open      *open.Tree
	flat      *task.Space
	relaxed   *heuristic.Graph
	landmarks func() *heuristic.Landmarks
}

// searchTrees runs the phases in order, until one does not give up.
func (r *run) searchTrees(ctx context.Context) (err error) {
	for _, phase := range phases(r.Memory, r.problem.MakesTerms()) {
		if phase.on == closedTree {
			err = r.searchClosed(ctx, phase)
		} else {
			err = r.searchOpen(ctx, phase)
		}
		gaveUp := errors.Is(err, meta.ErrOpen) || phase.work > 0 && (errors.Is(err, search.ErrEffort) || errors.Is(err, meta.ErrLimit))
		if !gaveUp {
			break
		}
	}
	return err
}

func (r *run) searchClosed(ctx context.Context, phase phase) error {
	flat, err := r.stages.Ground(ctx, r.problem, ground.Limits{Nodes: phase.nodes, Text: r.Memory / 4, Watch: func() { r.report(nil) }})
	if err != nil {
		return err
	}
	t := &tree{kind: closedTree, steps: flat.Steps}
	var other sync.WaitGroup
	other.Go(func() { t.flat = task.NewSpace(ctx, flat) })
	t.relaxed = heuristic.NewGraph(flat)
	other.Wait()
	if err := ctx.Err(); err != nil {
		return err
	}
	if reason, refuted := explain.Refute(ctx, r.problem.Stepper, flat, t.relaxed); refuted {
		r.result.Reason = reason
		return nil
	}
	t.space, t.size = t.flat, t.relaxed.Size()
	t.landmarks = sync.OnceValue(func() *heuristic.Landmarks { return heuristic.FindLandmarks(t.relaxed, flat.Start) })
	return r.searchTree(ctx, t, phase)
}

func (r *run) searchOpen(ctx context.Context, phase phase) error {
	space, err := open.NewTree(ctx, r.problem)
	if err != nil {
		return err
	}
	return r.searchTree(ctx, &tree{kind: openTree, space: space, open: space, steps: space.Steps, size: len(r.problem.Goal)}, phase)
}

// searchTree looks for some plan and then for the cheapest, as far as the policy has rows for each.
func (r *run) searchTree(ctx context.Context, t *tree, phase phase) error {
	limits := search.Limits{Memory: searchMemory(r.Memory), Work: phase.work}
	if r.Watch != nil {
		limits.Watch = r.report
	}
	if members, _ := r.portfolio(t, anyPlan); members != nil {
		err := r.attempt(ctx, t, anyPlan, limits, members)
		if err != nil || t.best == nil || r.result.Optimal {
			return err
		}
	}
	members, brief := r.portfolio(t, cheapestPlan)
	if members == nil || brief && !worthABriefSearch(t.size, len(t.best.Moves)) {
		return nil
	}
	if brief {
		limits.Work = search.BriefEffort
	}
	err := r.attempt(ctx, t, cheapestPlan, limits, members)
	if brief && (meta.IsLimit(err) || errors.Is(err, search.ErrEffort)) {
		return nil
	}
	return err
}

// portfolio returns the searches that run on a tree for an aim, and whether they run only briefly.
func (r *run) portfolio(t *tree, aim aim) (members []search.Member, brief bool) {
	for _, row := range policy() {
		if effort := r.effort(row); row.aim == aim && row.on == t.kind && effort != never {
			find := func(ctx context.Context, limits search.Limits) (search.Outcome, error) {
				return row.search(t, ctx, limits)
			}
			members, brief = append(members, search.Member{Search: find, Share: row.share}), effort == briefly
		}
	}
	return members, brief
}

// attempt runs a portfolio, and takes note of all that it learns.
func (r *run) attempt(ctx context.Context, t *tree, aim aim, limits search.Limits, members []search.Member) error {
	stopCounting := r.countResolutions()
	outcome, err := search.Portfolio(ctx, limits, members...)
	stopCounting()
	if outcome.Plan != nil && aim == anyPlan && t.kind == closedTree {
		outcome.Plan = r.stages.Improve(ctx, t.flat, outcome.Plan, improvementWork(outcome.Work, limits.Memory))
	}
	r.result.Stats.include(&outcome)
	if r.result.NoState == nil {
		r.result.NoState = t.steps(outcome.NoState)
	}
	if outcome.Unknown != nil {
		r.unproved = fmt.Errorf("%w, after %s", step.ErrEndless, syntax.Writer{MaxBytes: 200}.Format(term.And(t.steps(outcome.Unknown.Moves)...)))
	} else if outcome.Rounded && outcome.Plan != nil {
		r.unproved = errRounded
	}
	if outcome.Plan != nil && outcome.Plan != t.best {
		t.best = outcome.Plan
		if err := r.offer(ctx, t.steps(t.best.Moves)); err != nil {
			return err
		}
	}
	r.bound(outcome.LowerBound)
	if errors.Is(err, search.ErrMemory) {
		return fmt.Errorf("%w: the search is out of memory", meta.ErrLimit)
	}
	return err
}
