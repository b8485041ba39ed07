package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// This file races two theorem provers. Each is a command line that prints an SZS status.

var proving = benchmark{
	command: "prove", index: "tptp/index.tsv", noun: "problem", name: func(r row) string { return r.cells["file"] }, limit: 10 * time.Second,
	columns:      []string{"set", "file", "status"},
	placeholders: []string{"{problem}"},
}

func proveCommand() *cli.Command {
	return &cli.Command{
		Name:   "prove",
		Usage:  "settle TPTP problems with Cairn and a peer, and check every status",
		Flags:  proving.flags(),
		Action: proving.action(compareProvers),
	}
}

// A problem is a row of tptp/index.tsv, with an attempt by each prover.
type problem struct {
	set, path string
	listed    status
	attempts  []attempt
}

// An attempt is one prover's result on one problem.
type attempt struct {
	process
	status status
}

// A status is a word of the SZS ontology.
type status string

func (s status) proved() bool {
	return s == "Theorem" || s == "Unsatisfiable" || s == "ContradictoryAxioms"
}

func (s status) settled() bool { return s.proved() || s == "Satisfiable" || s == "CounterSatisfiable" }

func (s status) contradicts(other status) bool {
	return s.settled() && other.settled() && s.proved() != other.proved()
}

var claimedStatus = regexp.MustCompile(`(?m)^[%#] SZS status (\w+)`)

func compareProvers(c *cli.Context, r comparison) error {
	problems := r.problems()
	provers, lines := []string{"Cairn"}, []string{quote(r.cairn) + " prove {problem} " + r.flags}
	if r.peer != "" {
		provers, lines = append(provers, "peer"), append(lines, r.peer)
	}
	headings := []string{fmt.Sprintf("%-16s", "problem"), fmt.Sprintf("%19s", "listed")}
	for _, prover := range provers {
		headings = append(headings, fmt.Sprintf("%19s", prover), "seconds")
	}
	rows := newTable(c.App.Writer, headings...)
	for i, p := range problems {
		cells := []string{filepath.Base(p.path), string(p.listed)}
		for _, line := range lines {
			a, err := p.attempt(c.Context, r.scratch, line, r.limit)
			if err != nil {
				return errors.Join(fmt.Errorf("%s: %w", cells[0], err), summariseProofs(c.App.Writer, provers, problems[:i]))
			}
			p.attempts, cells = append(p.attempts, a), append(cells, string(a.status), decimal(a.elapsed.Seconds(), 3))
		}
		rows.row(cells...)
	}
	return summariseProofs(c.App.Writer, provers, problems)
}

func (r comparison) problems() (problems []*problem) {
	for _, row := range r.rows {
		path := filepath.Join(filepath.Dir(r.index), row.cells["file"])
		problems = append(problems, &problem{set: row.cells["set"], path: path, listed: status(row.cells["status"])})
	}
	return problems
}

// attempt runs a prover, with $TPTP set to the problem's folder.
func (p *problem) attempt(ctx context.Context, folder, line string, limit time.Duration) (a attempt, err error) {
	line = "export TPTP=" + quote(filepath.Dir(p.path)) + "; " + strings.ReplaceAll(line, "{problem}", quote(p.path))
	a.process, err = shell(ctx, folder, line, limit)
	switch claim := claimedStatus.FindStringSubmatch(a.output); {
	case a.killed:
		a.status = "Timeout"
	case claim == nil:
		a.status = "Error"
	default:
		a.status = status(claim[1])
	}
	return a, err
}

// summariseProofs prints the totals of each set and the faults, and returns errWrong if there is a fault.
func summariseProofs(out io.Writer, provers []string, problems []*problem) error {
	var sets, faults []string
	known, settled := map[string]int{}, map[[2]string]int{}
	for _, p := range problems {
		if !slices.Contains(sets, p.set) {
			sets = append(sets, p.set)
		}
		if p.listed.settled() {
			known[p.set]++
		}
		name := filepath.Base(p.path)
		for i, a := range p.attempts {
			switch {
			case a.status.contradicts(p.listed):
				faults = append(faults, fmt.Sprintf("%s: %s says %s, but it is listed as %s", name, provers[i], a.status, p.listed))
			case !p.listed.settled() && a.status.contradicts(p.attempts[0].status):
				faults = append(faults, name+": the provers disagree")
			case i == 0 && (a.status == "Error" || a.exit == exitBadInput):
				faults = append(faults, fmt.Sprintf("%s: Cairn exits with %d: %s", name, a.exit, a.lastLine()))
			case a.status.settled() && p.listed.settled():
				settled[[2]string{p.set, provers[i]}]++
			}
		}
	}
	fmt.Fprintln(out)
	totals := newTable(out, append([]string{fmt.Sprintf("%-16s", "set"), "of known status"}, provers...)...)
	for _, set := range sets {
		cells := []string{set, fmt.Sprint(known[set])}
		for _, prover := range provers {
			cells = append(cells, fmt.Sprint(settled[[2]string{set, prover}]))
		}
		totals.row(cells...)
	}
	return listFaults(out, faults)
}
