package prover

import (
	"errors"
	"math"

	atms "github.com/cairn/cairn/context"
)

// This file gives negation its well-founded meaning.
//
// Where the negated subgoal is complete, its edge is simply on or off, and changes travel through it like any
// others. Where the subgoal is in a cycle with its caller, the edge is switched on as possibly true. When the
// cycle has nothing more to grow, applyModel works out the well-founded model of its labels. The tables of such
// a negative loop start afresh in each theory rather than catch up.

// ErrUndefined is wrapped by the error of a step that needs a yes or a no where there is neither.
var ErrUndefined = errors.New("an answer is undefined, because it rests on a loop through negation")

func (tr *tree) visitNegation(r *resolvent) error {
	r.source().subscribe(r)
	switch {
	case r.callee != nil && r.callee.state == open:
		tr.postponed = append(tr.postponed, r)
	case r.refuted():
		tr.cutOff(r.edges)
	default:
		return tr.takeBranch(r, 0)
	}
	return nil
}

// refuted reports whether a negated subgoal has a true answer. In a closure, one that rests on a fluent does not count.
func (r *resolvent) refuted() bool {
	if t := r.callee; t != nil {
		return t.answers.count > t.undefined && !t.dependsOnFluent
	}
	return r.bucket.count > 0 && !r.bucket.predicate.fluent
}

// delayNegations lets the postponed negations pass, for applyModel to decide later.
func (tr *tree) delayNegations(from int) error {
	if tr.unlabelled {
		return errNeedsLabels
	}
	for len(tr.postponed) > from {
		if r := pop(&tr.postponed); r.in {
			r.table.inNegativeLoop = true
			if err := tr.takeBranch(r, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

// applyModel decides which answers of a component with a negative loop are true, false and undefined.
func (tr *tree) applyModel(component []*table) {
	x := tr.newExport(func(t *table) bool { return t.state == open })
	defer x.close()
	x.tracing = true
	for _, t := range component {
		x.include(t)
	}
	x.run()
	model := x.network.Model(atms.Set{})

	for _, n := range x.numbered {
		number := x.number(n)
		if model.Truth[number] != atms.True {
			continue
		}
		// Proofs follow well-founded edges, so leave just the one that made the node true.
		n.since = 1
		for i, e := range x.edges[number] {
			e.since = math.MaxInt64
			if model.Support[number] == i {
				e.since = 1
			}
		}
	}
	for _, t := range component {
		if t.asked != nil {
			t.asked.forget()
		}
		for answer := range tr.members(&t.answers) {
			switch model.Truth[x.number(answer)] {
			case atms.False:
				answer.in = false
				tr.publish(answer)
			case atms.Undefined:
				answer.undefined = true
				t.undefined++
			case atms.True:
			}
		}
	}
}
