package main

import (
	"context"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/words"
)

func (r *run) planCommand() *cli.Command {
	return &cli.Command{
		Name:        "plan",
		ArgsUsage:   "SCENARIO | DOMAIN.pddl PROBLEM.pddl",
		Usage:       "find the steps that reach a goal",
		Description: "Finds a plan, and shows the start, the steps and the end state.",
		UsageText:   "cairn plan sussman\ncairn plan errand --optimal --timeout 30s --format json",
		Flags: append([]cli.Flag{
			switchFlag("optimal", "go on until the plan is proved the cheapest"),
			searchFlag(planner.Searches()...),
			htmlFlag(),
		}, workFlags(formatJSON, formatPDDL)...),
		Action: r.action(r.plan),
	}
}

func (r *run) plan(ctx context.Context, c *cli.Context) (outcome, error) {
	search, err := planner.ParseSearch(c.String("search"))
	if err != nil {
		return badInput, err
	}
	var result planner.Result
	t, err := r.task(ctx, c.Args().Slice())
	if err == nil {
		result, err = r.search(ctx, t, planner.Options{Search: search, Optimal: c.Bool("optimal"), Memory: r.memory})
	}
	if isLimit(ctx, err) {
		result.Status, result.Stopped = planner.Limit, err
	} else if err != nil {
		return badInput, err
	}
	if result.NotBlocks != nil {
		r.warn([]*syntax.Error{{Message: "the general search ran, since this is not a plain blocks world: " + result.NotBlocks.Error()}})
	}
	a := r.planResultOf(ctx, t, result)
	switch r.format {
	case formatJSON:
		_ = r.out.JSON(a.shown) // the last flush reports a failure
	case formatPDDL:
		r.printPlanFile(a)
	default:
		r.printPlan(ctx, a)
	}
	return a.outcome(), r.planPage(ctx, a)
}

func (r *run) search(ctx context.Context, t task, options planner.Options) (planner.Result, error) {
	if t.Goal.Term == nil {
		hint := "add one, as in goal: on(a, b)"
		if t.Dialect != nil {
			hint = "add one to the problem, as in (:goal (on a b))"
		} else if t.Story != nil {
			hint = `it has a story, which "cairn story" tells`
		}
		return planner.Result{}, syntax.Errorf(syntax.Pos{File: t.file}, "there is no goal to plan for").WithHint(hint)
	}
	if r.log.Terminal {
		stop := r.showProgress(&options)
		defer stop()
	}
	return await(ctx, searchGrace, func() (planner.Result, error) { return t.Plan(ctx, options) })
}

// A planResult is all that is known about the search for a plan.
type planResult struct {
	planner.Result
	task  task // without a Scenario if a limit was reached while it was being read
	shown report.Plan
}

func (r *run) planResultOf(ctx context.Context, t task, result planner.Result) planResult {
	a := planResult{Result: result, task: t, shown: t.PlanOf(result, time.Since(r.started))}
	if result.Stopped != nil {
		a.shown.Reason = whyStopped(ctx, result.Stopped)
	}
	return a
}

func (a planResult) outcome() outcome {
	return [...]outcome{planner.Solved: yes, planner.Unsolvable: no, planner.Limit: unknown}[a.Status]
}

func (r *run) printPlan(ctx context.Context, a planResult) {
	t := a.task
	if t.Scenario != nil {
		r.out.Say(screen.Bold, words.Printable(t.Name))
		r.out.Line("")
		r.printState(ctx, "Start:", t, t.Start)
	}
	if a.Plan != nil {
		r.out.Say(screen.Bold, "Plan:")
		r.printSteps(a)
		r.out.Line("")
		r.printState(ctx, "End:", t, a.End)
	}
	r.out.Say(a.outcome().style(), a.summary()...)
	r.printStats(a.shown.Stats)
}

func (r *run) printSteps(a planResult) {
	for i, step := range a.Plan {
		r.out.Line("%3d. %s", i+1, a.task.Say(step))
	}
	if a.Plan != nil && len(a.Plan) == 0 {
		r.out.Line("  (the goal holds already)")
	}
}

func (r *run) printState(ctx context.Context, heading string, t task, state meta.Theory) {
	lines, err := await(ctx, renderGrace, func() ([]string, error) { return t.picture(state), nil })
	if err != nil {
		lines = []string{"(left out: " + whyStopped(ctx, err) + ")"}
	}
	r.out.Section(heading, lines)
	r.out.Line("")
}

// printPlanFile prints a competition plan file, in which all but the steps is a comment.
func (r *run) printPlanFile(a planResult) {
	if a.Plan != nil {
		_ = pddl.WriteResult(r.out, a.task.Scenario, a.Result) // the last flush reports a failure
	}
	for _, line := range a.summary() {
		r.out.Line("; %s", line)
	}
	if r.stats {
		r.out.Line("; %s", a.shown.Stats)
	}
}

// summary says what was found, and claims no more than was proved.
func (a planResult) summary() (lines []string) {
	if a.Plan != nil {
		quality := "not proved optimal"
		if a.Optimal {
			quality = "optimal"
		}
		lines = append(lines, fmt.Sprintf("%s, cost %s, %s.", words.Count(len(a.Plan), "step"), worlds.FormatCost(a.Cost), quality))
	}
	switch {
	case a.Status == planner.Unsolvable:
		lines = append(lines, "There is no plan"+a.impossibility()+".")
	case a.Status == planner.Limit && a.LowerBound > 0:
		lines = append(lines, fmt.Sprintf("Stopped: %s. No plan costs less than %s.", a.shown.Reason, worlds.FormatCost(a.LowerBound)))
	case a.Status == planner.Limit:
		lines = append(lines, fmt.Sprintf("Stopped: %s.", a.shown.Reason))
	case a.shown.LowerBound != nil:
		lines = append(lines, fmt.Sprintf("No plan costs less than %s.", worlds.FormatCost(a.LowerBound)))
	}
	return lines
}

// impossibility says why there is no plan, if that is known.
func (a planResult) impossibility() string {
	var why string
	switch parts := words.Series(each(a.Because, a.task.Say), "and"); {
	case len(a.Because) == 1 || a.EachImpossible:
		why = ": nothing can make " + words.Series(each(a.Because, a.task.Say), "or") + " true"
	case len(a.Because) > 1:
		why = ": " + parts + " can never hold together"
	}
	if len(a.Constraints) > 0 {
		why += " without breaking " + words.Series(each(a.Constraints, words.Quoted), "or")
	}
	return why
}
