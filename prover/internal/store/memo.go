package store

import (
	"slices"

	atms "github.com/cairn/cairn/context"
)

// A memo is the result of a search that was long because its set was far from the front. Lanes that work in distant theories
// cannot all have the front, so each of a few sets remembers what it found in a long chain, and brings that up to date by its changes.
type memo struct {
	set    atms.Set
	anchor int32 // the place of some row of the chain
	places []int32
}

const (
	longSearch    = 32   // a search that passes over so many rows leaves a memo
	memoSize      = 1024 // unless it finds more than so many
	memoReach     = 32   // a memo serves the sets that differ from its own in at most so many rows
	memosPerChain = 4
)

// recall is [Store.collect], by way of a memo if there is one.
func (s *Store) recall(found []int32, limit int, set atms.Set, r *relation, ix *index, head *link, key uint64) []int32 {
	if ix.memos != nil && set != s.front.set {
		for _, m := range ix.memos[key] {
			if ix.has(r, head, m.anchor) && m.catchUp(s, set, r, ix, head) {
				return append(found, m.places[:min(len(m.places), limit-len(found))]...)
			}
		}
	}
	found, passed := s.collect(found, limit, set, r, ix, head)
	if passed < longSearch {
		return found
	}
	if all, _ := s.collect(nil, memoSize+1, set, r, ix, head); len(all) <= memoSize {
		if ix.memos == nil {
			ix.memos = map[uint64][]*memo{}
		}
		older := ix.memos[key]
		ix.memos[key] = append([]*memo{{set, int32(*head - 1), all}}, older[:min(len(older), memosPerChain-1)]...)
	}
	return found
}

// has reports whether a row is in a chain.
func (ix *index) has(r *relation, head *link, place int32) bool {
	own, _ := ix.chain(r, r.argsAt(place))
	return own == head
}

// catchUp makes the memo that of another set, and reports false if that is out of its reach.
func (m *memo) catchUp(s *Store, set atms.Set, r *relation, ix *index, head *link) bool {
	changes, ok := changesWithin(make([]change, 0, memoReach), memoReach, m.set, set)
	if !ok || len(m.places) > memoSize {
		return false
	}
	for _, c := range changes {
		switch row := &s.rows[c.number]; {
		case row.relation != r || !ix.has(r, head, row.place):
		case c.comes:
			m.places = append(m.places, row.place)
		default:
			m.places = slices.DeleteFunc(m.places, func(place int32) bool { return place == row.place })
		}
	}
	m.set = set
	return true
}
