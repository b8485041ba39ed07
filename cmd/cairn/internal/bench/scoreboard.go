package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

// A scoreboard prints the result of each task as it ends, and sums them up.
type scoreboard struct {
	table
	withPeer bool
	results  []taskResult
}

func newScoreboard(out io.Writer, tasks []task, withPeer bool) *scoreboard {
	widest := len(slices.MaxFunc(tasks, func(a, b task) int { return len(a.name) - len(b.name) }).name)
	headings := []string{fmt.Sprintf("%-*s", widest, "task"), "optimum", "Cairn cost", "seconds", "states/s", "  MiB"}
	if withPeer {
		headings = append(headings, " peer cost", "seconds", "states/s", "  MiB")
	}
	return &scoreboard{table: newTable(out, headings...), withPeer: withPeer}
}

func (b *scoreboard) add(h taskResult) {
	b.results = append(b.results, h)
	cells := append([]string{h.name, decimal(h.optimal, -1)}, h.cairn.cells()...)
	if b.withPeer {
		cells = append(cells, h.peer.cells()...)
	}
	b.row(cells...)
}

func (e plannerResult) cells() []string {
	cost := "no plan"
	switch {
	case e.solved && claimedOptimal.MatchString(e.report):
		cost = decimal(e.cost, -1) + "*"
	case e.solved:
		cost = decimal(e.cost, -1)
	case e.killed:
		return []string{"time-out", "-", "-", "-"}
	case e.flaw != "":
		cost = "INVALID"
	}
	return []string{cost, decimal(e.elapsed.Seconds(), 3), decimal(e.rate(), 0), decimal(e.mebibytes(), 0)}
}

func (e plannerResult) mebibytes() float64 {
	if e.peak == 0 {
		return math.NaN()
	}
	return float64(e.peak) / (1 << 20)
}

// summarise prints the totals and the faults, and returns errWrong if there is a fault.
func (b *scoreboard) summarise() error {
	var solved, optimal, peerSolved int
	var faults []string
	for _, h := range b.results {
		if h.cairn.solved {
			solved++
			if claimedOptimal.MatchString(h.cairn.report) {
				optimal++
			}
		}
		if h.peer.solved {
			peerSolved++
		}
		for _, fault := range h.faults() {
			faults = append(faults, h.name+": "+fault)
		}
	}
	fmt.Fprintf(b.out, "\nCairn solved %d of %d, and proved %d optimal (*).\n", solved, len(b.results), optimal)
	if b.withPeer {
		fmt.Fprintf(b.out, "The peer solved %d of %d.\n\n", peerSolved, len(b.results))
		ratios := newTable(b.out, "Cairn / peer     ", "geometric mean", "tasks")
		ratios.row(b.ratio("time", func(e plannerResult) float64 { return e.elapsed.Seconds() })...)
		ratios.row(b.ratio("cost", func(e plannerResult) float64 { return e.cost })...)
		ratios.row(b.ratio("states per second", plannerResult.rate)...)
		ratios.row(b.ratio("peak memory", plannerResult.mebibytes)...)
	}
	return listFaults(b.out, faults)
}

// ratio compares a measure over the tasks that both planners solved, and for which both have it.
func (b *scoreboard) ratio(name string, measure func(plannerResult) float64) []string {
	logs, n := 0.0, 0
	for _, h := range b.results {
		if ours, theirs := measure(h.cairn), measure(h.peer); h.cairn.solved && h.peer.solved && ours > 0 && theirs > 0 {
			logs, n = logs+math.Log(ours/theirs), n+1
		}
	}
	return []string{name, decimal(math.Exp(logs/float64(n)), 3), strconv.Itoa(n)}
}
