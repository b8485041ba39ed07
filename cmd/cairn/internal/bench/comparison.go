package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/worlds/words"
)

// This file has what the benchmarks share: their flags, their table of inputs, and their verdict.

// A benchmark describes a kind of benchmark.
type benchmark struct {
	command      string           // the command of Cairn's that it measures
	index        string           // the table of inputs, in the data folder
	columns      []string         // the columns that the index must have
	name         func(row) string // gives the name of an input, for --match
	noun         string           // what an input is called in messages
	limit        time.Duration    // the time for an input, unless --timeout says otherwise
	placeholders []string         // the placeholders that a peer's command line must have
}

func (k benchmark) flags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "data", Usage: "the `FOLDER` that holds " + k.index},
		&cli.StringFlag{Name: "set", Usage: "run only this `SET`"},
		&cli.StringFlag{Name: "match", Usage: "run only each " + k.noun + " whose name matches this `REGEXP`"},
		&cli.DurationFlag{Name: "timeout", Value: k.limit, Usage: "the `TIME` for one " + k.noun},
		cairnFlag(),
		&cli.StringFlag{Name: "flags", Usage: "more `FLAGS` for cairn " + k.command},
		&cli.StringFlag{Name: "peer", Usage: "the peer's command `LINE`, with " + words.Series(k.placeholders, "and")},
	}
}

func cairnFlag() cli.Flag {
	return &cli.StringFlag{Name: "cairn", Usage: "the `PATH` of the command", DefaultText: "built from this checkout"}
}

// A comparison is the setting of one run of a benchmark.
type comparison struct {
	index, scratch  string // full paths
	rows            []row  // the chosen rows of the index
	limit           time.Duration
	cairn, flags    string
	peer, validator string
}

// action reads the flags, and runs the comparison in a folder that lasts as long.
func (k benchmark) action(run func(*cli.Context, comparison) error) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		r := comparison{limit: c.Duration("timeout"), flags: c.String("flags"), peer: c.String("peer"), validator: c.String("validator")}
		if err := k.checkUsage(c); err != nil {
			return err
		}
		r.index, err = filepath.Abs(filepath.Join(c.String("data"), k.index))
		if err != nil {
			return err
		}
		r.rows, err = k.choose(r.index, c.String("set"), c.String("match"))
		if err != nil {
			return err
		}
		r.scratch, err = os.MkdirTemp("", "cairn-bench")
		if err != nil {
			return err
		}
		defer os.RemoveAll(r.scratch)
		r.cairn, err = findCairn(c.Context, c.String("cairn"), r.scratch)
		if err != nil {
			return err
		}
		return run(c, r)
	}
}

func (k benchmark) checkUsage(c *cli.Context) error {
	switch {
	case c.Args().Present():
		return fmt.Errorf("unexpected argument %q: put a whole command line in quotes", c.Args().First())
	case !c.IsSet("data"):
		return errors.New("--data must name the folder that holds " + k.index)
	case c.Duration("timeout") <= 0:
		return errors.New("--timeout must be above zero")
	}
	for _, flag := range []string{"peer", "validator"} {
		for _, place := range k.placeholders {
			if c.IsSet(flag) && !strings.Contains(c.String(flag), place) {
				return fmt.Errorf("--%s must contain %s", flag, place)
			}
		}
	}
	return nil
}

// choose returns the rows of an index that are in a set, if one is given, and whose names match a pattern.
func (k benchmark) choose(index, set, pattern string) ([]row, error) {
	match, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("--match: %w", err)
	}
	rows, err := readTable(index, k.columns)
	if err != nil {
		return nil, err
	}
	sets := map[string]bool{}
	rows = slices.DeleteFunc(rows, func(r row) bool {
		sets[r.cells["set"]] = true
		return set != "" && set != r.cells["set"] || !match.MatchString(k.name(r))
	})
	if len(rows) == 0 {
		return nil, fmt.Errorf("no %s fits --set and --match; the sets are %s", k.noun, strings.Join(slices.Sorted(maps.Keys(sets)), ", "))
	}
	return rows, nil
}

// listFaults ends a benchmark's output, and returns errWrong if there is a fault.
func listFaults(out io.Writer, faults []string) error {
	if len(faults) == 0 {
		return nil
	}
	fmt.Fprintf(out, "\nWrong:\n- %s\n", strings.Join(faults, "\n- "))
	return errWrong
}

// A row is a line of an index, with its cells by the names of their columns.
type row struct {
	line  int
	cells map[string]string
}

// readTable reads some columns of a file of tab-separated values that starts with their names.
func readTable(path string, columns []string) ([]row, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	header, err := reader.Read()
	if err != nil {
		return nil, fmt.Errorf("%s has no header: %w", path, err)
	}
	for _, column := range columns {
		if !slices.Contains(header, column) {
			return nil, fmt.Errorf("%s has no column %q", path, column)
		}
	}
	records, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	rows := make([]row, len(records))
	for i, record := range records {
		rows[i] = row{i + 2, map[string]string{}}
		for j, column := range header {
			rows[i].cells[column] = record[j]
		}
	}
	return rows, nil
}
