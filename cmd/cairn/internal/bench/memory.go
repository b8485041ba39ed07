package main

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"regexp"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/urfave/cli/v2"
)

// This file measures how well --memory holds. It runs workloads that grow without end
// under some limits, and compares the peak resident size of each run with its limit.

//go:embed memory.txtar
var workloadArchive []byte

// mostExcess is the highest ratio of peak to limit that counts as keeping the limit.
const mostExcess = 1.15

func memoryCommand() *cli.Command {
	return &cli.Command{
		Name:  "memory",
		Usage: "run workloads that outgrow --memory, and compare the peak resident size with it",
		Flags: []cli.Flag{
			&cli.IntSliceFlag{Name: "limits", Value: cli.NewIntSlice(32, 64, 128, 256, 512), Usage: "the `SIZES` of the limits, in MiB"},
			&cli.StringFlag{Name: "match", Usage: "run only each workload whose set/name matches this `REGEXP`"},
			&cli.DurationFlag{Name: "timeout", Value: 2 * time.Minute, Usage: "the `TIME` for one run"},
			cairnFlag(),
		},
		Action: measureMemory,
	}
}

// A workload is a shell command that runs cairn.
type workload struct{ name, line string }

var workloadLine = regexp.MustCompile(`(?m)^(\w+) +(\S+) +(.+)$`)

// unpackWorkloads writes the workloads' files into a folder, and returns the workloads whose names match a pattern.
func unpackWorkloads(folder, pattern string) (chosen []workload, err error) {
	match, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("--match: %w", err)
	}
	archive := txtar.Parse(workloadArchive)
	for _, fields := range workloadLine.FindAllStringSubmatch(string(archive.Comment), -1) {
		if name := fields[1] + "/" + fields[2]; match.MatchString(name) {
			chosen = append(chosen, workload{name, fields[3]})
		}
	}
	if chosen == nil {
		return nil, errors.New("no workload matches " + pattern)
	}
	return chosen, txtar.Write(archive, folder)
}

// under returns the command line that runs the workload under a limit. Only the end of
// its output is kept, since a child's peak counts whatever this process holds when it starts one.
func (w workload) under(cairn string, mebibytes int) string {
	return fmt.Sprintf(`MIB=%d; cairn() { %s "$@" --memory ${MIB}MiB > out 2>&1; }; %s; code=$?; tail -c 200 out; exit $code`,
		mebibytes, quote(cairn), w.line)
}

func measureMemory(c *cli.Context) error {
	folder, err := os.MkdirTemp("", "cairn-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	workloads, err := unpackWorkloads(folder, c.String("match"))
	if err != nil {
		return err
	}
	cairn, err := findCairn(c.Context, c.String("cairn"), folder)
	if err != nil {
		return err
	}
	headings := []string{fmt.Sprintf("%-21s", "workload")}
	for _, limit := range c.IntSlice("limits") {
		headings = append(headings, fmt.Sprintf("%8d MiB", limit))
	}
	results := newTable(c.App.Writer, headings...)
	var faults []string
	for _, w := range workloads {
		cells := []string{w.name}
		for _, limit := range c.IntSlice("limits") {
			p, err := shell(c.Context, folder, w.under(cairn, limit), c.Duration("timeout"))
			if err != nil {
				return err
			}
			cell, fault := judgePeak(p, limit)
			cells = append(cells, cell)
			if fault != "" {
				faults = append(faults, fmt.Sprintf("%s at %d MiB %s", w.name, limit, fault))
			}
		}
		results.row(cells...)
	}
	return listFaults(c.App.Writer, faults)
}

// judgePeak returns a run's cell in the table, which has its ratio of peak to limit and its exit code, and its fault if it has one.
func judgePeak(p process, mebibytes int) (cell, fault string) {
	ratio := float64(p.peak) / float64(int64(mebibytes)<<20)
	cell = fmt.Sprintf("%.2f (%d)", ratio, p.exit)
	switch {
	case p.killed:
		return "timeout", ""
	case p.exit != 0 && p.exit != exitLimit:
		return cell, "fails: " + p.lastLine()
	case ratio > mostExcess:
		return cell, "passes its limit: " + p.lastLine()
	}
	return cell, ""
}
