package term

import (
	"runtime"
	"strings"
	"sync"
	"weak"

	"github.com/cairn/cairn/prover/internal/hashset"
)

// This file interns atoms, and lets go of those that nothing refers to.
//
// Package unique does the same job, but gives each value a weak pointer and a cleanup of its own, which for a file of a
// million names is most of the time and the memory. Here symbols are made in small blocks, which share those costs.

// An Atom is a name. Atoms with the same name are ==, and an atom that nothing
// refers to is garbage collected. The zero Atom is not valid, but has the empty name.
type Atom struct{ symbol *symbol }

type symbol struct {
	name string
	hash uint64
}

// NewAtom returns the atom with the given name.
func NewAtom(name string) Atom {
	hash := hashText(name)
	return Atom{symbolTables[hash>>60].intern(name, hash)}
}

// String returns the atom's name, unquoted.
func (a Atom) String() string {
	if a.symbol == nil {
		return ""
	}
	return a.symbol.name
}

// symbolTables are for the whole process, as they must be for == to compare names, and nothing else can be seen of them.
// There are several so that goroutines seldom wait for each other.
var symbolTables [16]symbolTable

const (
	blockSize = 16
	// A name of more than shortName bytes has a block to itself, so that no other atom keeps it alive.
	shortName = 64
)

type block [blockSize]symbol

type symbolTable struct {
	mu     sync.Mutex
	places hashset.Set[uint32] // a place is blockSize times a block's number, plus an index there, plus one
	blocks []weak.Pointer[block]
	spare  []uint32 // the numbers of blocks that have been collected, and whose places are gone
	dead   int      // how many blocks have been collected since the last purge

	open *block // the block that is being filled, if there is one
	next uint32 // its first free place
}

func (t *symbolTable) intern(name string, hash uint64) *symbol {
	t.mu.Lock()
	defer t.mu.Unlock()
	var found *symbol
	t.places.Find(hash, func(place uint32) bool {
		if b := t.blocks[(place-1)/blockSize].Value(); b != nil && b[(place-1)%blockSize].name == name {
			found = &b[(place-1)%blockSize]
		}
		return found != nil
	})
	if found != nil {
		return found
	}
	b, place := t.open, t.next
	if b == nil || len(name) > shortName {
		b, place = t.newBlock()
	}
	if len(name) <= shortName {
		t.open, t.next = b, place+1
		if place%blockSize == 0 {
			t.open = nil
		}
	}
	t.places.Add(hash, place)
	found = &b[(place-1)%blockSize]
	*found = symbol{strings.Clone(name), hash}
	return found
}

// newBlock returns an empty block and its first place.
func (t *symbolTable) newBlock() (*block, uint32) {
	b, number := new(block), uint32(len(t.blocks))
	if last := len(t.spare) - 1; last >= 0 {
		number, t.spare = t.spare[last], t.spare[:last]
		t.blocks[number] = weak.Make(b)
	} else {
		t.blocks = append(t.blocks, weak.Make(b))
	}
	runtime.AddCleanup(b, (*symbolTable).noteCollected, t)
	return b, number*blockSize + 1
}

// noteCollected counts a block that has been collected. Once a third have, it purges the table of their places.
func (t *symbolTable) noteCollected() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.dead++
	if 3*t.dead < len(t.blocks) {
		return
	}
	var none weak.Pointer[block]
	for number, b := range t.blocks {
		if b != none && b.Value() == nil {
			t.blocks[number], t.spare = none, append(t.spare, uint32(number))
		}
	}
	t.places.Retain(func(place uint32) bool { return t.blocks[(place-1)/blockSize] != none })
	t.dead = 0
}
