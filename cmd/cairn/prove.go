package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/tptp"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/words"
)

// wholeSchedule is the value of --search that runs the whole schedule of strategies.
const wholeSchedule = "auto"

func (r *run) proveCommand() *cli.Command {
	return &cli.Command{
		Name:      "prove",
		ArgsUsage: "PROBLEM.p | FILE GOAL",
		Usage:     "prove a theorem of first-order logic",
		Description: "Settles a TPTP problem in CNF or FOF, or proves a goal from a Prolog file that is read\n" +
			"classically, and so may have disjunctive and negative clauses.",
		UsageText: `echo 'fof(drinker, conjecture, ?[X]: (drinks(X) => ![Y]: drinks(Y))).' | cairn prove - --timeout 10s` + "\n" +
			`cairn prove three-blocks 'on(X, Y), green(X), \+ green(Y)'`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "include", Usage: "look for included files in this `FOLDER`, and then in $TPTP"},
			searchFlag(append([]string{wholeSchedule}, fol.Strategies()...)...),
			&cli.StringFlag{Name: "limit", Usage: "look for up to `N` different answers"},
			&cli.StringFlag{Name: "cores", Usage: "use `N` cores; with 1, every run is the same"},
			&cli.StringFlag{Name: "min", Usage: "start deepening at `N` subgoals"},
			&cli.StringFlag{Name: "max", Usage: "stop deepening at `N` subgoals"},
			&cli.StringFlag{Name: "increment", Usage: "deepen by at least `N` subgoals"},
			switchFlag("parallel", "search several levels of one strategy at once"),
		}, workFlags(formatJSON)...),
		Action: r.action(r.prove),
	}
}

// A proveResult is a first-order problem, and what came of it.
type proveResult struct {
	fol.Result
	name    string
	prolog  *report.Writer // writes the terms of a Prolog file; nil if the problem is in TPTP
	reason  string         // why it is not settled, or a proof is not shown
	partial bool           // see [fol.Problem.Partial]
}

func (r *run) prove(ctx context.Context, c *cli.Context) (outcome, error) {
	options, err := proveOptions(c)
	if err != nil {
		return badInput, err
	}
	t, err := await(ctx, searchGrace, func() (t proveResult, err error) {
		var problem fol.Problem
		if c.NArg() == 1 {
			problem, err = r.tptpProblem(ctx, c.Args().First(), c.String("include"))
		} else {
			problem, t.prolog, err = r.prologProblem(ctx, c.Args().First(), c.Args().Get(1))
		}
		if err == nil {
			t.partial = problem.Partial
			t.Result, err = fol.Prove(ctx, problem, options)
			if !errors.Is(err, errors.ErrUnsupported) {
				return t, err
			}
		}
		t.Status = tptp.StatusOf(err)
		return t, err
	})
	t.name = words.Printable(stem(filepath.Base(c.Args().First())))
	if t.name == "-" {
		t.name = "stdin"
	}
	switch {
	case isLimit(ctx, err), err == nil && t.Strategy == "" && ctx.Err() != nil:
		t.Status, t.reason = fol.GaveUp, whyStopped(ctx, err)
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			t.Status = fol.Timeout
		}
	case err != nil && t.Status == "":
		return badInput, err
	case err != nil:
		t.reason = err.Error()
		return badInput, cmp.Or(r.showProveResult(ctx, t), err)
	case t.Strategy == "":
		t.reason = "the search ended without a proof, but it was not complete"
		if t.partial {
			t.reason = "no proof was found, and TPTP leaves open whether some of the problem's numbers are equal to other constants"
		}
	}
	return t.outcome(), r.showProveResult(ctx, t)
}

func (t proveResult) outcome() outcome {
	switch t.Status {
	case fol.Theorem, fol.Unsatisfiable:
		return yes
	case fol.CounterSatisfiable, fol.Satisfiable:
		return no
	default:
		return unknown
	}
}

func proveOptions(c *cli.Context) (options fol.Options, err error) {
	options.Parallel = c.Bool("parallel")
	if name := c.String("search"); name != wholeSchedule {
		options.Strategy = name
	}
	const most = 1e9
	err = cmp.Or(readNumber(c, "limit", &options.Answers, 1, most), readNumber(c, "cores", &options.Cores, 1, 1024),
		readNumber(c, "min", &options.Min, 0, most), readNumber(c, "max", &options.Max, 1, most),
		readNumber(c, "increment", &options.Increment, 1, most))
	return options, err
}

func (r *run) tptpProblem(ctx context.Context, arg, include string) (fol.Problem, error) {
	in, err := r.read(ctx, arg)
	if err != nil {
		return fol.Problem{}, err
	}
	if language := in.language(); language != worlds.TPTP && language != "" && worlds.LanguageOf("", in.text) != worlds.TPTP {
		return fol.Problem{}, usageError(r.usage, "%s is not a TPTP problem, so prove needs a GOAL", in.name)
	}
	folders := slices.DeleteFunc([]string{include, os.Getenv("TPTP")}, func(folder string) bool { return folder == "" })
	problem, err := tptp.Read(ctx, in.name, in.text, folders...)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && errors.Is(err, os.ErrNotExist) {
		fault.Hint = "name the folder that its path starts from with --include, or in $TPTP"
	}
	return problem, err
}

func (r *run) prologProblem(ctx context.Context, file, text string) (fol.Problem, *report.Writer, error) {
	t, err := r.programOrScenario(ctx, file, meta.WithClassical())
	if err != nil {
		return fol.Problem{}, nil, err
	}
	goal, err := r.parse("goal", text, t.Start.Operators())
	if err != nil {
		return fol.Problem{}, nil, err
	}
	goal = goal.AsGoal()
	problem, err := t.Start.FirstOrderContext(ctx, goal)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.Pos.File == "" {
		fault.Pos.File = t.file
	}
	if err != nil {
		return fol.Problem{}, nil, err
	}
	warnings, err := t.Start.FirstOrderWarnings(ctx, goal)
	r.warn(warnings)
	return problem, &t.Writer, err
}
