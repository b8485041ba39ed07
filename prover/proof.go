package prover

import (
	"context"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file reads proofs off the tree. Well-founded edges never form a cycle, so the
// proof of an answer is the path of them back to its table's root, replayed.

// A Proof shows why a goal holds. Proofs share their common parts, so they form a graph without cycles.
type Proof struct {
	Goal   term.Term
	Reason Reason
	// Clause is the fact or rule that was used, and Pos its place if it is in the file.
	Clause   term.Term
	Pos      syntax.Pos
	Children []*Proof
}

// A Reason is the kind of a proof's step.
type Reason uint8

const (
	// Fact resolves the goal with a fact.
	Fact Reason = iota
	// Rule resolves it with a rule, whose body the children prove.
	Rule
	// Parts proves a goal made of control constructs, such as a conjunction, by its children.
	Parts
	// Absent proves a negation: its subgoal has no answer.
	Absent
	// Computed is a built-in, or an opaque step that the depth-first machine ran.
	Computed
)

func (r Reason) String() string {
	return [...]string{"fact", "rule", "parts", "absent", "computed"}[r]
}

// An Explanation says why a goal has the answers that it has.
type Explanation struct {
	View *View
	// Proofs has a proof of each true answer, in the view's order, up to the number wanted.
	Proofs []*Proof
	// Obstacles says why a goal has no true answer.
	Obstacles []Obstacle
}

// Why is [Context.Ask] with reasons. Like Ask, it returns what it has with an error.
func (c *Context) Why(ctx context.Context, goal term.Term, want int) (Explanation, error) {
	why := Explanation{View: &View{}}
	err := c.consult(ctx, term.Freeze(goal), want, func(tr *tree, t *table, view *View) {
		why = Explanation{View: view}
		p := &proofBuilder{tree: tr, proofs: map[*node]*Proof{}, supports: map[*table]map[nodeID]link{}}
		for answer := range view.All() {
			tuple, _ := tr.factor(t, tr.trail.Thaw(answer))
			n := tr.node(tr.findAnswer(t, hashTuple(0, tuple), tuple))
			if want > 0 && len(why.Proofs) == want || !n.in {
				break
			}
			why.Proofs = append(why.Proofs, p.prove(n))
		}
		if view.complete && view.count == 0 && view.undefined == nil {
			why.Obstacles = p.obstacles(t)
		}
	})
	return why, err
}

// A proofBuilder makes the proofs of answers. It fills them in from a stack, so a deep proof costs no recursion.
type proofBuilder struct {
	*tree
	proofs   map[*node]*Proof
	pending  []*node
	supports map[*table]map[nodeID]link
}

// prove returns the whole proof of an answer.
func (p *proofBuilder) prove(answer *node) *Proof {
	proof := p.proofOf(answer)
	for len(p.pending) > 0 {
		p.fill(pop(&p.pending))
	}
	return proof
}

// proofOf returns the proof of an answer. A new one is empty until fill has been called for it.
func (p *proofBuilder) proofOf(answer *node) *Proof {
	if p.proofs[answer] == nil {
		p.proofs[answer] = &Proof{Goal: p.termOf(answer), Reason: Computed}
		p.pending = append(p.pending, answer)
	}
	return p.proofs[answer]
}

func (p *proofBuilder) fill(answer *node) {
	proof := p.proofs[answer]
	if answer.clause != nil {
		proof.cite(answer.clause)
		return
	}
	if answer.table.opaque {
		return
	}
	path := p.pathTo(answer)
	proof.Reason = Parts
	if c := p.node(path[0].condition).clause; c != nil {
		proof.cite(c)
		if c.IsFact() {
			return
		}
	}
	for _, done := range p.replay(path) {
		switch {
		case done.answer != nil && done.goal != nil: // the goals that follow are those of an inlined call's clause
			inlined := &Proof{Goal: asAnswerOf(done.goal, proof.Goal)}
			inlined.cite(done.answer.clause)
			proof.Children, proof = append(proof.Children, inlined), inlined
		case done.answer != nil:
			proof.Children = append(proof.Children, p.proofOf(done.answer))
		case done.step.kind == negate:
			proof.Children = append(proof.Children, &Proof{Goal: done.goal, Reason: Absent})
		default:
			proof.Children = append(proof.Children, &Proof{Goal: done.goal, Reason: Computed})
		}
	}
}

func (p *Proof) cite(c *store.Clause) {
	p.Reason, p.Clause, p.Pos = Rule, c.Term, c.Pos()
	if c.IsFact() {
		p.Reason = Fact
	}
}

// pathTo returns the well-founded edges from a table's root to one of its nodes that is in.
func (p *proofBuilder) pathTo(n *node) []link {
	t := n.table
	supports := p.supports[t]
	if supports == nil {
		supports = map[nodeID]link{}
		oldest := map[nodeID]int64{}
		for r := range p.resolvents(t) {
			for i, e := range r.edges {
				if since, ok := oldest[e.to]; p.isWellFounded(&e) && (!ok || e.since < since) {
					supports[e.to], oldest[e.to] = r.link(i), e.since
				}
			}
		}
		p.supports[t] = supports
	}
	var path []link
	for id := n.id; id != t.root.id; id = supports[id].from.id {
		path = append(path, supports[id])
	}
	slices.Reverse(path)
	return path
}

func (r *resolvent) link(edge int) link {
	return link{r, r.edges[edge].condition, r.step.kind == fork && edge == 1}
}

// A replayedGoal is a goal that was met along a path.
type replayedGoal struct {
	step   *step
	goal   term.Term // a test, a negation or an inlined call, as it stood then
	answer *node     // the answer or the clause that a call took
	failed bool
}

// replay goes down a path again, from its first resolvent, and returns the goals that it meets.
func (p *proofBuilder) replay(path []link) (goals []replayedGoal) {
	note := func(passed bool) {
		s, goal := p.step, p.presentGoal()
		if s.negated || s.kind == negate {
			goal = term.New(term.Not, goal)
		}
		goals = append(goals, replayedGoal{step: s, goal: goal, failed: !passed})
	}
	p.restore(path[0].from)
	for _, l := range path {
		switch s := l.from.step; s.kind {
		case call:
			goals = append(goals, replayedGoal{step: s, answer: p.node(l.condition)})
			if l.from.inlined {
				goals[len(goals)-1].goal = p.presentGoal()
			}
		case negate:
			note(true)
		default:
		}
		p.cross(l)
		_ = p.runTests(note) // they are pure, and raised no error before
	}
	return goals
}

// Reads returns the clauses on which the answers of a goal, or their absence,
// depend: deleting any other clause changes nothing. They are in the order of [Context.Diff].
func (c *Context) Reads(ctx context.Context, goal term.Term) ([]term.Term, error) {
	read := map[*store.Clause]bool{}
	err := c.consult(ctx, term.Freeze(goal), 0, func(tr *tree, t *table, _ *View) {
		seen := map[*table]bool{t: true}
		for pending := []*table{t}; len(pending) > 0; {
			for r := range tr.resolvents(pop(&pending)) {
				if r.bucket != nil {
					for premise := range tr.members(&r.bucket.deltaLog) {
						read[premise.clause] = true
					}
				} else if r.callee != nil && !seen[r.callee] {
					seen[r.callee], pending = true, append(pending, r.callee)
				}
			}
		}
	})
	return terms(slices.SortedFunc(maps.Keys(read), store.Compare)), err
}
