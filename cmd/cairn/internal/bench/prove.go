package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// This file races two theorem provers. Each is a command line that prints an SZS status.

func proveCommand() *cli.Command {
	return &cli.Command{
		Name:  "prove",
		Usage: "settle TPTP problems with Cairn and a peer, and check every status",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "data", Usage: "the `FOLDER` that holds tptp/index.tsv"},
			&cli.StringFlag{Name: "set", Usage: "run only the problems of this `SET`"},
			&cli.StringFlag{Name: "match", Usage: "run only the problems whose file matches this `REGEXP`"},
			&cli.DurationFlag{Name: "timeout", Value: 10 * time.Second, Usage: "the `TIME` that a prover has for a problem"},
			&cli.StringFlag{Name: "cairn", Usage: "the `PATH` of the command", DefaultText: "built from this checkout"},
			&cli.StringFlag{Name: "flags", Usage: "more `FLAGS` for cairn prove"},
			&cli.StringFlag{Name: "peer", Usage: "the peer's command `LINE`, with {problem}"},
		},
		Action: raceProvers,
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

func raceProvers(c *cli.Context) error {
	switch {
	case c.Args().Present():
		return fmt.Errorf("unexpected argument %q: put a whole command line in quotes", c.Args().First())
	case !c.IsSet("data"):
		return errors.New("--data must name the folder that holds tptp/index.tsv")
	case c.Duration("timeout") <= 0:
		return errors.New("--timeout must be above zero")
	case c.IsSet("peer") && !strings.Contains(c.String("peer"), "{problem}"):
		return errors.New("--peer must contain {problem}")
	}
	problems, err := readProblems(c.String("data"), c.String("set"), c.String("match"))
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "cairn-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	cairn, err := findCairn(c.Context, c.String("cairn"), scratch)
	if err != nil {
		return err
	}
	provers, lines := []string{"Cairn"}, []string{quote(cairn) + " prove {problem} " + c.String("flags")}
	if c.IsSet("peer") {
		provers, lines = append(provers, "peer"), append(lines, c.String("peer"))
	}
	headings := []string{fmt.Sprintf("%-16s", "problem"), fmt.Sprintf("%19s", "listed")}
	for _, prover := range provers {
		headings = append(headings, fmt.Sprintf("%19s", prover), "seconds")
	}
	rows := newTable(c.App.Writer, headings...)
	for i, p := range problems {
		cells := []string{filepath.Base(p.path), string(p.listed)}
		for _, line := range lines {
			a, err := p.attempt(c.Context, scratch, line, c.Duration("timeout"))
			if err != nil {
				return errors.Join(fmt.Errorf("%s: %w", cells[0], err), summariseProofs(c.App.Writer, provers, problems[:i]))
			}
			p.attempts, cells = append(p.attempts, a), append(cells, string(a.status), decimal(a.elapsed.Seconds(), 3))
		}
		rows.row(cells...)
	}
	return summariseProofs(c.App.Writer, provers, problems)
}

func readProblems(data, set, pattern string) (problems []*problem, err error) {
	match, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("--match: %w", err)
	}
	folder, err := filepath.Abs(filepath.Join(data, "tptp"))
	if err != nil {
		return nil, err
	}
	rows, err := readTable(filepath.Join(folder, "index.tsv"), "set", "file", "status")
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		if (set == "" || set == row["set"]) && match.MatchString(row["file"]) {
			problems = append(problems, &problem{set: row["set"], path: filepath.Join(folder, row["file"]), listed: status(row["status"])})
		}
	}
	if len(problems) == 0 {
		return nil, errors.New("no problem fits --set and --match")
	}
	return problems, nil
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
			case a.status == "Error" && i == 0:
				faults = append(faults, fmt.Sprintf("%s: Cairn exits with %d: %s", name, a.exit, a.lastWords()))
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
	if len(faults) > 0 {
		fmt.Fprintf(out, "\nWrong:\n- %s\n", strings.Join(faults, "\n- "))
		return errWrong
	}
	return nil
}
