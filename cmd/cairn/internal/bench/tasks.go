package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
)

// A task is a row of pddl/tasks.tsv.
type task struct {
	name            string // the domain's folder and the problem, as in gripper/prob08
	domain, problem string // full paths
	// optimal is the least cost, and bestKnown that of some plan. Each is NaN if unknown,
	// so that no comparison with it holds.
	optimal, bestKnown float64
}

func taskName(r row) string {
	return r.cells["domain"] + "/" + strings.TrimSuffix(r.cells["task"], ".pddl")
}

func (r comparison) tasks() (tasks []task, err error) {
	for _, row := range r.rows {
		folder := filepath.Join(filepath.Dir(r.index), row.cells["domain"])
		t := task{name: taskName(row), domain: filepath.Join(folder, "domain.pddl"), problem: filepath.Join(folder, row.cells["task"])}
		t.optimal, err = parseCost(row.cells["optimal"])
		if err == nil {
			t.bestKnown, err = parseCost(row.cells["best_known"])
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", r.index, row.line, err)
		}
		tasks = append(tasks, t)
	}
	return tasks, nil
}

func parseCost(text string) (float64, error) {
	if text == "-" {
		return math.NaN(), nil
	}
	cost, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("a cost is a number or -, not %q", text)
	}
	return cost, nil
}
