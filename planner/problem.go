package planner

import (
	"slices"

	"github.com/cairn/cairn/meta"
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
	Name string
	Goal syntax.Sentence
}

// Fluents returns the predicates whose clauses some action or reaction adds or
// deletes, in order of first mention.
func (p *Problem) Fluents() []term.Indicator {
	var fluents []term.Indicator
	listed := map[term.Indicator]bool{}
	for e := range p.effects {
		for _, clause := range e.clauses() {
			head, _ := term.HeadAndBody(clause)
			if pred, _, ok := term.Callable(head); ok && !listed[pred] {
				listed[pred], fluents = true, append(fluents, pred)
			}
		}
	}
	return fluents
}

// effects yields those of the actions, and then the reactions.
func (p *Problem) effects(yield func(Effect) bool) {
	for _, a := range append(slices.Clip(p.Actions), Action{Effects: p.Reactions}) {
		for _, e := range a.Effects {
			if !yield(e) {
				return
			}
		}
	}
}

func (e Effect) clauses() []term.Term { return slices.Concat(e.Delete, e.Add) }
