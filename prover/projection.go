package prover

// This file is a short cut for growing many edges of one resolvent.
//
// Where only ground values pass through a call, the tuple at the end of each edge is the same but for some places,
// which take values from the subgoal's answer. So the computation is run once, on an answer of placeholders.

// A projection makes the tuple at the end of a resolvent's edge from the answer that is its condition.
// Each of its values is ground, or is a placeholder for one of the answer's. Nil stands for no projection.
type projection []value

// firstPlaceholder stands for an answer's first value, and the numbers after it for the others. No term has such a number.
const firstPlaceholder value = 1 << 30

// worthProjecting is the fewest edges for which a projection saves work.
const worthProjecting = 3

// projectionOf appends to room the projection of a resolvent that calls a table, if it has one.
func (tr *tree) projectionOf(r *resolvent, room []value) projection {
	s, t := r.step, r.table
	if tr.Restore != Stored || s.next.kind == test || s.next.kind == conclude && (!t.simple || !s.rule.flat) {
		return nil
	}
	tr.restore(r)
	if tr.thawed {
		return nil
	}
	placeholder := firstPlaceholder
	for _, slot := range s.variables {
		if tr.row[slot] == unset {
			tr.row[slot] = placeholder
			placeholder++
		}
	}
	tr.step = s.next
	if s.next.kind == conclude {
		return append(room, tr.conclude(t)...)
	}
	return append(room, tr.bindings()...)
}

// growBy is [tree.grow], by way of a projection if there is one and the answer is ground.
func (tr *tree) growBy(p projection, l link, answer []value) (nodeID, error) {
	if p == nil || holdsSlots(answer) {
		return tr.grow(l)
	}
	tr.edgesLeft--
	tr.grown += edgeSize
	var room [8]value
	tuple := room[:0]
	for _, v := range p {
		if v >= firstPlaceholder {
			v = answer[v-firstPlaceholder]
		}
		tuple = append(tuple, v)
	}
	if next := l.from.step.next; next.kind != conclude {
		return tr.graft(l, next, tuple), nil
	}
	return tr.graftAnswer(l.from.table, tuple), nil
}
