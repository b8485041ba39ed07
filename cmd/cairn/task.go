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
	file     string
	notation language // inPDDL, or else it is Prolog's
}

// say prints a term for people, in the task's notation.
func (t task) say(x term.Term) string {
	if t.notation == inPDDL {
		return pddl.Format(x)
	}
	return t.Format(x)
}

type language int

const (
	unclear language = iota
	inProlog
	inYAML
	inPDDL
	inTPTP
)

// How a text starts, comments aside: in YAML with a key or a mark of its own, in PDDL with a definition,
// and in TPTP with a formula or an include.
var (
	yamlOpening = opening(`^(?:\s*#.*\n)*\s*(?:["']?[\w ]+["']?:(?:\s|$)|---\s|%YAML|\{|\? |!!)`)
	// A scenario may also stand in a Markdown fence: one that names its language, or one that opens the text.
	yamlFence   = regexp.MustCompile("(?im)^(?:```+|~~~+) *(?:ya?ml|json)\\b|\\A\\s*(?:```+|~~~+)\\s*(?:#|\\{|\\w+:\\s)")
	pddlOpening = opening(`^(?:\s*;.*\n)*\s*\(\s*(?i:define)\s*\(`)
	tptpOpening = opening(`^(?:\s*(?:%.*\n|/\*(?:[^*]|\*+[^*/])*\*+/))*\s*(?:include\s*\(\s*'|(?:cnf|fof|tff|thf)\s*\([^(),]+,\s*` +
		`(?:axiom|hypothesis|definition|assumption|lemma|theorem|plain|type|(?:negated_)?conjecture|question)\s*,)`)
)

// opening compiles a pattern in which a no-break space is a space too.
func opening(pattern string) *regexp.Regexp {
	return regexp.MustCompile(strings.ReplaceAll(pattern, `\s`, `[\s\pZ]`))
}

// language goes by the extension, or else by how the text starts.
func (in input) language() language {
	switch named := languageOf(in.extension); {
	case named != unclear && named != inTPTP: // some Prolog files end in .p too
		return named
	case yamlOpening.MatchString(in.text):
		return inYAML
	case pddlOpening.MatchString(in.text):
		return inPDDL
	case tptpOpening.MatchString(in.text):
		return inTPTP
	case strings.Contains(in.text, "```") || strings.Contains(in.text, "~~~"):
		if yamlFence.MatchString(in.text) {
			return inYAML
		}
	}
	return unclear
}

func languageOf(extension string) language {
	switch strings.ToLower(extension) {
	case ".yaml", ".yml", ".json":
		return inYAML
	case ".pl", ".pro", ".prolog":
		return inProlog
	case ".pddl":
		return inPDDL
	case ".p", ".tptp", ".ax":
		return inTPTP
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
		case language == inTPTP:
			return task{}, usageError(`give it to "cairn prove"`, "%s is a TPTP problem, not a scenario", in.name)
		case language == inPDDL && len(args) == 1:
			return task{}, usageError(r.usage, "%s is PDDL, which comes as a domain and a problem, so an argument is missing", in.name)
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
	t.notation = inPDDL
	return t, err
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
	case language == inYAML:
		return r.scenario(ctx, in)
	case language == inPDDL:
		return task{}, usageError(`PDDL goes to "cairn plan" and "cairn validate"`, "%s is neither a Prolog program nor a scenario", in.name)
	case language == inTPTP:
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
	return task{Scenario: scenario, writer: writerFor(scenario.Start), file: file}, nil
}
