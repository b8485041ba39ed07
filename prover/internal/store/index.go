package store

import (
	"math/bits"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/term"
)

// An index sorts a relation's rows into chains by the key of one binding pattern. It is built when a call first needs it.
//
// A chain has the rows of every theory, and for a fact such as holding(_) nearly all of them are of no use to any one.
// So the store has a focus, a set whose rows come first in every chain, and a search of that set ends at the first
// row that is not in it. A search of another set goes through the whole chain. Once such searches have passed over
// more rows than the two sets differ in, the focus moves. The focus changes only the time that a search takes.
type index struct {
	mask  Mask
	only  int               // the argument that the mask picks, if it picks just one and all of it, or else -1
	heads hashset.Set[link] // the first row of each chain
	// keyless heads the chain of the rows with a variable where the mask picks a value. They may match any call.
	keyless link
	links   []struct{ next, previous link } // each chain is a ring
}

// A link is a place in a relation, counted from one so that zero can mean none.
type link int32

func (r *relation) index(mask Mask, focus atms.Set) *index {
	for _, ix := range r.indexes {
		if ix.mask == mask {
			return ix
		}
	}
	ix := &index{mask: mask, only: -1, links: make([]struct{ next, previous link }, 1, 1+len(r.rows))}
	if mask.Wholes() == 1 {
		ix.only = bits.TrailingZeros64(uint64(mask)) / MaskWidth
	}
	for place, m := range r.rows {
		r.inFocus[place] = focus.Has(m.number)
		ix.add(r, int32(place))
	}
	r.indexes = append(r.indexes, ix)
	return ix
}

// chain returns where the head of the chain for some arguments is kept, or nil and their key if there is none.
func (ix *index) chain(r *relation, args []term.Term) (head *link, key uint64) {
	if ix.only >= 0 && term.IsGround(args[ix.only]) { // the commonest case
		arg, key := args[ix.only], term.Hash(args[ix.only])
		return ix.heads.Locate(key, func(first link) bool { return term.Equal(r.args[int(first-1)*len(args)+ix.only], arg) }), key
	}
	key, ok := ix.mask.Key(args)
	if !ok {
		return &ix.keyless, 0
	}
	return ix.heads.Locate(key, func(first link) bool { return ix.mask.Agree(r.argsAt(int32(first-1)), args) }), key
}

// add indexes the next row of the relation.
func (ix *index) add(r *relation, place int32) {
	l := link(place + 1)
	ix.links = append(ix.links, struct{ next, previous link }{l, l})
	switch head, key := ix.chain(r, r.argsAt(place)); {
	case head == nil:
		ix.heads.Add(key, l)
	case *head == 0:
		*head = l
	default:
		ix.insert(head, l, r.inFocus[place])
	}
}

// insert puts a row at the front or the back of a chain that has others.
func (ix *index) insert(head *link, l link, atFront bool) {
	first := *head
	last := ix.links[first].previous
	ix.links[l].next, ix.links[l].previous = first, last
	ix.links[last].next, ix.links[first].previous = l, l
	if atFront {
		*head = l
	}
}

// move takes a row to the front or the back of its chain.
func (ix *index) move(r *relation, place int32, toFront bool) {
	l := link(place + 1)
	at := ix.links[l]
	if at.next == l {
		return
	}
	head, _ := ix.chain(r, r.argsAt(place))
	if *head == l {
		*head = at.next
	}
	ix.links[at.previous].next, ix.links[at.next].previous = at.next, at.previous
	ix.insert(head, l, toFront)
}

// A focus is the set whose rows come first in every chain.
type focus struct {
	set atms.Set
	// Searches of other sets have passed over so many rows since the focus last moved. When that
	// comes to more than patience, the store looks whether to move it would cost less.
	passed, patience int
}

// pass counts a row that a search of a set has passed over, and reports whether the focus has moved to the set.
func (s *Store) pass(set atms.Set) bool {
	const leastPatience = 4
	s.passed++
	if s.passed <= s.patience+leastPatience {
		return false
	}
	moved := s.refocus(set, s.passed)
	if !moved {
		s.patience = 2 * s.passed
	}
	return moved
}

// Approach moves the focus to a subset that is about to be searched many times, if that is a short way.
func (s *Store) Approach(sub Subset) {
	const shortWay = 8
	if sub.set != s.focus.set {
		s.refocus(sub.set, shortWay)
	}
}

// refocus moves the focus to a set, unless the two differ in more than limit rows.
func (s *Store) refocus(set atms.Set, limit int) bool {
	type change struct {
		number atms.Assumption
		comes  bool
	}
	changes := make([]change, 0, 16)
	for number, comes := range s.focus.set.Diff(set) {
		if len(changes) == limit {
			return false
		}
		changes = append(changes, change{number, comes})
	}
	for _, c := range changes {
		row := &s.rows[c.number]
		row.relation.inFocus[row.place] = c.comes
		for _, ix := range row.relation.indexes {
			ix.move(row.relation, row.place, c.comes)
		}
	}
	s.focus = focus{set: set}
	return true
}

// collect appends to found the places in a chain whose rows are in a set, until found has limit of them.
func (s *Store) collect(found []int32, limit int, set atms.Set, r *relation, ix *index, head *link) []int32 {
	before := len(found)
	for l := *head; len(found) < limit; {
		switch {
		case set.Has(r.rows[l-1].number):
			found = append(found, int32(l-1))
		case set == s.focus.set:
			return found
		case s.pass(set):
			found, l = found[:before], *head
			continue
		}
		l = ix.links[l].next
		if l == *head {
			break
		}
	}
	return found
}
