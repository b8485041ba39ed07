// Cairn plans in, and answers questions about, worlds that are described in clauses.
//
// Usage:
//
//	cairn plan     SCENARIO | DOMAIN.pddl PROBLEM.pddl
//	cairn validate SCENARIO PLAN | DOMAIN.pddl PROBLEM.pddl PLAN
//	cairn query    FILE GOAL
//	cairn tree     FILE GOAL
//	cairn story    SCENARIO
//	cairn track    SCENARIO
//	cairn repl     [FILE]
//	cairn prove    PROBLEM.p | FILE GOAL
//	cairn examples [NAME]
//	cairn schema
//	cairn completion bash | zsh | fish
//
// Run "cairn help COMMAND" for the flags, or see docs/commands.md. The command
// only reads flags and renders results: all that it does is open to a Go program
// through the packages worlds, planner and meta, and those below them. The JSON of a plan,
// a verdict and a proof is in worlds/report, and that of cairn track in worlds/tracker/protocol.
//
// Each command has a file of its name. The internal packages are what they share:
// screen for text, figure for pictures, and memory for the collector.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
)

// An outcome is what a run found out. It is the exit code.
type outcome int

const (
	yes outcome = iota
	no
	badInput
	unknown
)

// style returns the colour in which to say it.
func (o outcome) style() screen.Style {
	return [...]screen.Style{yes: screen.Green, no: screen.Red, badInput: screen.Red, unknown: screen.Yellow}[o]
}

func main() {
	os.Exit(int(newRun(os.Stdin, os.Stdout, os.Stderr).main(interruptible(), os.Args[1:])))
}

// main runs a command line, and abandons it if it outlasts Ctrl-C or a limit.
func (r *run) main(ctx context.Context, args []string) outcome {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	extended, stop := extend(ctx, commandGrace)
	defer stop()
	done := make(chan outcome, 1)
	go func() { done <- r.execute(ctx, args) }()
	select {
	case found := <-done:
		return found
	case cause := <-r.overdue:
		r.abandon(args, cause)
	case <-extended.Done():
		r.abandon(args, context.Cause(ctx))
	}
	return unknown
}

// execute does what a command line says. Errors and exit codes are settled here.
func (r *run) execute(ctx context.Context, args []string) outcome {
	var err error
	if app := r.app(); len(args) > 0 && args[0] == completeRequest {
		r.complete(app, args[1:])
	} else {
		args, err = arrange(app, args)
		if err == nil {
			err = app.RunContext(ctx, args)
		}
	}
	switch unwritten := r.out.Flush(); {
	case unwritten == nil:
	case !errors.Is(unwritten, syscall.EPIPE):
		err = fmt.Errorf("cannot write the result: %w", unwritten)
	case errors.Is(err, unwritten):
		err = nil // a reader that has gone wanted no more
	}
	if err != nil {
		r.report(err)
		r.outcome = badInput
	}
	_ = r.log.Flush() // there is nowhere left to complain
	return r.outcome
}

// app returns the commands. Left to itself, the cli package would print errors to standard output and pick its own exit codes.
func (r *run) app() *cli.App {
	app := &cli.App{
		Name:  "cairn",
		Usage: "plan and reason in worlds made of clauses",
		Commands: []*cli.Command{
			r.planCommand(), r.validateCommand(), r.queryCommand(), r.treeCommand(), r.storyCommand(), r.trackCommand(), r.proveCommand(),
			r.replCommand(), r.examplesCommand(), r.schemaCommand(), r.completionCommand(), r.versionCommand(), helpCommand(),
		},
		CustomAppHelpTemplate: appHelp,
		HideHelp:              true,
		Writer:                r.out,
		ErrWriter:             r.log,
		ExitErrHandler:        func(*cli.Context, error) {},
	}
	for _, command := range app.Commands {
		command.HideHelp = true
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return err }
	}
	return app
}
