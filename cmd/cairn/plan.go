package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/cmd/cairn/internal/words"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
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
	a := r.attemptOf(ctx, t, result)
	switch r.format {
	case formatJSON:
		_ = r.out.JSON(a.encode()) // the last flush reports a failure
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
		if t.notation == inPDDL {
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
	return await(ctx, patience, func() (planner.Result, error) { return t.Plan(ctx, options) })
}

// An attempt is all that is known about the search for a plan.
type attempt struct {
	planner.Result
	task    task // without a Scenario if a limit was reached while it was being read
	stopped string
	work    searchWork
}

func (r *run) attemptOf(ctx context.Context, t task, result planner.Result) attempt {
	a := attempt{Result: result, task: t, work: r.searchWorkOf(result.Stats)}
	if result.Stopped != nil {
		a.stopped = whyStopped(ctx, result.Stopped)
	}
	return a
}

func (a attempt) outcome() outcome {
	return [...]outcome{planner.Solved: yes, planner.Unsolvable: no, planner.Limit: unknown}[a.Status]
}

func (r *run) printPlan(ctx context.Context, a attempt) {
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
	r.printStats(a.work)
}

func (r *run) printSteps(a attempt) {
	for i, step := range a.Plan {
		r.out.Line("%3d. %s", i+1, a.task.say(step))
	}
	if a.Plan != nil && len(a.Plan) == 0 {
		r.out.Line("  (the goal holds already)")
	}
}

func (r *run) printState(ctx context.Context, heading string, t task, state meta.Theory) {
	lines, err := await(ctx, rendering, func() ([]string, error) { return t.picture(state), nil })
	if err != nil {
		lines = []string{"(left out: " + whyStopped(ctx, err) + ")"}
	}
	r.out.Section(heading, lines)
	r.out.Line("")
}

// printPlanFile prints a competition plan file, in which all but the steps is a comment.
func (r *run) printPlanFile(a attempt) {
	if a.Plan != nil {
		_ = pddl.WriteResult(r.out, a.task.Scenario, a.Result) // the last flush reports a failure
	}
	for _, line := range a.summary() {
		r.out.Line("; %s", line)
	}
	if r.stats {
		r.out.Line("; %s", a.work)
	}
}

// summary says what was found, and claims no more than was proved.
func (a attempt) summary() (lines []string) {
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
		lines = append(lines, fmt.Sprintf("Stopped: %s. No plan costs less than %s.", a.stopped, worlds.FormatCost(a.LowerBound)))
	case a.Status == planner.Limit:
		lines = append(lines, fmt.Sprintf("Stopped: %s.", a.stopped))
	case a.bounded():
		lines = append(lines, fmt.Sprintf("No plan costs less than %s.", worlds.FormatCost(a.LowerBound)))
	}
	return lines
}

// bounded reports whether a plan that is not proved optimal has a lower bound to show.
func (a attempt) bounded() bool { return !a.Optimal && a.LowerBound > 0 }

// impossibility says why there is no plan, if that is known.
func (a attempt) impossibility() string {
	var why string
	switch parts := words.Series(each(a.Because, a.task.say), "and"); {
	case len(a.Because) == 1 || a.EachImpossible:
		why = ": nothing can make " + words.Series(each(a.Because, a.task.say), "or") + " true"
	case len(a.Because) > 1:
		why = ": " + parts + " can never hold together"
	}
	if len(a.Constraints) > 0 {
		why += " without breaking " + words.Series(each(a.Constraints, words.Quoted), "or")
	}
	return why
}

// planJSON is the result of cairn plan --format json.
type planJSON struct {
	Status      string     `json:"status"`
	Plan        []string   `json:"plan"`
	Cost        *float64   `json:"cost,omitzero"` // only with a plan
	Optimal     bool       `json:"optimal"`
	LowerBound  *float64   `json:"lower_bound,omitzero"`
	Reason      string     `json:"reason,omitzero"`
	Because     []string   `json:"because,omitzero"`
	Constraints []string   `json:"constraints,omitzero"`
	Stats       searchWork `json:"stats"`
}

func (a attempt) encode() planJSON {
	result := planJSON{Status: a.Status.String(), Plan: a.task.all(a.Plan), Optimal: a.Optimal, Stats: a.work}
	if a.Plan != nil {
		result.Cost = &a.Cost
	}
	switch a.Status {
	case planner.Limit:
		result.LowerBound, result.Reason = &a.LowerBound, a.stopped
	case planner.Unsolvable:
		result.Because, result.Constraints = a.task.all(a.Because), append([]string{}, a.Constraints...)
	case planner.Solved:
		if a.bounded() {
			result.LowerBound = &a.LowerBound
		}
	}
	return result
}

// searchWork is what --stats shows of a search for a plan.
type searchWork struct {
	Expanded          int64 `json:"expanded"`
	Generated         int64 `json:"generated"`
	SearchResolutions int64 `json:"search_resolutions"`
	States            int64 `json:"states"`
	Bytes             int64 `json:"bytes"`
	work
}

func (r *run) searchWorkOf(s planner.Stats) searchWork {
	proving := r.workOf(meta.Stats{Resolutions: s.Resolutions, Nodes: s.Nodes})
	return searchWork{s.Expanded, s.Generated, s.SearchResolutions, s.States, s.Bytes, proving}
}

func (w searchWork) String() string {
	return strings.Join([]string{
		fmt.Sprint(w.Expanded, " expanded"), fmt.Sprint(w.Generated, " generated"),
		words.Count(w.SearchResolutions, "search resolution"), w.work.String(),
	}, ", ")
}
