package main

import (
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

// This file prints what is bundled: the examples, and the schema of a scenario.

func (r *run) examplesCommand() *cli.Command {
	return &cli.Command{
		Name:        "examples",
		ArgsUsage:   "[NAME]",
		Usage:       "list the bundled examples, or print one",
		Description: "Lists the bundled examples and how to run them, or prints one to read or change.",
		UsageText:   "cairn examples\ncairn examples sussman > mine.yaml",
		Flags:       []cli.Flag{formatFlag(formatJSON)},
		Action: func(c *cli.Context) error {
			r.format = format(c.String("format"))
			if c.Args().Present() {
				return r.printExample(c.Args().First())
			}
			return r.listExamples()
		},
	}
}

func (r *run) schemaCommand() *cli.Command {
	return &cli.Command{
		Name:  "schema",
		Usage: "print the JSON Schema of a scenario, for an editor",
		Description: "Prints the JSON Schema with which an editor completes and checks a scenario. Save it, and\n" +
			"start the scenario with the line: # yaml-language-server: $schema=scenario.schema.json",
		UsageText: "cairn schema > scenario.schema.json",
		Action: func(*cli.Context) error {
			_, err := io.WriteString(r.out, worlds.Schema())
			return err
		},
	}
}

// A kind says what an example is, and so which commands take it.
type kind string

const (
	scenarioKind kind = "scenario"
	storyKind    kind = "story"
	worldKind    kind = "world"
	domainKind   kind = "domain"
	problemKind  kind = "problem"
	programKind  kind = "program"
)

// An example is a bundled one, with a command line that runs it. In the JSON of a list it has no Text.
type example struct {
	Name    string `json:"name"`
	File    string `json:"file"`
	Kind    kind   `json:"kind"`
	Summary string `json:"summary"`
	Command string `json:"command"`
	Text    string `json:"text,omitzero"`
}

// shownCommand is a command line that stands alone in a comment.
var shownCommand = regexp.MustCompile(`(?m)^[#%;] {2,}(cairn .*)$`)

func examples() []example {
	var all []example
	var shown []string
	for _, e := range worlds.Examples() {
		all = append(all, example{Name: e.Name, File: e.File, Kind: kindOf(e), Summary: e.Summary})
		for _, match := range shownCommand.FindAllStringSubmatch(e.Text, -1) {
			shown = append(shown, strings.TrimSpace(match[1]))
		}
	}
	for i, e := range all {
		runs := slices.IndexFunc(shown, func(line string) bool { return slices.Contains(strings.Fields(line)[1:], e.Name) })
		switch {
		case e.Kind == scenarioKind:
			all[i].Command = "cairn plan " + e.Name
		case e.Kind == storyKind:
			all[i].Command = "cairn story " + e.Name
		case e.Kind == worldKind || runs < 0:
			all[i].Command = "cairn repl " + e.Name
		default:
			all[i].Command = shown[runs]
		}
	}
	return all
}

// kindOf only looks at an example's text, since loading them all would make each Tab wait.
func kindOf(e worlds.Example) kind {
	switch extension := path.Ext(e.File); {
	case extension == ".pl":
		return programKind
	case extension == ".pddl" && strings.Contains(e.Text, "(define (domain"):
		return domainKind
	case extension == ".pddl":
		return problemKind
	case strings.Contains(e.Text, "\nstory:"):
		return storyKind
	case strings.Contains(e.Text, "\ngoal:"):
		return scenarioKind
	}
	return worldKind
}

func (r *run) printExample(name string) error {
	all := examples()
	i := slices.IndexFunc(all, func(e example) bool { return e.Name == name })
	if i < 0 {
		return usageError(suggestExample(name), "there is no example called %q", name)
	}
	bundled, _ := worlds.Find(name)
	all[i].Text = bundled.Text
	if r.format == formatJSON {
		return r.out.JSON(all[i])
	}
	_, err := io.WriteString(r.out, all[i].Text)
	return err
}

func (r *run) listExamples() error {
	all := examples()
	if r.format == formatJSON {
		return r.out.JSON(map[string][]example{"examples": all})
	}
	widest := slices.Max(each(all, func(e example) int { return len(e.Name) }))
	for _, group := range []struct {
		heading string
		kinds   []kind
	}{
		{"Scenarios: cairn plan NAME", []kind{scenarioKind}},
		{"Stories: cairn story NAME", []kind{storyKind}},
		{"Worlds for a scenario to add to: cairn repl NAME", []kind{worldKind}},
		{"PDDL", []kind{domainKind, problemKind}},
		{"Prolog programs", []kind{programKind}},
	} {
		var lines []string
		for _, e := range all {
			if !slices.Contains(group.kinds, e.Kind) {
				continue
			}
			lines = append(lines, screen.Pad(e.Name, widest+2)+e.Summary)
			if !strings.HasSuffix(group.heading, strings.TrimSuffix(e.Command, e.Name)+"NAME") {
				lines = append(lines, screen.Pad("", widest+2)+r.out.Paint(screen.Faint, e.Command))
			}
		}
		r.out.Section(group.heading, lines)
		r.out.Line("")
	}
	r.out.Line(`"cairn examples NAME" prints one.`)
	return nil
}

func suggestExample(name string) string {
	names := each(worlds.Examples(), func(e worlds.Example) string { return e.Name })
	if slices.Contains(names, stem(name)) {
		return "did you mean " + stem(name) + "?"
	}
	return syntax.DidYouMean(stem(name), names, `"cairn examples" lists the examples`)
}
