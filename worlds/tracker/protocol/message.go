package protocol

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/words"
)

// A Message is an [*Event] or a [*Reply].
type Message interface {
	appendJSON(line []byte) []byte
}

// A Reply answers a request. Which fields it has depends on the op, and a list that the op does not give is nil.
type Reply struct {
	// ID is that of the request.
	ID json.RawMessage `json:"id"`
	// Stale says that the tracker may lack changes that its journal has.
	Stale bool `json:"stale"`
	// Failure is nil unless the request was refused, and then the fields below are zero.
	Failure *Failure `json:"-"`
	// Version is the one that a change made, or that a question was asked of.
	Version int64 `json:"version"`
	// Retracted has the older facts that gave way to an Observe.
	Retracted []string `json:"retracted"`
	// Watch is the number of a new watch, and Answers are the true ones of its goal, or of a Query.
	Watch   int      `json:"watch"`
	Answers []Answer `json:"answers"`
	// Complete says that a Query has no other answers. Undefined ones rest on a loop through negation.
	Complete  bool     `json:"complete"`
	Undefined []Answer `json:"undefined"`
	// Each of these is the result of the op of its name.
	Why   *Explanation `json:"-"`
	Plan  *report.Plan `json:"-"`
	Stats *Totals      `json:"-"`
}

// A Failure says why a request was refused. Unless its Status is [Uncertain], nothing has changed.
type Failure struct {
	Error string `json:"error"`
	// Because has the facts that would break the Constraint, or else the conditions that fail.
	Constraint string   `json:"constraint,omitzero"`
	Because    []string `json:"because,omitzero"`
	Status     Status   `json:"status,omitzero"`
	Hint       string   `json:"hint,omitzero"`
}

// A Status marks a failure that is not the request's fault.
type Status string

// Limit means unknown, and never no. Unavailable means that the journal is out
// of reach, and Uncertain that it is not known whether a change was made.
const (
	Limit       Status = "limit"
	Unavailable Status = "unavailable"
	Uncertain   Status = "uncertain"
)

// An Explanation has a proof of a goal that holds, or else what stands in its way.
type Explanation struct {
	Holds bool          `json:"holds"`
	Proof *report.Proof `json:"proof,omitzero"`
	report.WhyNot
}

// Totals count the prover's work since the scenario was read.
type Totals struct {
	Resolutions int64 `json:"resolutions"`
	Nodes       int64 `json:"nodes"`
}

// An EventKind says what an event is about.
type EventKind string

// A watch, or the latest plan, has these events. It ends if it runs into an error or a limit.
const (
	Change     EventKind = "change"
	PlanBroken EventKind = "plan_broken"
	PlanDone   EventKind = "plan_done"
	WatchEnded EventKind = "watch_ended"
	PlanEnded  EventKind = "plan_ended"
)

// An Event tells what a version means for a watch or for the plan.
type Event struct {
	Kind    EventKind `json:"event"`
	Watch   int       `json:"watch,omitzero"`
	Version int64     `json:"version"`
	// Added and Removed are the answers that a watched goal has gained and lost.
	Added   []Answer `json:"added,omitzero"`
	Removed []Answer `json:"removed,omitzero"`
	// These say why a plan is broken, as a [report.Verdict] on the steps still to do would.
	Step       int      `json:"step,omitzero"`
	Action     string   `json:"action,omitzero"`
	Constraint string   `json:"constraint,omitzero"`
	Because    []string `json:"because,omitzero"`
	// Error says why a watch or the plan has ended.
	Error string `json:"error,omitzero"`
}

// An Answer has the variables of a goal in order of appearance, but for those whose names start with _.
type Answer []Binding

// A Binding is the name of a variable, and the text of its value.
type Binding struct{ Name, Value string }

// answersOf returns the texts of some lists of one goal's answers, one list after another. Their bindings share an array.
func answersOf(ctx context.Context, lists ...[]tracker.Answer) ([]Answer, error) {
	count, width := 0, 0
	for _, found := range lists {
		if len(found) > 0 {
			count, width = count+len(found), found[0].Len()
		}
	}
	answers, bindings := make([]Answer, 0, count), make([]Binding, 0, count*width)
	for _, found := range lists {
		for _, answer := range found {
			start := len(bindings)
			for name, value := range answer.All() {
				text, err := value.StringContext(ctx)
				if err != nil {
					return nil, err
				}
				bindings = append(bindings, Binding{name, text})
			}
			answers = append(answers, slices.Clip(bindings[start:]))
		}
	}
	return answers, nil
}

func textsOf(values []tracker.Value) []string { return words.Each(values, tracker.Value.String) }
