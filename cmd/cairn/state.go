package main

import (
	"slices"

	"github.com/cairn/cairn/cmd/cairn/internal/figure"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/words"
)

// This file shows a state: as towers if it is a small blocks world, and otherwise
// as the facts that actions can change.

// The most that is shown of one state.
const (
	mostFacts = 30
	mostDrawn = 10_000 // facts, beyond which towers are not worth looking for
)

// drawn has the predicates that a picture of towers shows.
var drawn = []string{"on/2", "holding/1", "handempty/0", "ontable/1", "on-table/1", "clear/1", "arm-empty/0"}

// picture returns the lines that show a state.
func (t task) picture(state meta.Theory) []string {
	facts := fluentFacts(state, t.Fluents())
	var lines []string
	if len(facts) <= mostDrawn {
		if towers, held, ok := t.towers(state); ok {
			lines = figure.Towers(towers, held)
		}
	}
	if lines != nil {
		facts = undrawn(facts)
	}
	lines = append(lines, firstLines(facts, mostFacts, "fact", t.Say)...)
	if len(lines) == 0 {
		return []string{"(no fact that an action changes)"}
	}
	return lines
}

// towers returns the names of a state's blocks, each tower from the bottom up. It reports false if the state is not towers.
func (t task) towers(state meta.Theory) (names [][]string, held string, ok bool) {
	t.Unquoted = true // quotes would only be in the way
	name := func(block term.Term) string { return words.Printable(t.Format(block)) }
	towers, inHand, ok := worlds.Towers(state)
	if inHand != nil {
		held = name(inHand)
	}
	return each(towers, func(tower []term.Term) []string { return each(tower, name) }), held, ok
}

// undrawn removes from some clauses what a picture of towers shows.
func undrawn(clauses []term.Term) []term.Term {
	return slices.DeleteFunc(clauses, func(clause term.Term) bool { return slices.Contains(drawn, term.PredicateOf(clause).String()) })
}

// fluentFacts returns the clauses of a state for some predicates.
func fluentFacts(state meta.Theory, fluents []term.Indicator) []term.Term {
	var facts []term.Term
	for _, clause := range state.Clauses() {
		if slices.Contains(fluents, term.PredicateOf(clause)) {
			facts = append(facts, clause)
		}
	}
	slices.SortFunc(facts, term.Compare)
	return facts
}
