package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/worlds/words"
)

// A format is a value of --format.
type format string

const (
	formatText format = "text"
	formatJSON format = "json"
	formatPDDL format = "pddl"
	formatDOT  format = "dot"
	formatSVG  format = "svg"
)

// A choiceFlag takes one of some words, and by default the first. [arrange] refuses any other.
type choiceFlag struct {
	*cli.StringFlag
	choices []string
}

func newChoiceFlag(name, usage string, choices []string) choiceFlag {
	usage += ": " + words.Series(choices, "or")
	return choiceFlag{&cli.StringFlag{Name: name, Usage: usage, Value: choices[0], DefaultText: choices[0]}, choices}
}

// formatFlag returns --format for a command that has text and some other formats.
func formatFlag(others ...format) cli.Flag {
	names := each(append([]format{formatText}, others...), func(f format) string { return string(f) })
	return newChoiceFlag("format", "the `FORMAT` of the result", names)
}

func searchFlag(names ...string) cli.Flag {
	return newChoiceFlag("search", "the `NAME` of the search", names)
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// workFlags returns the flags of every command that proves something.
func workFlags(formats ...format) []cli.Flag {
	return []cli.Flag{
		formatFlag(formats...),
		switchFlag("stats", "show the work that was done"),
		&cli.StringFlag{Name: "timeout", Usage: "give up after this `TIME`, such as 30s or 5m"},
		&cli.StringFlag{Name: "memory", Usage: "give up rather than let the process grow past this `SIZE`, such as 4GiB"},
	}
}

var sizePattern = regexp.MustCompile(`^([0-9.]+) *(?:([KMGT])(IB|B|I)?|B)?$`)

// parseSize reads a value of --memory. GiB and G are powers of 1024, and GB is a power of 1000.
func parseSize(text string) (int64, error) {
	const least = 1e6
	if match := sizePattern.FindStringSubmatch(strings.ToUpper(text)); match != nil {
		size, _ := strconv.ParseFloat(match[1], 64) // zero if malformed
		base := 1024.0
		if match[3] == "B" {
			base = 1000
		}
		size *= math.Pow(base, float64(strings.Index(" KMGT", match[2])))
		if least <= size && size < math.MaxInt64 {
			return int64(size), nil
		}
	}
	return 0, usageError("give a size such as 512MiB or 4GiB", "--memory cannot be %q", text)
}

// readNumber sets n to the value of a flag, if that was given. It is a whole number between two bounds.
func readNumber(c *cli.Context, flag string, n *int, least, most int) (err error) {
	if !c.IsSet(flag) {
		return nil
	}
	*n, err = strconv.Atoi(c.String(flag))
	if err == nil && least <= *n && *n <= most {
		return nil
	}
	hint := fmt.Sprintf("give a whole number from %d to %d", least, most)
	if most == math.MaxInt {
		hint = fmt.Sprintf("give a whole number, %d or more", least)
	}
	return usageError(hint, "--%s cannot be %q", flag, c.String(flag))
}

func readLimit(c *cli.Context, n *int) error { return readNumber(c, "limit", n, 1, math.MaxInt) }
