package prover

import (
	"errors"
	"math"

	atms "github.com/cairn/cairn/context"
)

// This file gives negation its well-founded meaning.
//
// Where the negated subgoal is complete, its edge is simply on or off, and changes
// travel through it like any others. Where the subgoal is in a cycle with its
// caller, the edge is switched on as possibly true. When the cycle has nothing more
// to grow, settle works out the well-founded model of its labels. Such tables are
// tangled, and start afresh in each theory rather than catch up.

// ErrUndefined is wrapped by the error of a step that needs a yes or a no where there is neither.
var ErrUndefined = errors.New("an answer is undefined, because it rests on a loop through negation")

func (tr *tree) visitNegation(r *resolvent) error {
	callee := r.callee
	callee.answers.subscribe(r)
	switch {
	case callee.state == open:
		tr.postponed = append(tr.postponed, r)
	case callee.answers.count > callee.undefined && !callee.fluid:
		tr.cutOff(r.edges)
	default:
		return tr.takeBranch(r, 0)
	}
	return nil
}

// delayNegations lets the postponed negations pass, for settle to decide later.
func (tr *tree) delayNegations(from int) error {
	for len(tr.postponed) > from {
		if r := pop(&tr.postponed); r.in {
			r.table.tangled = true
			if err := tr.takeBranch(r, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

// settle decides which answers of a tangled component are true, false and undefined.
func settle(component []*table) {
	x := newExport(func(t *table) bool { return t.state == open })
	for _, t := range component {
		x.include(t)
	}
	x.run()
	model := x.network.Model(atms.Set{})

	for n, number := range x.numbers {
		// Proofs follow founding edges, so leave just the one that made each node true.
		n.since = 1
		for i, e := range x.edges[number] {
			if e.since = math.MaxUint64; model.Truth[number] == atms.True && model.Support[number] == i {
				e.since = 1
			}
		}
	}
	for _, t := range component {
		if t.asked != nil {
			t.asked.forget()
		}
		for _, answer := range t.answers.trim() {
			switch model.Truth[x.numbers[answer]] {
			case atms.False:
				answer.in = false
				t.publish(answer)
			case atms.Undefined:
				answer.undefined = true
				t.undefined++
			case atms.True:
			}
		}
	}
}
