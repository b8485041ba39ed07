package main

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/story"
)

func (r *run) storyCommand() *cli.Command {
	return &cli.Command{
		Name:      "story",
		ArgsUsage: "SCENARIO",
		Usage:     "follow every history that fits a story",
		Description: "Follows a scenario's story of events, observations and questions. Shows what each step\n" +
			"changed and what persisted, the reason for each answer, and the histories that survive.",
		UsageText: "cairn story yale\ncairn story stolen-car --format json",
		Flags:     append([]cli.Flag{htmlFlag()}, workFlags(formatJSON)...),
		Action:    r.action(r.story),
	}
}

// A storyResult is a story as it was told.
type storyResult struct {
	task // without a Scenario if a limit was reached while it was being read
	*story.Telling
	// stopped names the limit that cut it short, if one did.
	stopped string
}

func (r *run) story(ctx context.Context, c *cli.Context) (outcome, error) {
	var t storyResult
	var err error
	t.task, err = r.task(ctx, c.Args().Slice())
	if err == nil && t.Story == nil {
		hint := `see one with "cairn examples yale"`
		if t.Goal.Term != nil {
			hint = `it has a goal, which "cairn plan" reaches`
		}
		err = syntax.Errorf(syntax.Pos{File: t.file}, "there is no story to tell").WithHint(hint)
	} else if err == nil {
		t.Telling, err = await(ctx, searchGrace, func() (*story.Telling, error) { return t.Story.Tell(ctx) })
	}
	if isLimit(ctx, err) {
		t.stopped, err = whyStopped(ctx, err), nil
	} else if err != nil {
		return badInput, err
	}
	if t.Telling == nil {
		t.Telling = new(story.Telling)
	}
	r.warn(t.Warnings) // the telling's: those of the scenario came when it was read
	_, found := t.verdict()
	if r.format == formatJSON {
		err = r.out.JSON(r.encodeStory(t))
	} else {
		r.printStory(ctx, t)
	}
	return found, cmp.Or(r.storyPage(ctx, t), err)
}

// verdict says how the story came out. An expectation that has failed is a no, whatever stopped the rest.
func (t storyResult) verdict() (status string, found outcome) {
	switch {
	case t.Impossible:
		return "impossible", no
	case len(t.unexpected()) > 0:
		return "unexpected", no
	case t.stopped != "":
		return "limit", unknown
	}
	return "ok", yes
}

func (t storyResult) unexpected() []story.Told {
	return slices.DeleteFunc(slices.Clone(t.Lines), func(told story.Told) bool { return !told.Unexpected() })
}

// last returns the last line that was told, or the start.
func (t storyResult) last() story.Told {
	if len(t.Lines) == 0 {
		return t.Opening
	}
	return t.Lines[len(t.Lines)-1]
}

// storyJSON is the result of cairn story --format json. At a limit it has no States or Histories.
type storyJSON struct {
	Asks      []askJSON    `json:"asks"`
	States    *int         `json:"states,omitzero"`
	Histories *big.Int     `json:"histories,omitzero"`
	Status    string       `json:"status"`
	Step      *int         `json:"step,omitzero"`
	Line      int          `json:"line,omitzero"`
	Reason    string       `json:"reason,omitzero"`
	Stats     *report.Work `json:"stats,omitzero"`
}

type askJSON struct {
	Goal   string `json:"goal"`
	At     int    `json:"at"`
	Answer string `json:"answer"`
	// Expected is given only if it is not the answer.
	Expected string `json:"expected,omitzero"`
}

func (r *run) encodeStory(t storyResult) storyJSON {
	result, last := storyJSON{Asks: []askJSON{}, Reason: t.stopped}, t.last()
	result.Status, _ = t.verdict()
	for _, told := range t.Lines {
		if told.Kind != story.Ask {
			continue
		}
		ask := askJSON{Goal: t.goalOf(told), At: told.At, Answer: told.Answer.String()}
		if told.Unexpected() {
			ask.Expected = told.Expect.String()
		}
		result.Asks = append(result.Asks, ask)
	}
	if t.stopped == "" {
		result.States, result.Histories = &last.States, last.Histories
	}
	if t.Impossible {
		result.Step, result.Line, result.Reason = &last.Step, last.Pos.Line, t.deadEnd()
	}
	if r.stats && t.Scenario != nil {
		result.Stats = new(r.workOf(t.Start.Stats()))
	}
	return result
}
