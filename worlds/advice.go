package worlds

import (
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// advice reads do and when entries, best first. A scenario knows better than its world, so its own come before the world's.
func (r *reader) advice(n *document.Node) error {
	var hints []planner.Hint
	for _, item := range nonNull(n) {
		var variables scope
		hint := planner.Hint{Pos: item.Pos}
		err := readKeys(item, "a piece of advice",
			key{"do", func(n *document.Node) error {
				step, err := r.expression(n, "a step")
				if err == nil {
					hint.Do, err = variables.renumber(step), r.callable(step, "a step")
				}
				return err
			}},
			key{"when", func(n *document.Node) error {
				goals, err := r.condition(query{}, n)
				hint.When = term.And(variables.renumberAll(goals)...)
				return err
			}})
		if err != nil {
			return err
		}
		if hint.Do == nil {
			return item.Errorf(`put "do" and "when" under one dash`, `this advice has no "do"`)
		}
		hint.Variables = variables.names
		hints = append(hints, hint)
	}
	r.Advice = append(hints, r.Advice...)
	r.declared = append(r.declared, term.Indicator{Name: term.NewAtom("goal"), Arity: 1})
	return nil
}
