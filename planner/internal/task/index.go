package task

// An index finds, among many conjunctions, those that hold in a set of atoms. It
// serves for the conditions of operators and for the rules of derived atoms.
//
// It is a trie of literals that branches a word at a time. One mask test finds all
// the children whose literals hold among 64 atoms, and a child's place is the number
// of mask bits below its own. Positive literals are tested first because few atoms
// are true, so the work follows the true facts and not the number of conjunctions.

import (
	"cmp"
	"math/bits"
	"slices"
)

type index struct {
	// A node's items and branches run up to those of the next node. The root is first.
	nodes    []indexNode
	items    []int32
	branches []branch
	pending  []int32 // scratch
}

type indexNode struct{ items, branches int32 }

type branch struct {
	mask, flip  uint64 // flip is all ones if the literals are negated
	word, child int32
}

// An entry is a conjunction on its way down the trie.
type entry struct {
	item int32
	rest Conjunction // the literals not tested yet
}

func newIndex(conjunctions []Conjunction, atoms int) *index {
	literals := slices.Concat(conjunctions...)
	all := make([]entry, len(conjunctions))
	for i, c := range conjunctions {
		all[i], literals = entry{int32(i), literals[:len(c)]}, literals[len(c):]
	}
	x, uses := &index{nodes: make([]indexNode, 0, 2*len(all)), items: make([]int32, 0, len(all))}, make([]int32, 2*atoms)
	for groups := append(make([][]entry, 0, 2*len(all)), all); len(x.nodes) < len(groups); {
		group := groups[len(x.nodes)]
		x.nodes = append(x.nodes, indexNode{int32(len(x.items)), int32(len(x.branches))})
		first := len(x.branches)
		for group = x.arrange(group, uses); len(group) > 0; {
			l, n := group[0].rest[0], 0
			for ; n < len(group) && group[n].rest[0] == l; n++ {
				group[n].rest = group[n].rest[1:]
			}
			b := branch{flip: -uint64(l & 1), word: int32(l.Atom() >> 6), child: int32(len(groups))}
			if last := len(x.branches) - 1; last < first || x.branches[last].word != b.word || x.branches[last].flip != b.flip {
				x.branches = append(x.branches, b)
			}
			x.branches[len(x.branches)-1].mask |= l.Atom().bit()
			groups, group = append(groups, group[:n]), group[n:]
		}
	}
	x.nodes = append(x.nodes, indexNode{int32(len(x.items)), int32(len(x.branches))})
	return x
}

// arrange files the entries that end at this node, and returns the others grouped by
// the literal to test next. That is the one shared most widely, among the positive
// ones if there are any. It leaves uses zeroed, as it found it.
func (x *index) arrange(group []entry, uses []int32) []entry {
	open := group[:0]
	for _, e := range group {
		if len(e.rest) == 0 {
			x.items = append(x.items, e.item)
			continue
		}
		open = append(open, e)
		for _, l := range e.rest {
			uses[l]++
		}
	}
	for _, e := range open {
		for i, l := range e.rest {
			if best := e.rest[0]; cmp.Or(cmp.Compare(l&1, best&1), cmp.Compare(uses[best], uses[l]), cmp.Compare(l, best)) < 0 {
				e.rest[0], e.rest[i] = l, best
			}
		}
	}
	for _, e := range open {
		for _, l := range e.rest {
			uses[l] = 0
		}
	}
	slices.SortFunc(open, func(a, b entry) int {
		l, m := a.rest[0], b.rest[0]
		return cmp.Or(cmp.Compare(l&1, m&1), cmp.Compare(l, m), cmp.Compare(a.item, b.item))
	})
	return open
}

func (x *index) clone() *index { return &index{nodes: x.nodes, items: x.items, branches: x.branches} }

// lastWork measures the last match.
func (x *index) lastWork() int64 { return int64(15 * len(x.pending)) }

// match appends the numbers of the conjunctions that hold.
func (x *index) match(set []uint64, found []int32) []int32 {
	pending := x.pending[:0]
	pending = append(pending, 0)
	for i := 0; i < len(pending); i++ {
		node, next := x.nodes[pending[i]], x.nodes[pending[i]+1]
		for item := node.items; item < next.items; item++ {
			found = append(found, x.items[item])
		}
		for at := node.branches; at < next.branches; at++ {
			b := &x.branches[at]
			for hits := (set[b.word] ^ b.flip) & b.mask; hits != 0; hits &= hits - 1 {
				below := hits&-hits - 1
				pending = append(pending, b.child+int32(bits.OnesCount64(b.mask&below)))
			}
		}
	}
	x.pending = pending
	return found
}
