// Package report turns results into what a person or another program is shown: the JSON forms of
// a plan, a verdict and a proof, and the words for a refusal. The command and the tracker's protocol both use it.
//
// # Basics
//
// A [Writer] knows the operators, the notation and the actions of a scenario. Its methods return
// plain structs in which every term is text. Package encoding/json writes them as docs/commands.md
// describes, and reads the command's output back into them.
//
// # Caveats
//
// The structs have terms in Prolog's notation, even for PDDL. The text of one term is cut short at 64 MiB.
// The keys are stable, but the sentences may be improved.
package report

import (
	"fmt"
	"time"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
	"github.com/cairn/cairn/worlds/words"
)

// A Writer writes the terms and results of one scenario. The zero Writer has the standard operators and no actions.
type Writer struct {
	syntax.Writer
	actions []planner.Action
	pddl    bool
}

// NewWriter returns the writer for a scenario.
func NewWriter(s *worlds.Scenario) Writer {
	return Writer{syntax.Writer{Operators: s.Start.Operators(), MaxBytes: 64 << 20}, s.Actions, s.Dialect != nil}
}

// Terms returns the text of each term, in Prolog's notation.
func (w Writer) Terms(terms []term.Term) []string { return words.Each(terms, w.Format) }

// Say returns the text of a term in the notation of the scenario's own file.
func (w Writer) Say(t term.Term) string {
	if w.pddl {
		return pddl.Format(t)
	}
	return w.Format(t)
}

// Work is what the prover did for a result, and how long that took.
type Work struct {
	Resolutions int64   `json:"resolutions"`
	Nodes       int64   `json:"nodes"`
	Seconds     float64 `json:"seconds"`
}

func (w Work) String() string {
	return fmt.Sprintf("%s, %s, %.3f s", words.Count(w.Resolutions, "resolution"), words.Count(w.Nodes, "node"), w.Seconds)
}

// SearchWork has the counts of a [planner.Stats].
type SearchWork struct {
	Expanded          int64 `json:"expanded"`
	Generated         int64 `json:"generated"`
	SearchResolutions int64 `json:"search_resolutions"`
	States            int64 `json:"states"`
	Bytes             int64 `json:"bytes"`
	Work
}

func (w SearchWork) String() string {
	return fmt.Sprintf("%d expanded, %d generated, %s, %v", w.Expanded, w.Generated, words.Count(w.SearchResolutions, "search resolution"), w.Work)
}

// A Plan is a [planner.Result] as it is shown.
type Plan struct {
	// Status is "solved", "unsolvable" or "limit".
	Status string   `json:"status"`
	Steps  []string `json:"plan"`
	// Cost is nil if there is no plan.
	Cost    *float64 `json:"cost,omitzero"`
	Optimal bool     `json:"optimal"`
	// LowerBound is given at a limit, and if one is known for a plan that is not proved optimal.
	LowerBound *float64 `json:"lower_bound,omitzero"`
	// Reason names the limit.
	Reason      string     `json:"reason,omitzero"`
	Because     []string   `json:"because,omitzero"`
	Constraints []string   `json:"constraints,omitzero"`
	Stats       SearchWork `json:"stats"`
}

// PlanOf returns the result of a search that took some time.
func (w Writer) PlanOf(r planner.Result, took time.Duration) Plan {
	s, work := r.Stats, Work{r.Stats.Resolutions, r.Stats.Nodes, float64(took.Milliseconds()) / 1000}
	p := Plan{
		Status: r.Status.String(), Steps: w.Terms(r.Plan), Optimal: r.Optimal,
		Stats: SearchWork{s.Expanded, s.Generated, s.SearchResolutions, s.States, s.Bytes, work},
	}
	if r.Plan != nil {
		p.Cost = &r.Cost
	}
	if r.Stopped != nil {
		p.Reason = r.Stopped.Error()
	}
	if r.Status == planner.Unsolvable {
		p.Because, p.Constraints = w.Terms(r.Because), append([]string{}, r.Constraints...)
	} else if r.Status == planner.Limit || !r.Optimal && r.LowerBound > 0 {
		p.LowerBound = &r.LowerBound
	}
	return p
}

// A Verdict is a [worlds.Verdict] as it is shown.
type Verdict struct {
	// Valid is nil if a limit came first. Then Status is "limit", and Reason names it.
	Valid      *bool    `json:"valid,omitzero"`
	Cost       *float64 `json:"cost,omitzero"`
	Step       int      `json:"step,omitzero"`
	Action     string   `json:"action,omitzero"`
	Constraint string   `json:"constraint,omitzero"`
	Because    []string `json:"because,omitzero"`
	Status     string   `json:"status,omitzero"`
	Reason     string   `json:"reason,omitzero"`
	Stats      *Work    `json:"stats,omitzero"`
}

// VerdictOf returns the verdict on a plan, and a phrase that sums it up, such as "3 steps, cost 3".
func (w Writer) VerdictOf(v worlds.Verdict) (shown Verdict, summary string) {
	steps := words.Count(len(v.Steps), "step")
	if v.Valid {
		return Verdict{Valid: &v.Valid, Cost: &v.Cost}, steps + ", cost " + worlds.FormatCost(v.Cost)
	}
	shown = Verdict{Valid: &v.Valid, Step: v.Step, Constraint: v.Constraint, Because: w.Terms(v.Because)}
	if v.Action == nil {
		return shown, fmt.Sprintf("after %s the goal is not reached: %s", steps, w.unmet(v.Because))
	}
	shown.Action, shown.Reason = w.Format(v.Action), v.Reason
	fault := w.Explain(&planner.Refusal{Unknown: v.Unknown, Constraint: v.Constraint, Because: v.Because})
	if v.Reason != "" {
		fault = "cannot be done: " + v.Reason
	}
	if v.Unknown {
		shown.Reason, fault = "there is no such action", fault+"; "+w.SuggestAction(v.Action)
	}
	return shown, fmt.Sprintf("step %d, %s, %s", v.Step, w.Say(v.Action), fault)
}
