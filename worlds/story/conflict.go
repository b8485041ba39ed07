package story

import (
	"context"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file warns of actions that are done together and disagree about a fact.
//
// The state after a step does not show who added or deleted what. So the step is taken
// again with actions that change nothing, and only record each change that they would make.

var (
	adds    = term.NewAtom("$adds")
	deletes = term.NewAtom("$deletes")
)

// recorder returns a stepper whose actions add '$adds'(Fact, Step) and '$deletes'(Fact, Step) in place of their effects.
func recorder(world planner.Problem) *planner.Stepper {
	actions := slices.Clone(world.Actions)
	for i, a := range actions {
		record := func(verb term.Atom, clauses []term.Term) (records []term.Term) {
			for _, clause := range clauses {
				if !term.IsRule(clause) {
					records = append(records, term.New(verb, clause, a.Name))
				}
			}
			return records
		}
		actions[i].Effects = slices.Clone(a.Effects)
		for j, e := range a.Effects {
			actions[i].Effects[j].Delete, actions[i].Effects[j].Add = nil, append(record(adds, e.Add), record(deletes, e.Delete)...)
		}
	}
	return (&planner.Problem{Start: world.Start, Actions: actions}).Stepper()
}

// A write is one action's change of one fact.
type write struct{ fact, step term.Term }

// conflict returns a warning if some actions, which are possible together in a state, disagree there.
func (t *teller) conflict(ctx context.Context, state meta.Theory, actions []term.Term, pos syntax.Pos) (*syntax.Error, error) {
	recorded, err := t.recorder().Together(ctx, state, actions...)
	if err != nil {
		return nil, err
	}
	var (
		added, deleted []write
		additions      term.Index
	)
	_, records := state.Diff(recorded)
	slices.SortFunc(records, order(ctx)) // this puts the writes of one fact side by side
	for _, record := range records {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if args, ok := term.ArgsOf(record, adds, 2); ok {
			added = append(added, write{args[0], args[1]})
			additions.Add(term.List(args...))
		} else if args, ok := term.ArgsOf(record, deletes, 2); ok {
			deleted = append(deleted, write{args[0], args[1]})
		}
	}
	deleted = slices.DeleteFunc(deleted, func(d write) bool { // an action that puts a fact back does not mean it to go
		_, firstLiveEdge := additions.Find(term.List(d.fact, d.step))
		return firstLiveEdge
	})
	show := syntax.Writer{Operators: state.Operators(), MaxBytes: 120}.Format
	for i, d := range deleted {
		if j, found := slices.BinarySearchFunc(added, d.fact, func(a write, fact term.Term) int { return term.Compare(a.fact, fact) }); found {
			return syntax.Errorf(pos, "%s adds %s and %s deletes it; done together, the add wins", show(added[j].step), show(d.fact), show(d.step)).
				WithHint(`say which wins with a "when" such as \+ doing(` + show(added[j].step) + "), or give each action its own do"), nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if i == 0 || !term.Equal(deleted[i-1].fact, d.fact) {
			continue
		}
		if a, b := replacement(added, deleted[i-1]), replacement(added, d); a != nil && b != nil && !term.Equal(a, b) {
			return syntax.Errorf(pos, "%s and %s both replace %s; done together, they leave both %s and %s",
				show(deleted[i-1].step), show(d.step), show(d.fact), show(a), show(b)).
				WithHint("give each action its own do, or let a reaction combine their effects"), nil
		}
	}
	return nil, nil
}

// replacement returns the fact of the same predicate that an action adds for one that it deletes, or nil.
func replacement(added []write, deleted write) term.Term {
	for _, a := range added {
		if term.PredicateOf(a.fact) == term.PredicateOf(deleted.fact) && term.Equal(a.step, deleted.step) {
			return a.fact
		}
	}
	return nil
}
