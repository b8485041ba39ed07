package prover

import (
	"cmp"
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file explains a failure by the dead ends of its tree.

// An Obstacle is one of the things on which a goal failed.
type Obstacle struct {
	Kind ObstacleKind
	Goal term.Term
	// Pos places a blocking fact, or else the rule that needed the goal. It may be unknown.
	Pos syntax.Pos
}

// An ObstacleKind says how something stands in the way.
type ObstacleKind uint8

const (
	// Missing is a goal that no clause matches.
	Missing ObstacleKind = iota
	// Blocking is a fact that supports a goal which was negated.
	Blocking
	// Failed is a built-in or an opaque step that did not hold.
	Failed
)

func (k ObstacleKind) String() string { return [...]string{"missing", "blocking", "failed"}[k] }

// MaxObstacles is the most that an explanation lists. Those nearest the goal come first.
const MaxObstacles = 100

// A whyNot gathers the obstacles of one goal, breadth first through the subgoals that failed.
type whyNot struct {
	*proofBuilder
	found  []Obstacle
	failed []failure
	seen   map[*table]bool
	used   map[*Proof]bool
}

// A failure is a table without answers, and the place from which it was called.
type failure struct {
	table *table
	pos   syntax.Pos
}

func (p *proofBuilder) obstacles(goal *table) []Obstacle {
	q := whyNot{proofBuilder: p, failed: []failure{{table: goal}}, seen: map[*table]bool{goal: true}, used: map[*Proof]bool{}}
	for i := 0; i < len(q.failed) && !q.full(); i++ {
		q.examine(q.failed[i])
	}
	if len(q.found) == 0 { // there was only a cycle, with no way in
		last := q.failed[len(q.failed)-1]
		q.report(Missing, q.goalOf(last.table), last.pos)
	}
	return q.found
}

func (q *whyNot) full() bool { return len(q.found) >= MaxObstacles }

func (q *whyNot) report(kind ObstacleKind, goal term.Term, pos syntax.Pos) {
	known := slices.ContainsFunc(q.found, func(o Obstacle) bool { return o.Kind == kind && term.Equal(o.Goal, goal) })
	if !known && !q.full() {
		q.found = append(q.found, Obstacle{kind, goal, pos})
	}
}

func (q *whyNot) examine(f failure) {
	t := f.table
	if t.opaque {
		q.report(Failed, q.goalOf(t), f.pos)
		return
	}
	resolvents := slices.SortedFunc(q.resolvents(t), func(a, b *resolvent) int { return cmp.Compare(a.id, b.id) })
	tested := false
	for _, r := range resolvents {
		if q.full() {
			return
		}
		failed := q.failedTests(r)
		tested = tested || failed
		switch callee := r.callee; {
		case r.inlined:
			if !failed && !slices.ContainsFunc(r.edges, func(e edge) bool { return e.on() && e.to != noNode }) {
				q.report(Missing, q.callOf(r), cmp.Or(r.step.rule.pos, f.pos))
			}
		case r.step.kind == negate:
			q.blockers(r.source())
		case callee == nil:
			if r.step.kind == call && !q.matched(r) {
				q.report(Missing, q.callOf(r), cmp.Or(r.step.rule.pos, f.pos))
			}
		case callee.answers.count == 0 && !q.seen[callee]:
			q.seen[callee] = true
			q.failed = append(q.failed, failure{callee, cmp.Or(r.step.rule.pos, f.pos)})
		}
	}
	if len(resolvents) == 1 && !tested {
		q.report(Missing, q.goalOf(t), f.pos)
	}
}

// matched reports whether any fact in a call's bucket matches it.
func (q *whyNot) matched(r *resolvent) bool {
	for fact := range q.members(&r.bucket.deltaLog) {
		q.restore(r)
		if q.match(r.step.args, q.tupleOf(fact)) {
			return true
		}
	}
	return false
}

// failedTests reports the tests on which a resolvent's edges end, and whether there were any.
func (q *whyNot) failedTests(r *resolvent) (tested bool) {
	for i, e := range r.edges {
		if c := q.node(e.condition).clause; !e.on() || e.to != noNode || q.full() || (r.step.kind == root || r.inlined) && c != nil && c.IsFact() {
			continue
		}
		goals := q.replay([]link{r.link(i)})
		if last := len(goals) - 1; last >= 0 && goals[last].failed {
			q.report(Failed, goals[last].goal, goals[last].step.rule.pos)
			tested = true
		}
	}
	return tested
}

// blockers reports the leaves of the proofs of a negated goal's answers.
func (q *whyNot) blockers(negated *deltaLog) {
	for answer := range q.members(negated) {
		if answer.undefined || q.full() {
			continue
		}
		for pending := []*Proof{q.prove(answer)}; len(pending) > 0; pending = pending[1:] {
			proof := pending[0]
			if q.used[proof] {
				continue
			}
			q.used[proof] = true
			pending = append(pending, proof.Children...)
			switch {
			case proof.Reason == Absent:
				q.report(Missing, firstArg(proof.Goal), syntax.Pos{})
			case proof.Reason == Fact || proof == q.proofs[answer] && !slices.ContainsFunc(proof.Children, isDerived):
				q.report(Blocking, proof.Goal, proof.Pos)
			}
		}
	}
}

func isDerived(p *Proof) bool { return p.Reason != Computed }
