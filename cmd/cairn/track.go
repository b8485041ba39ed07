package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/words"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/tracker"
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
	options := []tracker.Option{tracker.WithHistory(history)}
	journal, name, err := s.openJournal(ctx, c)
	if err != nil {
		return s.unopened(opening, err)
	} else if journal != nil {
		defer journal.Close()
		options, s.batch, s.journal = append(options, tracker.WithJournal(journal)), 1024, name
		_, s.shared = journal.(tracker.SharedJournal)
	}
	if s.tracker, err = tracker.New(opening, s.task.Scenario, options...); err != nil {
		return s.unopened(opening, syntax.Errorf(syntax.Pos{File: name}, "%w", err))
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

// An arrival is the requests that could be read without waiting, and any error that followed them.
type arrival struct {
	requests []*request
	err      error
}

// maxLine is the length of the longest request.
const maxLine = 64 << 20

func receive(ctx context.Context, stdin io.Reader, arrivals chan<- arrival) {
	in := bufio.NewReaderSize(stdin, 1<<18)
	for a := (arrival{}); a.err == nil; {
		a.requests = nil
		for more := true; more; {
			var line []byte
			line, a.err = readLine(in)
			if len(line) > maxLine {
				a.requests = append(a.requests, &request{fault: fmt.Errorf("the line is longer than %d MiB", maxLine>>20)})
			} else if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(line) > 0 {
				a.requests = append(a.requests, parseRequest(line))
			}
			waiting, _ := in.Peek(in.Buffered()) // it cannot fail
			more = a.err == nil && bytes.IndexByte(waiting, '\n') >= 0
		}
		select {
		case arrivals <- a:
		case <-ctx.Done():
			return
		}
	}
}

// readLine returns a line that is valid until the next read. Of one that is too long it keeps only enough to tell.
func readLine(in *bufio.Reader) (line []byte, err error) {
	for {
		part, err := in.ReadSlice('\n')
		full := errors.Is(err, bufio.ErrBufferFull)
		if line == nil && !full {
			return part, err
		}
		if len(line) <= maxLine {
			line = append(line, part...)
		}
		if !full {
			return line, err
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
