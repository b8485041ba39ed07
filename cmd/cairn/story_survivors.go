package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/story"
	"github.com/cairn/cairn/worlds/words"
)

// This file explains a story: how the histories that survive settle what it left open.

// mostHistories is the most that are listed one by one.
const mostHistories = 8

// printSurvivors lists the histories or, where there are too many, what is still possible at each point.
func (r *run) printSurvivors(ctx context.Context, t storyResult) {
	var lines []string
	if n := t.last().Histories; n.Cmp(big.NewInt(mostHistories)) > 0 {
		lines = t.possibilities(ctx)
	} else {
		for h := range t.Histories() {
			if choices := t.choices(h); len(choices) > 0 {
				lines = append(lines, fmt.Sprintf("%d. %s", len(lines)+1, strings.Join(choices, ", ")))
			}
		}
	}
	if len(lines) > 0 {
		r.out.Section("Explanations:", lines)
		r.out.Line("")
	}
}

// events returns the alternatives of each step, from 1.
func (t task) events() [][][]term.Term {
	events := [][][]term.Term{nil}
	for _, line := range t.Story.Lines {
		if line.Kind == story.Do {
			events = append(events, line.Event)
		}
	}
	return events
}

// choices words what sets a history apart: its unknown facts, and the outcome of each unseen event.
func (t task) choices(h story.History) (choices []string) {
	t.Priority = 900 // that of the operand of a negation
	for _, fact := range t.Story.Unknown {
		if h[0].State.Has(fact.Term) {
			choices = append(choices, t.Format(fact.Term)+" at 0")
		} else {
			choices = append(choices, `\+ `+t.Format(fact.Term)+" at 0")
		}
	}
	for step, event := range t.events()[:len(h)] {
		if len(event) > 1 {
			choices = append(choices, fmt.Sprintf("%s at %d", t.simultaneous(h[step].Actions), step))
		}
	}
	return choices
}

// possibilities words the choices that some history makes. Steps in a row that have the same share a line.
func (t storyResult) possibilities(ctx context.Context) (lines []string) {
	const cutShort = "(stopped before the rest)"
	starts := t.Moments(0)
	for _, fact := range t.Story.Unknown {
		if ctx.Err() != nil {
			return append(lines, cutShort)
		}
		var values []string
		for _, holds := range []bool{true, false} {
			if slices.ContainsFunc(starts, func(m story.Moment) bool { return m.State.Has(fact.Term) == holds }) {
				values = append(values, fmt.Sprint(holds))
			}
		}
		lines = append(lines, fmt.Sprintf("at 0: %s is %s", t.Say(fact.Term), words.Series(values, "or")))
	}
	first, before := 0, ""
	for step, event := range t.events() {
		if len(event) < 2 {
			before = ""
			continue
		}
		happened := map[string]bool{}
		for _, m := range t.Moments(step) {
			if ctx.Err() != nil {
				return append(lines, cutShort)
			}
			happened[t.simultaneous(m.Actions)] = true
		}
		possible := t.alternatives(slices.DeleteFunc(slices.Clone(event), func(actions []term.Term) bool { return !happened[t.simultaneous(actions)] }))
		if possible == before {
			lines[len(lines)-1] = fmt.Sprintf("at %d to %d: %s", first, step, possible)
		} else {
			lines, first, before = append(lines, fmt.Sprintf("at %d: %s", step, possible)), step, possible
		}
	}
	return lines
}
