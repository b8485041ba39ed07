package main

import (
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

const appHelp = `Cairn: {{.Usage}}.

Usage:{{range .Commands}}
  cairn {{.Name}}{{"\t"}}{{.ArgsUsage}}{{end}}

Commands:{{range .Commands}}
  {{.Name}}{{"\t"}}{{.Usage}}{{end}}

A bundled example's name works wherever a file does, and - is standard input.
The exit code is 0 for yes, 1 for no, 2 for bad input and 3 for unknown.

Try:
  cairn plan sussman
`

const commandHelp = `Usage: cairn {{.Name}} {{.ArgsUsage}}{{if .VisibleFlags}} [flags]{{end}}

{{.Description}}{{if .VisibleFlags}}

Flags:{{range .VisibleFlags}}
  {{.}}{{end}}{{end}}

Examples:
{{indent 2 .UsageText}}
`

func helpCommand() *cli.Command {
	return &cli.Command{
		Name:        "help",
		ArgsUsage:   "[COMMAND]",
		Usage:       "show a command's flags and examples",
		Description: "Lists the commands, or describes one. So does --help.",
		UsageText:   "cairn help query",
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				return cli.ShowAppHelp(c)
			}
			command, err := findCommand(c.App, c.Args().First())
			if err != nil {
				return err
			}
			cli.HelpPrinter(c.App.Writer, commandHelp, command)
			return nil
		},
	}
}

// version returns the module's version, which the Go command records as it builds.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
