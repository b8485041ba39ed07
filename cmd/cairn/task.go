package main

import (
	"context"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
)

// This file tells the languages of the inputs apart, and hands each to its reader.

// A task is a scenario, with the notation in which it was written.
type task struct {
	*worlds.Scenario
	writer
	file string
	// say prints a term for people, in that notation.
	say func(term.Term) string
}

func newTask(file string, scenario *worlds.Scenario) task {
	w := writerFor(scenario.Start)
	return task{Scenario: scenario, writer: w, file: file, say: w.Format}
}

type language int

const (
	unclear language = iota
	inProlog
	inYAML
	inPDDL
)

// How a text starts, comments aside: in YAML with a key or a mark of its own, and in PDDL with a definition.
var (
	yamlOpening = regexp.MustCompile(`^(?:\s*#.*\n)*\s*(?:["']?[\w ]+["']?:(?:\s|$)|---\s|%YAML|\{)`)
	pddlOpening = regexp.MustCompile(`^(?:\s*;.*\n)*\s*\(\s*(?i:define)\s*\(`)
)

// language goes by the extension, or else by how the text starts.
func (in input) language() language {
	switch strings.ToLower(in.extension) {
	case ".yaml", ".yml", ".json":
		return inYAML
	case ".pl", ".pro", ".prolog":
		return inProlog
	case ".pddl":
		return inPDDL
	}
	switch {
	case yamlOpening.MatchString(in.text):
		return inYAML
	case pddlOpening.MatchString(in.text):
		return inPDDL
	}
	return unclear
}

// task reads a scenario, or a PDDL domain and problem.
func (r *run) task(ctx context.Context, args []string) (task, error) {
	var inputs []input
	for _, arg := range args {
		in, err := r.read(ctx, arg)
		if err != nil {
			return task{}, err
		}
		switch language := in.language(); {
		case language == inProlog:
			return task{}, usageError(`ask it a question with "cairn query"`, "%s is a Prolog program, not a scenario", in.name)
		case language == inPDDL && len(args) == 1:
			return task{}, usageError(r.usage, "%s is PDDL, which comes as a domain and a problem", in.name)
		case language == inYAML && len(args) == 2:
			return task{}, usageError(r.usage, "%s is a scenario, so there is one argument too many", in.name)
		}
		inputs = append(inputs, in)
	}
	if len(inputs) == 1 {
		return r.scenario(ctx, inputs[0])
	}
	file := func(in input) pddl.File { return pddl.File{Name: in.name, Reader: strings.NewReader(in.text)} }
	t, err := r.load(ctx, inputs[1].name, func() (*worlds.Scenario, error) {
		return pddl.Read(ctx, file(inputs[0]), file(inputs[1]), r.options()...)
	})
	t.say = pddl.Format
	return t, err
}

func (r *run) scenario(ctx context.Context, in input) (task, error) {
	return r.load(ctx, in.name, func() (*worlds.Scenario, error) {
		return worlds.Read(ctx, in.name, strings.NewReader(in.text), r.options()...)
	})
}

// programOrScenario reads a file to ask questions of. A Prolog program is a task without actions.
func (r *run) programOrScenario(ctx context.Context, arg string) (task, error) {
	in, err := r.read(ctx, arg)
	switch {
	case err != nil:
		return task{}, err
	case in.language() == inYAML:
		return r.scenario(ctx, in)
	case in.language() == inPDDL:
		return task{}, usageError(`PDDL goes to "cairn plan" and "cairn validate"`, "%s is neither a Prolog program nor a scenario", in.name)
	}
	return r.load(ctx, in.name, func() (*worlds.Scenario, error) {
		theory, err := meta.Load(ctx, in.name, in.text, r.options()...)
		return &worlds.Scenario{Name: stem(filepath.Base(in.name)), Problem: planner.Problem{Start: theory}}, err
	})
}

func (r *run) load(ctx context.Context, file string, read func() (*worlds.Scenario, error)) (task, error) {
	scenario, err := await(ctx, 0, read)
	if err != nil {
		return task{}, err
	}
	r.warn(scenario.Warnings)
	return newTask(file, scenario), nil
}
