package step

// Grounding needs every instance of every effect, in all states at once. So beside the
// rules for the actions it gets one for each conditional effect and each reaction:
//
//	'$when'(Query, Step, Variables) :- StepIsPossible, When.

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/term"
)

// A Query is a goal, each of whose answers is an instance of some effects.
type Query struct {
	Goal term.Term
	Kind QueryKind

	head    term.Term // of its '$when' rule, or nil for an action
	schema  *schema
	effects []int // which of the schema's effects an answer brings
}

// A QueryKind says what the answers of a query stand for.
type QueryKind uint8

// The kinds of query. The answers of an action's query stand for its unconditional effects.
const (
	SimpleAction      QueryKind = iota // an action with no conditional effect
	ConditionalAction                  // an action whose conditional effects have queries of their own
	ConditionalEffect
	Reaction
)

var (
	atomWhen   = term.NewAtom("$when")
	atomEquals = term.NewAtom("=")
)

// Queries returns a query for each action, then for each conditional effect and
// each reaction, and the rules that a theory must have to answer them.
func (g *Generator) Queries() (queries []Query, rules []term.Term) {
	sizes := condition.NewCardinalities(g.Start.Clauses(), g.Problem.Fluents())
	rules = g.canRules(sizes)
	for i := range g.actions {
		q := Query{Goal: can(i, term.Slot(0), term.Slot(1)), schema: &g.actions[i]}
		for e, when := range q.schema.whens {
			if when == nil {
				q.effects = append(q.effects, e)
			} else {
				q.Kind = ConditionalAction
			}
		}
		queries = append(queries, q)
	}
	addEffect := func(kind QueryKind, a *schema, effect int, step term.Term, guard ...term.Term) {
		e, id := &a.Effects[effect], term.Int(len(queries))
		var used []term.Term
		for v := range condition.VariablesOf(e.Clauses()...) {
			used = append(used, v)
		}
		slices.SortFunc(used, term.Compare)
		head := term.New(atomWhen, id, step, term.New(term.Curly, used...))
		queries = append(queries, Query{term.New(atomWhen, id, term.Slot(0), term.Slot(1)), kind, head, a, []int{effect}})
		rules = append(rules, Rule(head, append(guard, g.lister.Join(e.When, condition.VariablesOf(a.Name), sizes)...)...))
	}
	for i := range g.actions {
		a := &g.actions[i]
		step, cost := term.Slot(a.slots()), term.Slot(a.slots()+1)
		for e, when := range a.whens {
			if when != nil { // this call of '$can' is a variant of the action's own query, so they share a table
				addEffect(ConditionalEffect, a, e, step, can(i, step, cost), term.New(atomEquals, step, a.Name))
			}
		}
	}
	for i := range g.reactions {
		addEffect(Reaction, &g.reactions[i], 0, term.Nil)
	}
	return queries, rules
}

// Instance takes an answer apart, and appends its effects to a change. Only an action's instance has a cost.
func (q *Query) Instance(answer term.Term, c *Change) (in Instance, err error) {
	var b binding
	if args, ok := term.ArgsOf(answer, atomWhen, 3); ok {
		in.Step = args[1]
		b, _ = match(q.head, answer)
	} else {
		in, err = q.schema.instance(answer)
		if err != nil {
			return in, err
		}
		b, _ = match(q.schema.Name, in.Step)
	}
	for i := 0; err == nil && i < len(q.effects); i++ {
		err = c.include(q.schema.Action, &q.schema.Effects[q.effects[i]], b)
	}
	return in, err
}

// Locate gives an error the position of the query's action or reaction.
func (q *Query) Locate(err error) error { return q.schema.locate(err) }
