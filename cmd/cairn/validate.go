package main

import (
	"context"
	"errors"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/report"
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

func (r *run) validate(ctx context.Context, c *cli.Context) (outcome, error) {
	args := c.Args().Slice()
	var verdict worlds.Verdict
	t, err := r.task(ctx, args[:len(args)-1])
	if err == nil {
		verdict, err = r.replay(ctx, t, args[len(args)-1])
	}
	if isLimit(ctx, err) {
		why := whyStopped(ctx, err)
		return unknown, r.printVerdict(t, report.Verdict{Status: "limit", Reason: why}, unknown, why)
	} else if err != nil {
		return badInput, err
	}
	found := no
	if verdict.Valid {
		found = yes
	}
	shown, summary := t.VerdictOf(verdict)
	return found, r.printVerdict(t, shown, found, summary)
}

// replay reads the plan that an argument stands for, and judges it.
func (r *run) replay(ctx context.Context, t task, arg string) (worlds.Verdict, error) {
	in, err := r.read(ctx, arg)
	if err != nil {
		return worlds.Verdict{}, err
	}
	verdict, err := await(ctx, searchGrace, func() (worlds.Verdict, error) { return t.ValidatePlan(ctx, in.name, strings.NewReader(in.text)) })
	if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.Pos.File == in.name && (in.extension == ".yaml" || worlds.LanguageOf("", in.text) == worlds.PDDL) {
		return verdict, usageError(r.usage, "%s is not a plan", in.name)
	}
	return verdict, err
}

func (r *run) printVerdict(t task, result report.Verdict, found outcome, summary string) error {
	if r.stats && t.Scenario != nil {
		result.Stats = new(r.workOf(t.Start.Stats()))
	}
	if r.format == formatJSON {
		return r.out.JSON(result)
	}
	if !strings.HasSuffix(summary, "?") {
		summary += "."
	}
	heading := [...]string{yes: "Valid:", no: "Invalid:", unknown: "Stopped:"}[found]
	r.out.Line("%s %s", r.out.Paint(found.style(), heading), summary)
	if result.Stats != nil {
		r.printStats(result.Stats)
	}
	return nil
}
