package prover

import "slices"

// This file grows the tree: it restores the computation at a resolvent, takes it
// over a new edge, and grafts the result on to a node that exists, if one does.

// Restore is a way to get back the state of computation at a node, in order to
// grow a new branch from it. Section 6 of the paper gives these two.
type Restore uint8

const (
	// Stored keeps the bindings in every node.
	Stored Restore = iota
	// Replay keeps only the edge that made each node, and repeats the resolutions on the path from the root.
	Replay
)

// A link names an edge in a way that stays valid as the tree changes.
type link struct {
	from      *resolvent
	condition nodeID
	second    bool // the edge is the second branch of a fork
}

// grow returns the node to which a new edge leads, if there is one.
func (tr *tree) grow(l link) (nodeID, error) {
	tr.edgesLeft--
	tr.grown += edgeSize
	t := l.from.table
	if l.from == t.root && t.rule == nil {
		if premise := tr.node(l.condition); premise.clause.GroundFact {
			return tr.growFact(t, premise), nil
		}
	}
	tr.restore(l.from)
	tr.cross(l)
	if err := tr.runFirstTests(); err != nil || tr.step == nil {
		return noNode, err
	}
	if tr.step.kind == conclude {
		return tr.graftAnswer(t, tr.conclude(t)), nil
	}
	return tr.graft(l, tr.step, tr.bindings()), nil
}

// runFirstTests runs tests that have not run before. Only those may be interrupted, since a test that is replayed must pass again.
func (tr *tree) runFirstTests() error {
	if tr.step == nil || tr.step.kind != test {
		return nil
	}
	tr.trail.Context = tr.ctx
	err := tr.runTests(nil)
	tr.trail.Context = nil
	return err
}

// growFact resolves a table's goal with a ground fact, which is its own answer.
func (tr *tree) growFact(t *table, premise *node) nodeID {
	tr.work.Resolutions++
	if fact := tr.tupleOf(premise); t.simple {
		if !slices.EqualFunc(t.args, fact, func(arg, v value) bool { return arg == v || !arg.ground() }) {
			return noNode
		}
		return tr.graftAnswer(t, tr.project(t, fact))
	}
	if answer, ok := tr.factor(t, premise.clause.Term); ok {
		return tr.graftAnswer(t, answer)
	}
	return noNode
}

// cross takes the computation over an edge: it unifies the goal with the edge's condition.
func (tr *tree) cross(l link) {
	t, s, ok := l.from.table, l.from.step, true
	switch condition := tr.node(l.condition); {
	case s.kind == root && t.rule != nil:
		ok = tr.enter(t.rule, t)
	case s.kind == root:
		tr.work.Resolutions++
		ok = tr.enter(tr.rules[condition.clause], t)
	case s.tailCall && condition.clause != nil && !condition.clause.GroundFact:
		tr.work.Resolutions++
		ok = tr.enterInlined(tr.rules[condition.clause])
	case s.kind == call && condition.clause != nil:
		tr.work.Resolutions++
		ok, tr.step = tr.match(s.args, tr.tupleOf(condition)), s.next
	case s.kind == call:
		t.tookVariables = t.tookVariables || holdsSlots(tr.tupleOf(condition))
		tr.accept(tr.tupleOf(condition))
		tr.step = s.next
	case l.second:
		tr.step = s.other
	default:
		tr.step = s.next
	}
	if !ok {
		tr.step = nil
	}
}

// restore brings the computation to a resolvent. At a root there is nothing to restore.
func (tr *tree) restore(r *resolvent) {
	if r.origin == nil {
		if r.step.kind != root {
			tr.resume(r.step, tr.tupleOf(r.node))
		}
		return
	}
	var few [8]link
	path := few[:0]
	for ; r.origin != nil; r = r.origin.from {
		path = append(path, *r.origin)
	}
	tr.restore(r)
	for _, l := range slices.Backward(path) {
		tr.cross(l)
		_ = tr.runTests(nil) // they are pure, and passed before
	}
}

// graft returns the resolvent at a step, with some bindings, to which a new edge leads. If one
// exists it is linked to, with all that has grown below it; only if not is it grown.
func (tr *tree) graft(via link, s *step, bindings []value) nodeID {
	t := via.from.table
	if !s.shared {
		return tr.addResolvent(via, s, bindings).id
	}
	hash := hashTuple(s.hash, bindings)
	if tr.Restore == Replay {
		var room [8]value
		bindings = append(room[:0], bindings...) // comparing will replay, in the same scratch space
	}
	id := t.nodes.Find(hash, func(id nodeID) bool {
		switch n := tr.node(id); {
		case n.resolvent == nil || n.resolvent.step != s:
			return false
		case tr.Restore == Replay:
			tr.restore(n.resolvent)
			return slices.Equal(bindings, tr.bindings())
		default:
			return slices.Equal(bindings, tr.tupleOf(n))
		}
	})
	if id == noNode {
		id, t.grafts = tr.addResolvent(via, s, bindings).id, true
		t.nodes.Add(hash, id)
	}
	return id
}

func (tr *tree) addResolvent(via link, s *step, bindings []value) *resolvent {
	var origin *link
	if tr.Restore == Replay && (!s.tailCall || !via.from.table.inlines) { // a walk keeps its bindings, or each step would replay all those before
		origin, bindings = new(via), nil
	}
	r := tr.newResolvent(tr.newNode(via.from.table, bindings), s)
	r.origin = origin
	tr.work.Nodes++
	tr.grown += resolventSize
	return r
}

// graftAnswer is graft for a leaf.
func (tr *tree) graftAnswer(t *table, answer []value) nodeID {
	hash := hashTuple(0, answer)
	id := tr.findAnswer(t, hash, answer)
	if id == noNode {
		id = tr.newNode(t, answer).id
		t.nodes.Add(hash, id)
		tr.work.Nodes++
	}
	return id
}

func (tr *tree) findAnswer(t *table, hash uint64, answer []value) nodeID {
	return t.nodes.Find(hash, func(id nodeID) bool {
		n := tr.node(id)
		return n.resolvent == nil && slices.Equal(answer, tr.tupleOf(n))
	})
}
