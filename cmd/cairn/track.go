package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/words"
)

// This file is the loop of cairn track. It takes all the requests that have
// arrived, answers them in order, and flushes the replies before it waits for more.

func (r *run) trackCommand() *cli.Command {
	return &cli.Command{
		Name:      "track",
		ArgsUsage: "SCENARIO",
		Usage:     "follow a changing world, one JSON request a line",
		Description: "Reads requests from standard input, and writes events and replies to standard output.\n" +
			"An op is " + words.Series(opNames(), "or") + ".\n" +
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

// A tracking is one client's conversation with a tracker.
type tracking struct {
	*run
	task    task
	tracker *tracker.Tracker
	// life is the context of the whole conversation.
	life context.Context
	// batch is the most changes that are made durable together.
	batch int
	// The journal, if any, has a name that is safe to show, and may be shared with other trackers.
	journal string
	shared  bool

	present *tracker.State // the last whose events have been sent
	stale   bool           // it may be out of date

	watches   []watch
	lastWatch int
	monitor   *tracker.Monitor // nil unless a plan is being followed
	message   message

	warned  warned
	doubted map[term.Indicator]bool // the predicates that have been looked at for slips
}

func (r *run) track(ctx context.Context, c *cli.Context) (outcome, error) {
	s := &tracking{run: r, life: ctx, batch: 16, warned: warned{}, doubted: map[term.Indicator]bool{}}
	history, err := s.readFlags(c)
	if err != nil {
		return badInput, err
	}
	opening, opened := s.whileOpening(ctx)
	defer opened()
	if s.task, err = r.task(opening, c.Args().Slice()); err != nil {
		return s.unopened(opening, err)
	}
	for _, warning := range s.task.Warnings {
		s.warned.of(warning)
	}
	options := []tracker.Option{tracker.WithHistory(history), s.checkpointLimit(), tracker.WithCarryOver(c.String("carry-over"))}
	journal, name, err := s.openJournal(opening, c)
	if err != nil {
		return s.unopened(opening, err)
	} else if journal != nil {
		defer journal.Close()
		options, s.batch, s.journal = append(options, tracker.WithJournal(journal)), 1024, name
		_, s.shared = journal.(tracker.SharedJournal)
	}
	if s.tracker, err = tracker.New(opening, s.task.Scenario, options...); err != nil {
		return s.unopened(opening, journalError(name, err))
	}
	opened()
	s.present = s.tracker.Now()
	return yes, s.serve(ctx)
}

func (s *tracking) readFlags(c *cli.Context) (history int, err error) {
	if c.Args().First() == "-" {
		return 0, usageError("put the scenario in a file", "standard input is for the requests")
	}
	history = tracker.DefaultHistory
	if err := readNumber(c, "history", &history, 0, math.MaxInt); err != nil {
		return 0, err
	}
	err = s.limits.read(c)
	return history, err
}

func (s *tracking) serve(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	arrivals, news := make(chan arrival, 1), s.listen(ctx)
	go receive(ctx, s.stdin, arrivals)
	for {
		var a arrival
		select {
		case <-ctx.Done():
			return ctx.Err()
		case a = <-arrivals:
			s.answerAll(ctx, a.requests)
		case cause := <-news:
			if s.catchUp(ctx); cause != nil && ctx.Err() == nil {
				s.abandon(cause)
			}
		}
		switch {
		case s.out.Flush() != nil || errors.Is(a.err, io.EOF):
			return nil // the last flush reports a failure
		case a.err != nil:
			return fmt.Errorf("cannot read the requests: %w", a.err)
		}
	}
}

func (s *tracking) answerAll(ctx context.Context, requests []*request) {
	for len(requests) > 0 && ctx.Err() == nil {
		n := 0
		for n < len(requests) && requests[n].isChange() && !s.goesAlone(requests[n]) {
			n++
		}
		if n = max(n, 1); requests[0].isChange() {
			s.change(ctx, requests[:n])
		} else {
			s.answer(ctx, requests[0])
		}
		requests = requests[n:]
	}
}
