package sld

import (
	"iter"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A termMap has frozen terms for keys. The zero value is ready to use.
type termMap[V any] struct{ byHash map[uint64][]termEntry[V] }

type termEntry[V any] struct {
	key   term.Term
	value V
}

// at returns where a key's value is kept, until the next change, and whether the key is new.
func (tm *termMap[V]) at(key term.Term) (value *V, fresh bool) {
	hash := term.Hash(key)
	entries := tm.byHash[hash]
	for i := range entries {
		if term.Equal(entries[i].key, key) {
			return &entries[i].value, false
		}
	}
	if tm.byHash == nil {
		tm.byHash = map[uint64][]termEntry[V]{}
	}
	entries = append(entries, termEntry[V]{key: key})
	tm.byHash[hash] = entries
	return &entries[len(entries)-1].value, true
}

func (tm *termMap[V]) remove(key term.Term) {
	hash := term.Hash(key)
	if entries := tm.byHash[hash]; len(entries) > 1 {
		tm.byHash[hash] = slices.DeleteFunc(entries, func(e termEntry[V]) bool { return term.Equal(e.key, key) })
	} else {
		delete(tm.byHash, hash)
	}
}

// all yields the entries in no particular order.
func (tm *termMap[V]) all() iter.Seq2[term.Term, V] {
	return func(yield func(term.Term, V) bool) {
		for _, entries := range tm.byHash {
			for _, e := range entries {
				if !yield(e.key, e.value) {
					return
				}
			}
		}
	}
}
