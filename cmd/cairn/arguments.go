package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/words"
)

// The cli package stops looking for flags at the first argument, and silently takes
// any later ones as arguments. So this file sorts the command line before the package
// sees it, and words the mistakes that it finds on the way.

// usageError returns an error in the command line, with its likely fix.
func usageError(hint, format string, args ...any) error {
	return syntax.Errorf(syntax.Pos{}, format, args...).WithHint(hint)
}

// flagPattern tells a flag from "-", and from a goal such as "-1 < X".
var flagPattern = regexp.MustCompile(`(?s)^--?([a-zA-Z][\w-]*)(=.*)?$`)

// A typedFlag is a flag as the user gave it. Its value is empty, or starts with "=".
type typedFlag struct{ name, value string }

// arrange returns a command line in the order: cairn COMMAND FLAGS -- ARGUMENTS.
func arrange(app *cli.App, args []string) ([]string, error) {
	flags, plain := split(app, args)
	for _, f := range flags {
		switch f.name {
		case "help", "h":
			return append([]string{app.Name, "help"}, plain[:min(1, len(plain))]...), nil
		case "version", "v", "V":
			return []string{app.Name, "version"}, nil
		}
	}
	if len(plain) == 0 {
		return nil, usageError(`try "cairn plan sussman", or "cairn help"`, "no command was given")
	}
	command, err := findCommand(app, plain[0])
	if err != nil {
		return nil, err
	}
	for _, word := range plain[1:] {
		if name := strings.TrimLeft(word, "–—−"); name != word && slices.Contains(flagNames(command), strings.TrimPrefix(name, "-")) {
			return nil, usageError("write --"+strings.TrimPrefix(name, "-"), "%s starts with a typographic dash", word)
		}
	}
	arranged := []string{app.Name, command.Name}
	for _, f := range flags {
		if err := checkFlag(command, f); err != nil {
			return nil, err
		}
		arranged = append(arranged, "--"+f.name+f.value)
	}
	return slices.Concat(arranged, []string{"--"}, plain[1:]), checkArguments(command, plain[1:])
}

// split separates the flags, with their values, from the other words.
func split(app *cli.App, args []string) (flags []typedFlag, plain []string) {
	for i := 0; i < len(args); i++ {
		switch match := flagPattern.FindStringSubmatch(args[i]); {
		case args[i] == "--":
			return flags, append(plain, args[i+1:]...)
		case match == nil:
			plain = append(plain, args[i])
		default:
			f := typedFlag{match[1], match[2]}
			if f.value == "" && valueFlag(app, plain, f.name) != nil && i+1 < len(args) && !strings.HasPrefix(args[i+1], "--") {
				i++
				f.value = "=" + args[i]
			}
			flags = append(flags, f)
		}
	}
	return flags, plain
}

// valueFlag returns the flag of a name, if it takes a value. Until the plain words name a command, any command's will do.
func valueFlag(app *cli.App, plain []string, name string) cli.Flag {
	commands := app.Commands
	if len(plain) > 0 && app.Command(plain[0]) != nil {
		commands = []*cli.Command{app.Command(plain[0])}
	}
	for _, command := range commands {
		if i := slices.Index(flagNames(command), name); i >= 0 && !isSwitch(command.Flags[i]) {
			return command.Flags[i]
		}
	}
	return nil
}

func flagNames(command *cli.Command) []string {
	return each(command.Flags, func(f cli.Flag) string { return f.Names()[0] })
}

func isSwitch(flag cli.Flag) bool {
	_, is := flag.(*cli.BoolFlag)
	return is
}

func findCommand(app *cli.App, name string) (*cli.Command, error) {
	if command := app.Command(name); command != nil {
		return command, nil
	}
	names := each(app.Commands, func(c *cli.Command) string { return c.Name })
	return nil, usageError(syntax.DidYouMean(name, names, "the commands are "+words.Series(names, "and")), "there is no command called %q", name)
}

func checkFlag(command *cli.Command, f typedFlag) error {
	names, help := flagNames(command), fmt.Sprintf(`see "cairn help %s"`, command.Name)
	i := slices.Index(names, f.name)
	if i < 0 {
		if nearest, ok := syntax.Nearest(f.name, names); ok {
			help = "did you mean --" + nearest + "?"
		}
		return usageError(help, "%s has no flag --%s", command.Name, f.name)
	}
	value, given := strings.CutPrefix(f.value, "=")
	switch flag := command.Flags[i].(type) {
	case *cli.BoolFlag:
		if _, err := strconv.ParseBool(value); given && err != nil {
			return usageError("write it alone, or leave it out", "--%s cannot be %q", f.name, value)
		}
		return nil
	case choiceFlag:
		help = "use " + words.Series(flag.choices, "or")
		if given && !slices.Contains(flag.choices, value) {
			return usageError(syntax.DidYouMean(value, flag.choices, help), "%s has no --%s %q", command.Name, f.name, value)
		}
	}
	if !given {
		return usageError(help, "--%s needs a value", f.name)
	}
	return nil
}

// forms returns the names of a command's arguments, for each way to call it. In its
// usage a bar separates the forms, shortest first, and brackets mark what is optional.
func forms(command *cli.Command) [][]string {
	return each(strings.Split(command.ArgsUsage, "|"), strings.Fields)
}

func checkArguments(command *cli.Command, args []string) error {
	hint := usage(command)
	var wanted []string
	for _, wanted = range forms(command) {
		switch {
		case len(args) < len(wanted) && !strings.HasPrefix(wanted[len(args)], "["):
			return usageError(hint, "%s needs a %s", command.Name, wanted[len(args)])
		case len(args) <= len(wanted):
			return nil
		}
	}
	if slices.Contains(wanted, "GOAL") {
		hint = "put the whole goal in quotes, as in 'on(X, Y)'"
	}
	return usageError(hint, "unexpected argument %q", args[len(wanted)])
}

func usage(command *cli.Command) string {
	return strings.TrimSpace("usage: cairn " + command.Name + " " + command.ArgsUsage)
}
