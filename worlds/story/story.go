package story

import (
	"math/big"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Story is a world, and what is known to have happened in it.
type Story struct {
	// World has the actions, reactions and constraints. Its Start is not yet complete.
	World planner.Problem
	// Unknown has ground facts, each of which may or may not hold at the start.
	Unknown []syntax.Sentence
	// Setup has the actions that complete each possible start, once and in order.
	Setup []planner.Action
	Lines []Line
}

// A Line is an event, an observation or a question.
type Line struct {
	Kind Kind
	// Event, for a Do, has the alternatives. Each is some actions that are done together.
	Event [][]term.Term
	// Goal is what is observed or asked. With variables, it holds if some instance does.
	Goal syntax.Sentence
	// At is the number of Do lines after which the goal is meant. That may not lie in the future.
	At int
	// Expect is the answer that an Ask should get, or None.
	Expect Answer
	Pos    syntax.Pos
}

// A Kind is one of the things that a line can do.
type Kind uint8

const (
	// Do takes every history one step on, and drops those in which no alternative is possible.
	Do Kind = iota
	// Observe drops the histories in which its goal is false.
	Observe
	// Ask puts its goal to the histories that are left.
	Ask
)

func (k Kind) String() string { return [...]string{"do", "observe", "ask"}[k] }

// An Answer is what the histories say of a goal.
type Answer uint8

const (
	// None is the answer of a line that asks nothing, and the expectation of one that expects nothing.
	None Answer = iota
	// Yes says that the goal holds in every history.
	Yes
	// No says that it is false in every history.
	No
	// Unknown says that the histories differ, or that a loop through negation leaves the goal undefined.
	Unknown
)

func (a Answer) String() string { return [...]string{"none", "yes", "no", "unknown"}[a] }

// A Telling is what came of a story.
type Telling struct {
	// Opening tells of the possible starts. Its Histories counts them, and its Change.Kept has their facts.
	Opening Told
	// Lines has the lines that were told, which is all of them unless one was impossible or a limit was reached.
	Lines []Told
	// Impossible says that the last of Lines left no history.
	Impossible bool
	// Warnings has one for each line whose actions, done together, disagree about a fact.
	Warnings []*syntax.Error

	graph graph
}

// A Told is a line and what came of it. It speaks of the histories that were left at that point.
type Told struct {
	Line
	// Step is the number of Do lines so far, this one included.
	Step int
	// Histories counts the histories that are left after the line, and States their distinct last states.
	Histories *big.Int
	States    int
	// Dropped counts the histories that the line ended.
	Dropped *big.Int

	// Change is what a Do did, and Refusal why it was impossible in the first history that it dropped.
	Change  Change
	Refusal *planner.Refusal

	// Answer is the answer to an Ask.
	Answer Answer
	// Cases has one entry for each answer that a single history gives to an Ask, or to an Observe that is impossible.
	Cases []Case
	// RuledOut has the indexes of the lines that dropped the states in which a Yes or a No would have been wrong.
	RuledOut []int
}

// Unexpected reports whether the line expected an answer and got another.
func (t Told) Unexpected() bool { return t.Expect != None && t.Answer != t.Expect }
