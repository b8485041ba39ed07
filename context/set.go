package context

import (
	"iter"
	"math/bits"
)

// An Assumption is something that a context may or may not contain.
// Sets are most compact when assumptions are numbered densely from zero.
type Assumption uint32

// A Set is an immutable set of assumptions. The zero Set is empty.
//
// It is a trie in which every node holds one page of a bit set. A change copies
// the path to its page and shares the rest, and [Set.Diff] skips what two sets
// share, so both cost in proportion to the change and not to the set.
type Set struct{ root *page }

const (
	fanOut    = 8
	pageWords = 8
	pageSize  = 64 * pageWords
)

// A page's number, written in bijective base fanOut from the low digit, is its path from the root.
type page struct {
	below [fanOut]*page
	words [pageWords]uint64
}

func (a Assumption) place() (number, word uint32, bit uint64) {
	return uint32(a) / pageSize, uint32(a) % pageSize / 64, 1 << (a % 64)
}

// Has reports whether the set contains an assumption.
func (s Set) Has(a Assumption) bool {
	number, word, bit := a.place()
	p := s.root
	for ; p != nil && number > 0; number = (number - 1) / fanOut {
		p = p.below[(number-1)%fanOut]
	}
	return p != nil && p.words[word]&bit != 0
}

// Edit starts a batch of changes, which copies each page that it touches once.
func (s Set) Edit() Draft { return Draft{from: s, to: s} }

// A Draft is a set in the making.
type Draft struct{ from, to Set }

// Set returns the set as it now stands.
func (d *Draft) Set() Set {
	d.from = d.to
	return d.to
}

// Put adds or removes an assumption, and reports whether that changed anything.
func (d *Draft) Put(a Assumption, present bool) bool {
	if d.to.Has(a) == present {
		return false
	}
	number, word, bit := a.place()
	link, shared := &d.to.root, d.from.root
	for {
		if *link == shared {
			*link = new(page)
			if shared != nil {
				**link = *shared
			}
		}
		if number == 0 {
			(*link).words[word] ^= bit
			return true
		}
		digit := (number - 1) % fanOut
		link, number = &(*link).below[digit], (number-1)/fanOut
		if shared != nil {
			shared = shared.below[digit]
		}
	}
}

// Diff yields each assumption that is in just one of the sets, and whether that one is other.
func (s Set) Diff(other Set) iter.Seq2[Assumption, bool] {
	return func(yield func(Assumption, bool) bool) { diff(s.root, other.root, 0, 1, yield) }
}

func diff(a, b *page, number, weight uint32, yield func(Assumption, bool) bool) bool {
	if a == b {
		return true
	}
	var blank page
	x, y := a, b
	if x == nil {
		x = &blank
	} else if y == nil {
		y = &blank
	}
	for i := range uint32(pageWords) {
		for rest := x.words[i] ^ y.words[i]; rest != 0; rest &= rest - 1 {
			bit := uint32(bits.TrailingZeros64(rest))
			if !yield(Assumption(number*pageSize+i*64+bit), y.words[i]>>bit&1 != 0) {
				return false
			}
		}
	}
	for i := range uint32(fanOut) {
		if x.below[i] != y.below[i] && !diff(x.below[i], y.below[i], number+(i+1)*weight, weight*fanOut, yield) {
			return false
		}
	}
	return true
}

// Equal reports whether two sets have the same members.
func (s Set) Equal(other Set) bool {
	for range s.Diff(other) {
		return false
	}
	return true
}

// Union returns the assumptions that are in any of the sets. A page that several share is read once.
func Union(sets iter.Seq[Set]) Set {
	seen := map[*page]bool{}
	var merge func(into **page, p *page)
	merge = func(into **page, p *page) {
		if p == nil || seen[p] {
			return
		}
		seen[p] = true
		if *into == nil {
			*into = new(page)
		}
		for i, word := range p.words {
			(*into).words[i] |= word
		}
		for i, below := range p.below {
			merge(&(*into).below[i], below)
		}
	}
	var union Set
	for s := range sets {
		merge(&union.root, s.root)
	}
	return union
}
