package planner

import (
	"errors"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Problem is a state to start from, the ways to change it, and a goal.
// All of its terms are stored terms.
type Problem struct {
	Start       meta.Theory
	Actions     []Action
	Constraints []Constraint
	// Reactions fire after every action, but not at the start. Each has slots of its own.
	Reactions []Effect
	// Advice is what the search [Advice] follows, best first.
	Advice []Hint
	// Goal holds in the states that end a plan. Its Term is nil if there is no goal.
	Goal syntax.Sentence
}

// An Action replaces clauses. Its terms share one numbering of slots.
type Action struct {
	// Name is the term by which a plan names a step, such as go(From, To).
	Name term.Term
	// If must hold in the state before. It is true if nil.
	If term.Term
	// Cost is a number, or an expression over variables that If binds. It is 1 if nil.
	Cost    term.Term
	Effects []Effect

	// Variables names the slots, and Pos places the action, for messages.
	Variables []string
	Pos       syntax.Pos
}

// An Effect applies once for every answer of When in the state before the action.
// All of an action's deletes apply before any of its adds.
type Effect struct {
	// When is true if nil.
	When term.Term
	// Delete and Add are facts or rules. A rule may keep variables of its own.
	Delete, Add []term.Term

	// Variables names the slots of a reaction. An action names those of its effects.
	Variables []string
	Pos       syntax.Pos
}

// A Constraint is a goal that must never hold.
type Constraint struct {
	// Name is for messages, and must not be empty.
	Name string
	Goal syntax.Sentence
}

// A Hint advises a step in the states where a goal holds. There, goal(Fact) holds
// for each ground fact of the problem's goal. Its terms share one numbering of slots.
type Hint struct {
	Do term.Term
	// When is true if nil. It must bind the variables of Do.
	When term.Term

	// Variables names the slots, and Pos places the hint, for messages.
	Variables []string
	Pos       syntax.Pos
}

// Fluents returns the predicates whose clauses some action or reaction adds or
// deletes, in order of first mention.
func (p *Problem) Fluents() []term.Indicator { return p.input().Fluents() }

// Check looks for what would make a step ambiguous or its outcome unknown, such as
// an effect with an unbound variable. Its error is a [*syntax.Error]. It does not need a Start.
func (p *Problem) Check() error { return p.input().Check() }

// checkWhole is [Problem.Check] for a problem that is to run from its own start.
func (p *Problem) checkWhole() error {
	if p.Start == (meta.Theory{}) {
		return errors.New("the problem has no start")
	}
	return p.Check()
}

// input returns a copy of the problem for the first stage, which cannot import this package.
func (p *Problem) input() *step.Problem {
	effect := func(e Effect) step.Effect { return step.Effect(e) }
	return &step.Problem{
		Start: p.Start, Goal: p.Goal, Reactions: convert(p.Reactions, effect),
		Constraints: convert(p.Constraints, func(c Constraint) step.Constraint { return step.Constraint(c) }),
		Advice:      convert(p.Advice, func(h Hint) step.Hint { return step.Hint(h) }),
		Actions: convert(p.Actions, func(a Action) step.Action {
			return step.Action{Name: a.Name, If: a.If, Cost: a.Cost, Effects: convert(a.Effects, effect), Variables: a.Variables, Pos: a.Pos}
		}),
	}
}

func convert[From, To any](items []From, one func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = one(item)
	}
	return converted
}
