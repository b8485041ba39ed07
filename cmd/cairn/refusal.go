package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/words"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/pddl"
)

// This file words why a step cannot be taken, for a plan, a story or a change.

// explain says what is wrong with a step, in words that follow its name.
func (t task) explain(refusal *planner.Refusal) string {
	switch {
	case refusal.Unknown:
		return "is not an action"
	case refusal.Constraint != "" && len(refusal.Because) == 0:
		return "breaks the constraint " + words.Quoted(refusal.Constraint)
	case refusal.Constraint != "":
		return fmt.Sprintf("breaks the constraint %s: %s", words.Quoted(refusal.Constraint), t.some(refusal.Because))
	}
	return "cannot be done: " + t.unmet(refusal.Because)
}

func (t task) unmet(conditions []term.Term) string {
	switch len(conditions) {
	case 0:
		return "its condition does not hold"
	case 1:
		return t.some(conditions) + " does not hold"
	}
	return t.some(conditions) + " do not hold"
}

// some lists the first few of any number of goals.
func (t task) some(goals []term.Term) string {
	return words.Series(firstFew(goals, 0, func(goal term.Term) string {
		text := t.say(goal)
		if _, either := term.ArgsOf(goal, term.Semicolon, 2); either && len(goals) > 1 && !strings.HasPrefix(text, "(") {
			return "(" + text + ")"
		}
		return text
	}), "and")
}

// suggestAction names the action that a step may have been meant for.
func (t task) suggestAction(step term.Term) string {
	nameOf := func(action term.Term) string {
		pred, _, ok := term.Callable(action)
		if !ok {
			return ""
		}
		return pred.Name.String()
	}
	names := each(t.Actions, func(a planner.Action) string {
		if t.notation == inPDDL { // without the mark of a second definition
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
		return "did you mean " + t.signature(t.Actions[slices.Index(names, meant)]) + "?"
	case len(names) == 0:
		return "the scenario has no actions"
	}
	return "choose from " + words.Series(slices.Compact(slices.Sorted(slices.Values(names))), "and")
}

// signature writes an action's name and parameters: move(Block, From, To), or (stack ?x ?y).
func (t task) signature(action planner.Action) string {
	if t.notation == inPDDL {
		return pddl.FormatAction(action)
	}
	t.Variables = action.Variables
	return t.Format(action.Name)
}
