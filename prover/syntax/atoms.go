package syntax

import (
	"hash/maphash"
	"math/bits"

	"github.com/cairn/cairn/prover/term"
)

// An atomCache remembers the atoms that a reader has made. A long file repeats its names, and to find
// one here takes a fraction of the time of [term.NewAtom], whose table serves every goroutine.
// Each name has one entry, chosen by its hash, and evicts the atom that was there. The zero cache holds nothing.
type atomCache struct {
	seed    maphash.Seed
	entries []term.Atom // its length is a power of two
}

// newAtomCache returns a cache for a text of some length in bytes. It takes at most half as many bytes itself.
func newAtomCache(length int) atomCache {
	const shortText, bytesPerEntry, maxEntries = 4 << 10, 32, 1 << 19
	if length < shortText {
		return atomCache{}
	}
	return atomCache{maphash.MakeSeed(), make([]term.Atom, min(1<<bits.Len(uint(length/bytesPerEntry)), maxEntries))}
}

// get returns the atom with a name.
func (c *atomCache) get(name string) term.Atom {
	if c.entries == nil || name == "" { // an unused entry has the empty name too
		return term.NewAtom(name)
	}
	entry := &c.entries[maphash.String(c.seed, name)&uint64(len(c.entries)-1)]
	if entry.String() != name {
		*entry = term.NewAtom(name)
	}
	return *entry
}
