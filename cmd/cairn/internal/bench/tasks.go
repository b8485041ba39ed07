package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

// readTasks returns the tasks of a data folder that are in a set, if one is given, and whose names match.
func readTasks(data, set string, match *regexp.Regexp) ([]task, error) {
	folder, err := filepath.Abs(filepath.Join(data, "pddl"))
	if err != nil {
		return nil, err
	}
	index := filepath.Join(folder, "tasks.tsv")
	rows, err := readTable(index, "set", "domain", "task", "optimal", "best_known")
	if err != nil {
		return nil, err
	}
	var tasks []task
	var sets []string
	for i, row := range rows {
		sets = append(sets, row["set"])
		t := task{
			name:   row["domain"] + "/" + strings.TrimSuffix(row["task"], ".pddl"),
			domain: filepath.Join(folder, row["domain"], "domain.pddl"), problem: filepath.Join(folder, row["domain"], row["task"]),
		}
		if t.optimal, err = parseCost(row["optimal"]); err == nil {
			t.bestKnown, err = parseCost(row["best_known"])
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", index, i+2, err)
		}
		if (set == "" || set == row["set"]) && match.MatchString(t.name) {
			tasks = append(tasks, t)
		}
	}
	if len(tasks) == 0 {
		slices.Sort(sets)
		return nil, fmt.Errorf("no task fits --set and --match; the sets are %s", strings.Join(slices.Compact(sets), ", "))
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

// readTable reads some columns of a file of tab-separated values that starts with their names.
func readTable(path string, columns ...string) ([]map[string]string, error) {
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
	rows := make([]map[string]string, len(records))
	for i, record := range records {
		rows[i] = map[string]string{}
		for j, column := range header {
			rows[i][column] = record[j]
		}
	}
	return rows, nil
}
