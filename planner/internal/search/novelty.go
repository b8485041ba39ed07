package search

// The novelty of a state is the size of the smallest set of facts that holds in it
// for the first time: 1, 2, or more (Lipovetzky and Geffner). Few states can be novel,
// so a search that tries those first soon leaves a plateau. States are compared only
// within a group, such as those of one estimate, so that progress starts the count afresh.
//
// We look only at the sets that have a fact which the last move made true. A state then
// costs one pass over its words for each such fact, and a group has rows only for those.
// A long state is folded to keep the rows short, so now and then a new pair passes for an old one.

import "math/bits"

// notNovel is the novelty of a state that has no new fact and no new pair.
const notNovel = 3

type novelty struct {
	// rows has, for a group and a fact, all the facts that have held when that one came true.
	rows   map[uint64]State
	folded State
	unused State // memory from which new rows are cut
	budget int64 // bytes
	held   int64
}

func newNovelty(memory int64) *novelty {
	const most = 1 << 30
	if memory <= 0 {
		memory = 4 * most
	}
	return &novelty{rows: map[uint64]State{}, budget: min(memory/4, most)}
}

// measure returns the novelty of a state, and takes note of it. After a move that
// makes nothing true, it looks at the facts that the move made false.
func (n *novelty) measure(group uint32, parent, s State) int {
	least, gained := notNovel, false
	folded := n.fold(s)
	for i, word := range s {
		for come := word &^ parent[i]; come != 0; come &= come - 1 {
			least, gained = min(least, n.record(group, 2*(64*i+bits.TrailingZeros64(come)), folded)), true
		}
	}
	for i := 0; !gained && i < len(s); i++ {
		for gone := parent[i] &^ s[i]; gone != 0; gone &= gone - 1 {
			least = min(least, n.record(group, 2*(64*i+bits.TrailingZeros64(gone))+1, folded))
		}
	}
	return least
}

func (n *novelty) fold(s State) State {
	const longest = 32
	if len(s) <= longest {
		return s
	}
	n.folded = append(n.folded[:0], s[:longest]...)
	for i := longest; i < len(s); i++ {
		n.folded[i%longest] |= bits.RotateLeft64(s[i], 7*(i/longest))
	}
	return n.folded
}

// record merges a state into the row of a group and a literal, and returns the novelty that this shows.
func (n *novelty) record(group uint32, literal int, s State) int {
	key := uint64(group)<<32 | uint64(literal)
	row, met := n.rows[key]
	if !met {
		n.rows[key] = n.newRow(s)
		return 1
	}
	var fresh uint64
	for i, word := range s[:len(row)] {
		fresh |= word &^ row[i]
		row[i] |= word
	}
	if fresh != 0 {
		return 2
	}
	return notNovel
}

// newRow copies a state. Beyond the budget all rows are forgotten, which only makes more states novel.
func (n *novelty) newRow(s State) State {
	const rowsAtOnce, perEntry = 64, 64
	n.held += int64(8*len(s) + perEntry)
	if n.held > n.budget {
		clear(n.rows)
		n.held = 0
	}
	if len(n.unused) < len(s) {
		n.unused = make(State, rowsAtOnce*len(s))
	}
	row := n.unused[:copy(n.unused, s)]
	n.unused = n.unused[len(s):]
	return row
}
