package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
	"github.com/cairn/cairn/worlds/report"
)

// This file hands each input to the reader of its language.

// A task is a scenario, with the writer of its terms and the name of its file.
type task struct {
	*worlds.Scenario
	report.Writer
	file string
}

func (in input) language() worlds.Language { return worlds.LanguageOf(in.extension, in.text) }

// task reads a scenario, or a PDDL domain and problem.
func (r *run) task(ctx context.Context, args []string) (task, error) {
	var inputs []input
	for _, arg := range args {
		in, err := r.read(ctx, arg)
		if err != nil {
			return task{}, err
		}
		switch language := in.language(); {
		case language == worlds.Prolog:
			return task{}, usageError(`ask it a question with "cairn query"`, "%s is a Prolog program, not a scenario", in.name)
		case language == worlds.TPTP:
			return task{}, usageError(`give it to "cairn prove"`, "%s is a TPTP problem, not a scenario", in.name)
		case language == worlds.PDDL && len(args) == 1:
			return task{}, usageError(r.usage, "%s is PDDL, which comes as a domain and a problem, so an argument is missing", in.name)
		case language == worlds.YAML && len(args) == 2:
			return task{}, usageError(r.usage, "%s is a scenario, so there is one argument too many", in.name)
		}
		inputs = append(inputs, in)
	}
	if len(inputs) == 1 {
		return r.scenario(ctx, inputs[0])
	}
	file := func(in input) pddl.File { return pddl.File{Name: in.name, Reader: strings.NewReader(in.text)} }
	return r.load(ctx, inputs[1].name, func() (*worlds.Scenario, error) {
		return pddl.Read(ctx, file(inputs[0]), file(inputs[1]), r.options()...)
	})
}

func (r *run) scenario(ctx context.Context, in input) (task, error) {
	return r.load(ctx, in.name, func() (*worlds.Scenario, error) {
		return worlds.Read(ctx, in.name, strings.NewReader(in.text), r.options()...)
	})
}

// programOrScenario reads a file to ask questions of. The options are for a Prolog program.
func (r *run) programOrScenario(ctx context.Context, arg string, options ...meta.Option) (task, error) {
	in, err := r.read(ctx, arg)
	switch language := in.language(); {
	case err != nil:
		return task{}, err
	case language == worlds.YAML:
		return r.scenario(ctx, in)
	case language == worlds.PDDL:
		return task{}, usageError(`PDDL goes to "cairn plan" and "cairn validate"`, "%s is neither a Prolog program nor a scenario", in.name)
	case language == worlds.TPTP:
		return task{}, usageError(`give it alone to "cairn prove"`, "%s is a TPTP problem, which has its own goal", in.name)
	}
	return r.program(ctx, in, options...)
}

// program reads Prolog, as a task without actions.
func (r *run) program(ctx context.Context, in input, options ...meta.Option) (task, error) {
	return r.load(ctx, in.name, func() (*worlds.Scenario, error) {
		theory, err := meta.Read(ctx, in.name, in.text, append(r.options(), options...)...)
		return &worlds.Scenario{Name: stem(filepath.Base(in.name)), Problem: planner.Problem{Start: theory}}, err
	})
}

func (r *run) load(ctx context.Context, file string, read func() (*worlds.Scenario, error)) (task, error) {
	scenario, err := await(ctx, 0, read)
	if err != nil {
		return task{}, err
	}
	r.warn(scenario.Warnings)
	for _, warning := range scenario.Warnings {
		r.warned[warning.Error()] = true
	}
	return task{Scenario: scenario, Writer: report.NewWriter(scenario), file: file}, nil
}
