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
// So the store has a front, a set whose rows come first in every chain, and a search of that set ends at the first
// row that is not in it. A search of another set goes through the whole chain. Once such searches have passed over
// more rows than the two sets differ in, the front moves. The front changes only the time that a search takes.
type index struct {
	mask  Mask
	only  int               // the argument that the mask picks, if it picks just one and all of it, or else -1
	heads hashset.Set[link] // the first row of each chain
	// keyless heads the chain of the rows with a variable where the mask picks a value. They may match any call.
	keyless link
	memos   map[uint64][]*memo              // by the key of the chain
	links   []struct{ next, previous link } // each chain is a ring
}

// A link is a place in a relation, counted from one so that zero can mean none.
type link int32

func (r *relation) index(mask Mask, front atms.Set) *index {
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
		r.inFront[place] = front.Has(m.number)
		ix.add(r, int32(place))
	}
	r.indexes = append(r.indexes, ix)
	return ix
}

// chain returns where the head of the chain for some arguments is kept, or nil and their key if there is none.
func (ix *index) chain(r *relation, args []term.Term) (head *link, key uint64) {
	if ix.only >= 0 && term.IsGround(args[ix.only]) { // the commonest case
		arg, key := args[ix.only], term.Hash(args[ix.only])
		return ix.heads.Locate(key, func(first link) bool { return term.Equal(r.args[int(first-1)*r.name.Arity+ix.only], arg) }), key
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
		ix.insert(head, l, r.inFront[place])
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

// A front is the set whose rows come first in every chain.
type front struct {
	set atms.Set
	// Searches of other sets have passed over so many rows since the front last moved. When that
	// comes to more than patience, the store looks whether to move it would cost less.
	passed, patience int
}

// pass counts a row that a search of a set has passed over, and reports whether the front has moved to the set.
func (s *Store) pass(set atms.Set) bool {
	const leastPatience = 4
	s.front.passed++
	if s.front.passed <= s.front.patience+leastPatience {
		return false
	}
	moved := s.moveFront(set, s.front.passed)
	if !moved {
		s.front.patience = 2 * s.front.passed
	}
	return moved
}

// Approach moves the front to a subset that is about to be searched many times, if that is a short way.
func (s *Store) Approach(sub Subset) {
	const shortWay = 8
	if sub.set != s.front.set {
		s.moveFront(sub.set, shortWay)
	}
}

// A change is a row that comes or goes.
type change struct {
	number atms.Assumption
	comes  bool
}

// changesWithin appends to room the changes from one set to another, or reports false if there are more than limit.
func changesWithin(room []change, limit int, from, to atms.Set) ([]change, bool) {
	for number, comes := range from.Diff(to) {
		if len(room) == limit {
			return nil, false
		}
		room = append(room, change{number, comes})
	}
	return room, true
}

// moveFront moves the front to a set, unless the two differ in more than limit rows.
func (s *Store) moveFront(set atms.Set, limit int) bool {
	changes, ok := changesWithin(make([]change, 0, 16), limit, s.front.set, set)
	if !ok {
		return false
	}
	for _, c := range changes {
		row := &s.rows[c.number]
		row.relation.inFront[row.place] = c.comes
		for _, ix := range row.relation.indexes {
			ix.move(row.relation, row.place, c.comes)
		}
	}
	s.front = front{set: set}
	return true
}

// collect appends to found the places in a chain whose rows are in a set, until found has limit of them. It also returns how many others it passed over.
func (s *Store) collect(found []int32, limit int, set atms.Set, r *relation, ix *index, head *link) (_ []int32, passed int) {
	before := len(found)
	for l := *head; len(found) < limit; {
		switch {
		case set.Has(r.rows[l-1].number):
			found = append(found, int32(l-1))
		case set == s.front.set:
			return found, passed
		case s.pass(set):
			found, l = found[:before], *head
			continue
		default:
			passed++
		}
		l = ix.links[l].next
		if l == *head {
			break
		}
	}
	return found, passed
}
