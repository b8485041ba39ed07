package main

import (
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/figure"
	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/worlds/report"
)

// This file prints proofs, and what stands in the way of a goal.

func (r *run) printProof(root *report.Proof) {
	tops := []*report.Proof{root}
	if root.By == prover.Parts.String() && len(root.Children) > 0 {
		tops = root.Children // the goal is no more than its parts
	}
	for _, top := range append(tops, root.Lemmas...) {
		r.printStep(top, "  ", "  ")
	}
}

// printStep draws a step after one margin, and its children after another.
func (r *run) printStep(s *report.Proof, margin, below string) {
	notes := []string{s.By}
	if s.Source != "" {
		notes = append(notes, "at", s.Source)
	} else if s.Clause != "" {
		notes = []string{"added", s.By}
	}
	if s.Elsewhere {
		notes = append(notes, "(proved elsewhere)")
	}
	r.out.Line("%s%s  %s", r.out.Paint(screen.Faint, margin), s.Goal, r.out.Paint(screen.Faint, "% "+strings.Join(notes, " ")))
	for i, child := range s.Children {
		fork, further := figure.Fork(i, len(s.Children))
		r.printStep(child, below+fork, below+further)
	}
}

func (r *run) printObstacles(obstacles []report.Obstacle) {
	for _, o := range obstacles {
		switch {
		case o.Source == "":
			r.out.Line("  %s: %s", o.Kind, o.Goal)
		case o.Kind == prover.Blocking.String():
			r.out.Line("  %s: %s  %s", o.Kind, o.Goal, r.out.Paint(screen.Faint, "% stated at "+o.Source))
		default:
			r.out.Line("  %s: %s  %s", o.Kind, o.Goal, r.out.Paint(screen.Faint, "% needed at "+o.Source))
		}
	}
}
