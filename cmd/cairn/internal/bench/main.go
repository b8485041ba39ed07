// Bench measures Cairn beside another program, in one run on one machine, and how well it keeps to --memory.
//
// Usage:
//
//	go run ./cmd/cairn/internal/bench plan --data DIR [flags]
//	go run ./cmd/cairn/internal/bench prove --data DIR [flags]
//	go run ./cmd/cairn/internal/bench memory [flags]
//
// It prints a table in Markdown. The exit code is 1 if a result was wrong, and
// 2 if the benchmark could not be run. See docs/commands.md, docs/proving.md and docs/performance.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"
)

// errWrong says that the benchmark ran, and caught a false result.
var errWrong = errors.New("some results are wrong")

func main() {
	app := &cli.App{
		Name:           "bench",
		Usage:          "measure Cairn beside another program",
		Commands:       []*cli.Command{planCommand(), proveCommand(), memoryCommand()},
		ExitErrHandler: func(*cli.Context, error) {},
		OnUsageError:   passOn,
	}
	for _, command := range app.Commands {
		command.OnUsageError = passOn
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := app.RunContext(ctx, os.Args)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		if errors.Is(err, errWrong) {
			os.Exit(1)
		}
		os.Exit(2)
	}
}

// passOn keeps the cli package from writing a usage error to standard output.
func passOn(_ *cli.Context, err error, _ bool) error { return err }
