package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/pddl"
	"github.com/cairn/cairn/worlds/words"
)

// This file words why a step cannot be taken, for a plan, a story or a change.

// Explain says what is wrong with a step, in words that follow its name, such as "is not an action".
func (w Writer) Explain(refusal *planner.Refusal) string {
	switch {
	case refusal.Unknown:
		return "is not an action"
	case refusal.Constraint != "" && len(refusal.Because) == 0:
		return "breaks the constraint " + words.Quoted(refusal.Constraint)
	case refusal.Constraint != "":
		return fmt.Sprintf("breaks the constraint %s: %s", words.Quoted(refusal.Constraint), w.some(refusal.Because))
	}
	return "cannot be done: " + w.unmet(refusal.Because)
}

func (w Writer) unmet(conditions []term.Term) string {
	switch len(conditions) {
	case 0:
		return "its condition does not hold"
	case 1:
		return w.some(conditions) + " does not hold"
	}
	return w.some(conditions) + " do not hold"
}

// some lists the first few of any number of goals.
func (w Writer) some(goals []term.Term) string {
	return words.Series(words.FirstFew(goals, 0, func(goal term.Term) string {
		text := w.Say(goal)
		if _, either := term.ArgsOf(goal, term.Semicolon, 2); either && len(goals) > 1 && !strings.HasPrefix(text, "(") {
			return "(" + text + ")"
		}
		return text
	}), "and")
}

// SuggestAction names the action that a step may have been meant for.
func (w Writer) SuggestAction(step term.Term) string {
	nameOf := func(action term.Term) string {
		pred, _, _ := term.Callable(action) // a number has the empty name
		return pred.Name.String()
	}
	names := words.Each(w.actions, func(a planner.Action) string {
		if w.pddl { // without the mark of a second definition
			return strings.Fields(strings.Trim(pddl.FormatAction(a), "()"))[0]
		}
		return nameOf(a.Name)
	})
	meant, ok := nameOf(step), true
	if !slices.Contains(names, meant) {
		meant, ok = syntax.Nearest(meant, names)
	}
	switch {
	case ok:
		return "did you mean " + w.Signature(w.actions[slices.Index(names, meant)]) + "?"
	case len(names) == 0:
		return "the scenario has no actions"
	}
	return "choose from " + words.Series(slices.Compact(slices.Sorted(slices.Values(names))), "and")
}

// Signature writes an action's name and parameters: move(Block, From, To), or (stack ?x ?y).
func (w Writer) Signature(action planner.Action) string {
	if w.pddl {
		return pddl.FormatAction(action)
	}
	w.Variables = action.Variables
	return w.Format(action.Name)
}
