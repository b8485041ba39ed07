package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/cmd/cairn/internal/words"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

func (r *run) validateCommand() *cli.Command {
	return &cli.Command{
		Name:      "validate",
		ArgsUsage: "SCENARIO PLAN | DOMAIN.pddl PROBLEM.pddl PLAN",
		Usage:     "check a plan, step by step",
		Description: "Replays a plan, and names the first step and condition that fail. PLAN has one step\n" +
			"a line, as move(c, a, table) or (move c a table), or is any output of cairn plan.",
		UsageText: "cairn plan sussman | cairn validate sussman -",
		Flags:     workFlags(formatJSON),
		Action:    r.action(r.validate),
	}
}

// validateJSON is the result of cairn validate --format json. At a limit it has no Valid.
type validateJSON struct {
	Valid      *bool    `json:"valid,omitzero"`
	Cost       *float64 `json:"cost,omitzero"`
	Step       int      `json:"step,omitzero"`
	Action     string   `json:"action,omitzero"`
	Constraint string   `json:"constraint,omitzero"`
	Because    []string `json:"because,omitzero"`
	Status     string   `json:"status,omitzero"`
	Reason     string   `json:"reason,omitzero"`
	Stats      *work    `json:"stats,omitzero"`
}

func (r *run) validate(ctx context.Context, c *cli.Context) (outcome, error) {
	args := c.Args().Slice()
	var verdict worlds.Verdict
	t, err := r.task(ctx, args[:len(args)-1])
	if err == nil {
		verdict, err = r.replay(ctx, t, args[len(args)-1])
	}
	steps := verdict.Steps
	switch {
	case isLimit(ctx, err):
		why := whyStopped(ctx, err)
		return unknown, r.printVerdict(t, validateJSON{Status: "limit", Reason: why}, r.out.Paint(screen.Yellow, "Stopped:")+" "+why+".")
	case err != nil:
		return badInput, err
	case verdict.Valid:
		text := fmt.Sprintf("%s %s, cost %s.", r.out.Paint(screen.Green, "Valid:"), words.Count(len(steps), "step"), worlds.FormatCost(verdict.Cost))
		return yes, r.printVerdict(t, validateJSON{Valid: new(true), Cost: &verdict.Cost}, text)
	}
	result := validateJSON{Valid: new(false), Step: verdict.Step, Constraint: verdict.Constraint, Because: t.all(verdict.Because)}
	text := fmt.Sprintf("after %s the goal is not reached: %s", words.Count(len(steps), "step"), t.unmet(verdict.Because))
	if verdict.Action != nil {
		refusal := &planner.Refusal{Step: verdict.Action, Unknown: verdict.Unknown, Constraint: verdict.Constraint, Because: verdict.Because}
		text = fmt.Sprintf("step %d, %s, %s", verdict.Step, t.say(verdict.Action), t.explain(refusal))
		if verdict.Reason != "" {
			text = fmt.Sprintf("step %d, %s, cannot be done: %s", verdict.Step, t.say(verdict.Action), verdict.Reason)
		}
		result.Action, result.Reason = t.Format(verdict.Action), verdict.Reason
		if verdict.Unknown {
			result.Reason = "there is no such action"
			text += "; " + t.suggestAction(verdict.Action)
		}
	}
	if !strings.HasSuffix(text, "?") {
		text += "."
	}
	return no, r.printVerdict(t, result, r.out.Paint(screen.Red, "Invalid:")+" "+text)
}

// replay reads the plan that an argument stands for, and judges it.
func (r *run) replay(ctx context.Context, t task, arg string) (worlds.Verdict, error) {
	in, err := r.read(ctx, arg)
	if err != nil {
		return worlds.Verdict{}, err
	}
	verdict, err := await(ctx, patience, func() (worlds.Verdict, error) { return t.ValidatePlan(ctx, in.name, strings.NewReader(in.text)) })
	if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.Pos.File == in.name && (in.extension == ".yaml" || pddlOpening.MatchString(in.text)) {
		return verdict, usageError(r.usage, "%s is not a plan", in.name)
	}
	return verdict, err
}

func (r *run) printVerdict(t task, result validateJSON, text string) error {
	if r.stats && t.Scenario != nil {
		result.Stats = new(r.workOf(t.Start.Stats()))
	}
	if r.format == formatJSON {
		return r.out.JSON(result)
	}
	r.out.Line("%s", text)
	if result.Stats != nil {
		r.printStats(result.Stats)
	}
	return nil
}
