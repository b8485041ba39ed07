package main

import (
	"embed"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/words"
)

// This file completes a command line. The script for a shell knows nothing of the commands,
// so it cannot go out of date. At each Tab it runs
//
//	cairn __complete WORDS... UNFINISHED
//
// and gets a line for each word that fits, with a tab before its meaning. A line ":files" or
// ":folders" has the shell add those. The cli package's own completion is not used, since
// it runs the command itself if "--" is on the line.

const completeRequest = "__complete"

//go:embed shells
var scripts embed.FS

func shells() []string { return []string{"bash", "zsh", "fish"} }

func (r *run) completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		ArgsUsage: "SHELL",
		Usage:     "print the script that makes Tab work in a shell",
		Description: "Prints a script with which bash, zsh or fish completes commands, flags, examples and files.\n" +
			"Its first lines say where to put it.",
		UsageText: "cairn completion bash\ncairn completion fish > cairn.fish",
		Action: func(c *cli.Context) error {
			shell := c.Args().First()
			if !slices.Contains(shells(), shell) {
				return usageError(syntax.DidYouMean(shell, shells(), "use "+words.Series(shells(), "or")), "there is no completion for %q", shell)
			}
			script, err := scripts.ReadFile("shells/cairn." + shell)
			_, _ = r.out.Write(script) // the last flush reports a failure
			return err
		},
	}
}

// A candidate is a word that may come next, or else a request to the shell.
type candidate struct{ word, meaning string }

const (
	anyFile   = ":files"
	anyFolder = ":folders"
)

func plainCandidates(names ...string) []candidate {
	return each(names, func(name string) candidate { return candidate{word: name} })
}

// complete prints what may stand in place of the last of some arguments.
func (r *run) complete(app *cli.App, args []string) {
	var unfinished string
	if last := len(args) - 1; last >= 0 {
		args, unfinished = args[:last], args[last]
	}
	for _, o := range candidates(app, args, unfinished) {
		if strings.HasPrefix(o.word, unfinished) || o.word == anyFile || o.word == anyFolder {
			r.out.Line("%s", strings.TrimSpace(o.word+"\t"+o.meaning))
		}
	}
}

func candidates(app *cli.App, before []string, unfinished string) []candidate {
	flags, plain := split(app, before)
	flagsEnded := slices.Contains(before, "--")
	if len(flags) > 0 && !flagsEnded {
		if last := flags[len(flags)-1]; last.value == "" && strings.TrimLeft(before[len(before)-1], "-") == last.name {
			if flag := valueFlag(app, plain, last.name); flag != nil {
				return valueCandidates(flag)
			}
		}
	}
	wantsFlag := strings.HasPrefix(unfinished, "-") && !flagsEnded
	if len(plain) == 0 && wantsFlag {
		return []candidate{{"--help", "list the commands"}, {"--version", "show the version"}}
	} else if len(plain) == 0 {
		return commandCandidates(app)
	}
	switch command := app.Command(plain[0]); {
	case command == nil:
		return nil
	case wantsFlag:
		return append(each(command.Flags, func(f cli.Flag) candidate {
			return candidate{"--" + f.Names()[0], strings.ReplaceAll(usageOf(f), "`", "")}
		}), candidate{"--help", "show the flags, and examples"})
	default:
		return argumentCandidates(app, command, plain[1:])
	}
}

func commandCandidates(app *cli.App) []candidate {
	return each(app.Commands, func(c *cli.Command) candidate { return candidate{c.Name, c.Usage} })
}

func usageOf(flag cli.Flag) string {
	if documented, ok := flag.(cli.DocGenerationFlag); ok {
		return documented.GetUsage()
	}
	return ""
}

// valueCandidates goes by a flag's choices, or else by the name that its usage gives to the value.
func valueCandidates(flag cli.Flag) []candidate {
	if choice, ok := flag.(choiceFlag); ok {
		return plainCandidates(choice.choices...)
	}
	switch usage := usageOf(flag); {
	case strings.Contains(usage, "`FILE"), strings.Contains(usage, "`PATH"):
		return plainCandidates(anyFile)
	case strings.Contains(usage, "`FOLDER"):
		return plainCandidates(anyFolder)
	}
	return nil
}

// argumentCandidates goes by the names that the forms of a command give to its next argument.
func argumentCandidates(app *cli.App, command *cli.Command, given []string) []candidate {
	var kinds []kind
	var all []candidate
	for _, form := range forms(command) {
		if len(given) >= len(form) {
			continue
		}
		switch strings.Trim(form[len(given)], "[]") {
		case "GOAL":
			continue
		case "COMMAND":
			return commandCandidates(app)
		case "SHELL":
			return plainCandidates(shells()...)
		case "NAME":
			return exampleCandidates(func(example) bool { return true })
		case "SCENARIO":
			kinds = append(kinds, scenariosFor(command.Name)...)
		case "FILE":
			kinds = append(kinds, scenarioKind, storyKind, worldKind, programKind)
		case "DOMAIN.pddl":
			kinds = append(kinds, domainKind)
		case "PROBLEM.pddl":
			if slices.ContainsFunc(examples(), func(e example) bool { return e.Name == given[0] && e.Kind == domainKind }) {
				kinds = append(kinds, problemKind)
			}
		}
		all = plainCandidates(anyFile)
	}
	return append(exampleCandidates(func(e example) bool { return slices.Contains(kinds, e.Kind) }), all...)
}

// scenariosFor returns the kinds of scenario that a command can use.
func scenariosFor(command string) []kind {
	switch command {
	case "plan", "validate":
		return []kind{scenarioKind}
	case "story":
		return []kind{storyKind}
	}
	return []kind{scenarioKind, storyKind, worldKind}
}

func exampleCandidates(fits func(example) bool) []candidate {
	fitting := slices.DeleteFunc(examples(), func(e example) bool { return !fits(e) })
	return each(fitting, func(e example) candidate { return candidate{e.Name, e.Summary} })
}
