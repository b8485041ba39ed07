package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// A table is written in Markdown, a row at a time, so that a long run can be watched.
// Each column is as wide as its heading. The first holds names, and the others numbers.
type table struct {
	out    io.Writer
	widths []int
}

func newTable(out io.Writer, headings ...string) table {
	t := table{out: out}
	var rules []string
	for _, heading := range headings {
		t.widths = append(t.widths, len(heading))
		rules = append(rules, strings.Repeat("-", len(heading)-1)+":")
	}
	rules[0] = strings.Repeat("-", t.widths[0])
	t.row(headings...)
	t.row(rules...)
	return t
}

func (t table) row(cells ...string) {
	line := fmt.Sprintf("| %-*s |", t.widths[0], cells[0])
	for i := 1; i < len(cells); i++ {
		line += fmt.Sprintf(" %*s |", t.widths[i], cells[i])
	}
	fmt.Fprintln(t.out, line)
}

// decimal writes a number to some places, or to as many as it needs if places is negative. NaN is "-".
func decimal(x float64, places int) string {
	if math.IsNaN(x) {
		return "-"
	}
	return strconv.FormatFloat(x, 'f', places, 64)
}
