package prover

import (
	"errors"

	"github.com/cairn/cairn/prover/term"
)

// This file proves a large recursive goal without labels.
//
// Labels pay when the theory changes. A goal whose tables read their own answers has many edges for each answer, and in a
// program that only ever asks about one theory they are all wasted. So if such a goal grows large before the focus
// has ever moved, it is handed to a tree of its own that keeps tables but no edges, and no resolvents for calls of
// facts. That is the same search, and it is dropped at the end. Asked again in another theory, the goal is recorded.

// handOverSize is the bytes by which a goal may grow the tree before it is handed over.
const handOverSize = 4 << 20

// errHandOver ends the recording of a goal that is to be proved without labels.
var errHandOver = errors.New("the goal is to be proved without labels")

// mayHandOver reports whether a new goal, of which so many answers are wanted, may yet be proved without labels.
func (tr *tree) mayHandOver(c *Context, want int) bool {
	oneTheory := tr.moves == 0 || tr.moves == 1 && c == tr.focus
	return want == 0 && tr.pauseAt == 0 && tr.Restore == Stored && (tr.policy == onlyIfNeeded || tr.policy == whereItPays && oneTheory)
}

// proveUnlabelled returns a goal's view in the focus. It is tried once for a goal.
func (tr *tree) proveUnlabelled(goal term.Term) (*View, error) {
	tr.handOverAt = 0
	other := newTree(tr.family, tr.lruClock)
	other.unlabelled, other.level, other.ctx, other.keepsTotals = true, tr.level, tr.ctx, false
	other.grown = tr.size() // the two share one limit
	other.moveFocus(tr.focus)
	t := other.tableOf(goal)
	t.asked = &askedGoal{usage: tr.unrecorded}
	view, err := other.prove(t, 0)
	tr.work.Resolutions += other.work.Resolutions
	tr.work.Nodes += other.work.Nodes
	if other.retracted {
		err = errNeedsLabels
	}
	return view, err
}

// errNeedsLabels sends a goal back to be recorded, because an answer had to be taken back or rests on a loop through negation.
var errNeedsLabels = errors.New("the goal needs labels")

// takeUnlabelled is [tree.takeNew] for a tree without labels, in which each logged node is new and stays in.
func (tr *tree) takeUnlabelled(r *resolvent, changes []nodeID) (int, error) {
	if tr.retracted {
		return 0, errNeedsLabels
	}
	for done, id := range changes {
		if done >= tr.quota {
			return done, nil
		}
		if err := tr.takeOne(r, tr.node(id)); err != nil {
			return done, err
		}
	}
	return len(changes), nil
}

func (tr *tree) takeOne(r *resolvent, condition *node) error {
	t := r.table
	if r == t.root && condition.clause.GroundFact {
		if answer := tr.growFact(t, condition); answer != noNode {
			tr.admitNode(answer)
		}
		return tr.spend()
	}
	tr.restore(r)
	tr.cross(link{from: r, condition: condition.id})
	return tr.extend(t)
}

// extend takes the computation through tests and calls of facts, depth first, and brings in each node at which it arrives.
func (tr *tree) extend(t *table) error {
	if err := tr.spend(); err != nil {
		return err
	}
	if err := tr.runFirstTests(); err != nil || tr.step == nil {
		return err
	}
	s := tr.step
	if s.kind == conclude {
		tr.admitNode(tr.graftAnswer(t, tr.conclude(t)))
		return nil
	}
	var room [8]value
	bindings := append(room[:0], tr.bindings()...)
	if s.kind != call || s.shared || !tr.load(s.predicate).rules.onlyFacts() {
		tr.admitNode(tr.graft(link{from: t.root}, s, bindings))
		return nil
	}
	for _, id := range tr.watch(s.predicate, tr.instance(s.args)).entries {
		tr.work.Resolutions++
		tr.resume(s, bindings)
		matches := tr.match(s.args, tr.tupleOf(tr.node(id)))
		tr.step = nil
		if matches {
			tr.step = s.next
		}
		if err := tr.extend(t); err != nil {
			return err
		}
	}
	return nil
}

// admitNode brings a node in for good.
func (tr *tree) admitNode(id nodeID) {
	if n := tr.node(id); !n.in {
		n.supports = 1
		tr.bringIn(n)
	}
}
