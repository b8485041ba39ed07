package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/worlds/report"
)

// A run is one use of the command: its streams, its common flags, and what it has read.
type run struct {
	stdin    io.Reader
	out, log *screen.Stream
	started  time.Time
	outcome  outcome

	usage  string // of the command, as a hint
	format format
	stats  bool
	html   string // the file for the page, if any
	limits
	// overdue has the cause for which the run must be abandoned.
	overdue chan error

	// texts has all that was read, by name, so that an error can show its line.
	texts map[string]string
	// warned has the text of each warning that must not be given again.
	warned map[string]bool
}

func newRun(stdin io.Reader, stdout, stderr io.Writer) *run {
	return &run{
		stdin: stdin, out: screen.NewStream(stdout), log: screen.NewStream(stderr),
		started: time.Now(), overdue: make(chan error, 1), texts: map[string]string{}, warned: map[string]bool{},
	}
}

// action reads the common flags, and then calls a command that finds something out within their limits.
func (r *run) action(command func(context.Context, *cli.Context) (outcome, error)) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		if err := r.readCommonFlags(c); err != nil {
			return err
		}
		ctx, _ := r.withLimits(c.Context) // they last until the result has been flushed
		r.enforce(ctx)
		r.outcome, err = command(ctx, c)
		return err
	}
}

func (r *run) readCommonFlags(c *cli.Context) error {
	r.usage, r.format, r.stats = usage(c.Command), format(c.String("format")), c.Bool("stats")
	if c.IsSet("html") {
		if err := r.preparePage(c.String("html"), c.Args().Slice()); err != nil {
			return err
		}
	}
	return r.limits.read(c)
}

// options returns the options of every theory that the run loads. What a program
// writes goes to standard error if standard output is meant for another program.
func (r *run) options() []meta.Option {
	output := r.out
	if r.format != formatText {
		output = r.log
	}
	options := []meta.Option{meta.WithOutput(output)}
	if r.memory > 0 {
		options = append(options, meta.WithMemory(r.memory), meta.WithBudget(r.budget))
	}
	return options
}

func (r *run) workOf(stats meta.Stats) report.Work {
	return report.Work{Resolutions: stats.Resolutions, Nodes: stats.Nodes, Seconds: r.seconds()}
}

func (r *run) seconds() float64 { return float64(time.Since(r.started).Milliseconds()) / 1000 }

// printStats ends a result in text with the work that it took, if that was asked for.
func (r *run) printStats(spent fmt.Stringer) {
	if r.stats {
		r.out.Say(screen.Faint, spent.String())
	}
}
