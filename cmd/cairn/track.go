package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/protocol"
	"github.com/cairn/cairn/worlds/words"
)

func (r *run) trackCommand() *cli.Command {
	return &cli.Command{
		Name:      "track",
		ArgsUsage: "SCENARIO",
		Usage:     "follow a changing world, one JSON request a line",
		Description: "Reads requests from standard input, and writes events and replies to standard output.\n" +
			"An op is " + words.Series(protocol.Ops(), "or") + ".\n" +
			"With --journal nats://HOST:PORT/WORLD, trackers on many machines share one world.",
		UsageText: `echo '{"op": "query", "goal": "clear(X)"}' | cairn track sussman` + "\ncairn track errand --journal errand.journal",
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "journal", Usage: "keep every change in this `FILE` or at a nats:// URL, and resume from it"},
			&cli.StringFlag{Name: "carry-over", Usage: "take a journal whose world has this `HASH` for one of this scenario"},
			&cli.StringFlag{Name: "history", Usage: "keep `N` past versions in memory", Value: fmt.Sprint(tracker.DefaultHistory), DefaultText: "1000"},
			&cli.StringFlag{Name: "timeout", Usage: "give up on a request after this `TIME`", Value: "10s", DefaultText: "10s"},
			&cli.StringFlag{Name: "memory", Usage: "refuse a request rather than let the process grow past this `SIZE`, such as 4GiB"},
		}, natsFlags()...),
		Action: func(c *cli.Context) (err error) {
			r.usage, r.format = usage(c.Command), formatJSON
			r.outcome, err = r.track(c.Context, c)
			if errors.Is(context.Cause(c.Context), errInterrupted) {
				r.outcome, err = unknown, nil
			}
			return err
		},
	}
}

// track opens a tracker, and serves the protocol. --memory ends the run if the scenario
// and the journal do not fit. After that it ends only a request, as --timeout does.
func (r *run) track(ctx context.Context, c *cli.Context) (outcome, error) {
	if c.Args().First() == "-" {
		return badInput, usageError("put the scenario in a file", "standard input is for the requests")
	}
	history := tracker.DefaultHistory
	if err := cmp.Or(readNumber(c, "history", &history, 0, math.MaxInt), r.limits.read(c)); err != nil {
		return badInput, err
	}
	const trees = 3 // for changes, questions and plans
	r.budget = r.memory / 2 / trees
	opening, stop := r.withMemory(ctx)
	defer stop(nil)
	release := r.enforce(opening)
	defer release()

	t, err := r.task(opening, c.Args().Slice())
	if err != nil {
		return r.unopened(opening, err)
	}
	journal, name, err := r.openJournal(opening, c)
	if err != nil {
		return r.unopened(opening, err)
	} else if journal != nil {
		defer journal.Close()
	}
	// The copies of a checkpoint that is being saved must fit in the room that is left for garbage.
	checkpointLimit := tracker.WithCheckpointLimit(int(min(r.memory/16, math.MaxInt32)))
	world, err := tracker.New(opening, t.Scenario,
		tracker.WithJournal(journal), tracker.WithHistory(history), tracker.WithCarryOver(c.String("carry-over")), checkpointLimit)
	if err != nil {
		return r.unopened(opening, journalError(name, err))
	}
	release()

	options := protocol.Options{Timeout: r.timeout, Warn: r.warnOnce}
	if r.memory > 0 {
		options.Memory = &protocol.MemoryLimit{Bytes: r.memory, MakeRoom: r.guard.MakeRoom, Full: r.guard.Full.Next, Err: r.errMemory}
	}
	return yes, protocol.NewSession(world, t.Scenario, options).Serve(ctx, r.stdin, r.out)
}

// unopened returns the outcome of an error that came before the first request.
func (r *run) unopened(opening context.Context, err error) (outcome, error) {
	if opening.Err() == nil && !errors.Is(err, r.errMemory) {
		return badInput, err
	}
	r.log.Line("Stopped: %s.", whyStopped(opening, err))
	return unknown, nil
}
