package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// This file compares two planners. They are treated alike: each is a command line,
// run alone in an empty folder and timed from start to exit, that leaves a plan file.

var planning = benchmark{
	command: "plan", index: "pddl/tasks.tsv", noun: "task", name: taskName, limit: 20 * time.Second,
	columns:      []string{"set", "domain", "task", "optimal", "best_known"},
	placeholders: []string{"{domain}", "{problem}", "{plan}"},
}

func planCommand() *cli.Command {
	return &cli.Command{
		Name:  "plan",
		Usage: "solve PDDL tasks with Cairn and a peer, and check every plan",
		Flags: append(planning.flags(),
			&cli.StringFlag{Name: "validator", Usage: "a command `LINE` like the peer's, which exits 0 if {plan} is valid"}),
		Action: planning.action(comparePlanners),
	}
}

func comparePlanners(c *cli.Context, r comparison) error {
	tasks, err := r.tasks()
	if err != nil {
		return err
	}
	board := newScoreboard(c.App.Writer, tasks, r.peer != "")
	for _, t := range tasks {
		h, err := r.run(c.Context, t)
		if err != nil {
			return errors.Join(fmt.Errorf("%s: %w", t.name, err), board.summarise())
		}
		board.add(h)
	}
	return board.summarise()
}

// A taskResult is one task, and how each planner fared.
type taskResult struct {
	task
	cairn, peer plannerResult
}

// A plannerResult is one planner's result on one task.
type plannerResult struct {
	process
	solved bool    // with a plan that passed every check
	cost   float64 // as replayed
	flaw   string  // why its plan did not pass
	report string  // all that it wrote, the plan file included
}

func (r comparison) run(ctx context.Context, t task) (h taskResult, err error) {
	h.task = t
	h.cairn, err = r.runPlanner(ctx, t, quote(r.cairn)+" plan {domain} {problem} --format pddl --stats "+r.flags+" > {plan}")
	if err == nil && r.peer != "" {
		h.peer, err = r.runPlanner(ctx, t, r.peer)
	}
	return h, err
}

// checkLimit is the time that a validator has for a plan.
const checkLimit = 5 * time.Minute

// runPlanner runs a planner, and checks its plan.
func (r comparison) runPlanner(ctx context.Context, t task, line string) (e plannerResult, err error) {
	folder, err := os.MkdirTemp(r.scratch, "run")
	if err != nil {
		return e, err
	}
	defer os.RemoveAll(folder)
	planFile := filepath.Join(folder, "plan")
	fill := strings.NewReplacer("{domain}", quote(t.domain), "{problem}", quote(t.problem), "{plan}", quote(planFile)).Replace
	e.process, err = shell(ctx, folder, fill(line), r.limit)
	if err != nil {
		return e, err
	}
	plan, missing := os.ReadFile(planFile)
	e.report = e.output + string(plan)
	if e.killed || e.exit != 0 || missing != nil {
		return e, nil
	}

	check, err := shell(ctx, folder, fill(quote(r.cairn)+" validate {domain} {problem} {plan} --format json"), checkLimit)
	var verdict struct {
		Valid bool
		Cost  float64
	}
	if json.Unmarshal([]byte(check.lastLine()), &verdict) != nil || !verdict.Valid {
		e.flaw = "cairn validate rejects the plan: " + check.lastLine()
	} else if r.validator != "" {
		check, err = shell(ctx, folder, fill(r.validator), checkLimit)
		if check.exit != 0 {
			e.flaw = "the validator rejects the plan: " + check.lastLine()
		}
	}
	e.solved, e.cost = e.flaw == "", verdict.Cost
	return e, err
}

// What Cairn and Fast Downward say of their searches.
var (
	claimedCost    = regexp.MustCompile(`(?m)^; \d+ steps?, cost (\S+), `)
	claimedOptimal = regexp.MustCompile(`(?m)^; .*, optimal\.$`)
	expandedStates = regexp.MustCompile(`(?m)(?:^; (\d+) expanded,|Expanded (\d+) state)`)
	searchSeconds  = regexp.MustCompile(`(?m)(?:^; .* ([\d.]+) s$|Search time: ([\d.]+)s)`)
)

// figure returns the number in the last match of a pattern, or NaN.
func (e plannerResult) figure(pattern *regexp.Regexp) float64 {
	if matches := pattern.FindAllStringSubmatch(e.report, -1); matches != nil {
		if x, err := strconv.ParseFloat(strings.Join(matches[len(matches)-1][1:], ""), 64); err == nil {
			return x
		}
	}
	return math.NaN()
}

// rate returns the states expanded in a second, or NaN if the search was too short to tell.
func (e plannerResult) rate() float64 {
	const shortest = 0.1
	if seconds := e.figure(searchSeconds); seconds >= shortest {
		return e.figure(expandedStates) / seconds
	}
	return math.NaN()
}

// Cairn's exit codes.
const (
	exitUnsolvable = 1
	exitBadInput   = 2
	exitLimit      = 3
)

// faults holds every claim to the table of tasks, and to the other planner's plan.
func (h taskResult) faults() (faults []string) {
	fault := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	cheapest := math.Inf(1)
	for _, cost := range []float64{h.optimal, h.bestKnown} {
		if cost < cheapest {
			cheapest = cost
		}
	}
	if h.peer.solved {
		cheapest = min(cheapest, h.peer.cost)
	}
	switch e := h.cairn; {
	case e.flaw != "":
		fault("Cairn: %s", e.flaw)
	case e.solved && e.figure(claimedCost) != e.cost:
		fault("Cairn claims cost %g for a plan that costs %g", e.figure(claimedCost), e.cost)
	case e.solved && e.cost < h.optimal:
		fault("Cairn's plan costs %g, which is below the listed optimum of %g", e.cost, h.optimal)
	case e.solved && e.cost > cheapest && claimedOptimal.MatchString(e.report):
		fault("Cairn claims that %g is optimal, but there is a plan of cost %g", e.cost, cheapest)
	case e.solved || e.killed || e.exit == exitLimit:
	case e.exit != exitUnsolvable:
		first, _, _ := strings.Cut(e.output, "\n")
		fault("Cairn exits with %d: %s", e.exit, first)
	case !math.IsInf(cheapest, 1):
		fault("Cairn claims that there is no plan, but there is one of cost %g", cheapest)
	}
	if h.peer.flaw != "" {
		fault("the peer: %s", h.peer.flaw)
	}
	return faults
}
