package search

// The registry holds every state that a search has met, and is where a blind
// search spends its time and memory. Records lie in pages that never move and
// hold no pointers, so the garbage collector neither scans nor copies them. An
// open-addressed table finds them. Each entry keeps the top half of the state's
// hash, so a probe seldom reads a wrong record, and growing the table reads none.

import (
	"math"
	"math/bits"
	"slices"
)

// A stateID numbers states in the order in which they were met.
type stateID uint32

const root stateID = 0

// An edge is a move out of a registered state.
type edge struct {
	from stateID
	move int32
}

// A record is the cost of the best known path to a state, that path's last edge, the
// state, and a note that is the search's own.
type record []uint64

const header = 2

func (r record) cost() float64 { return math.Float64frombits(r[0]) }
func (r record) edge() edge    { return edge{stateID(r[1] >> 32), int32(r[1])} }

func (r record) reach(via edge, cost float64) {
	r[0], r[1] = math.Float64bits(cost), uint64(via.from)<<32|uint64(uint32(via.move))
}

type registry struct {
	words    int  // in a state
	stride   int  // words in a record
	pageBits uint // a page holds 1<<pageBits records
	pages    [][]uint64
	count    int

	table []uint64 // tag<<32 | id+1, or zero
	shift uint     // a tag's home in the table is tag>>shift
	sink  uint64   // keeps the loads of warm alive
}

func newRegistry(words, noteSize int) *registry {
	const pageWords, tableBits = 1 << 13, 8
	stride := header + words + noteSize
	return &registry{
		words:    words,
		stride:   stride,
		pageBits: uint(bits.Len(uint(pageWords / stride))),
		table:    make([]uint64, 1<<tableBits),
		shift:    32 - tableBits,
	}
}

func tagOf(s State) uint32 {
	const seed, scramble = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	var hash uint64
	for _, word := range s {
		high, low := bits.Mul64(hash^word^seed, scramble)
		hash = high ^ low
	}
	return uint32(hash * seed >> 32)
}

func (r *registry) record(id stateID) record {
	at := int(id&(1<<r.pageBits-1)) * r.stride
	return r.pages[id>>r.pageBits][at : at+r.stride]
}

func (r *registry) state(id stateID) State   { return r.record(id)[header : header+r.words] }
func (r *registry) note(id stateID) []uint64 { return r.record(id)[header+r.words:] }

// warm reads the memory that intern will need for each tag. These loads do not
// depend on each other, so the processor waits for all of their cache misses at once.
func (r *registry) warm(tags []uint32) {
	var sum uint64
	for _, tag := range tags {
		sum += r.table[tag>>r.shift]
	}
	for _, tag := range tags {
		if entry := r.table[tag>>r.shift]; uint32(entry>>32) == tag && entry != 0 {
			sum += r.record(stateID(entry) - 1)[0]
		}
	}
	r.sink = sum
}

// probe returns the place in the table that has a state, or the empty one where it would go.
func (r *registry) probe(s State, tag uint32) (at int, rec record) {
	for at = int(tag >> r.shift); r.table[at] != 0; at = (at + 1) & (len(r.table) - 1) {
		if entry := r.table[at]; uint32(entry>>32) == tag {
			if rec = r.record(stateID(entry) - 1); slices.Equal(rec[header:header+len(s)], s) {
				return at, rec
			}
		}
	}
	return at, nil
}

func (r *registry) find(s State) (stateID, bool) {
	at, rec := r.probe(s, tagOf(s))
	return stateID(r.table[at]) - 1, rec != nil
}

// intern finds a state's record, and makes a blank one if the state is new.
func (r *registry) intern(s State, tag uint32) (id stateID, rec record, isNew bool) {
	at, rec := r.probe(s, tag)
	if rec != nil {
		return stateID(r.table[at]) - 1, rec, false
	}
	id = stateID(r.count)
	if int(id>>r.pageBits) == len(r.pages) {
		r.pages = append(r.pages, make([]uint64, r.stride<<r.pageBits))
	}
	rec = r.record(id)
	copy(rec[header:], s)
	r.table[at] = uint64(tag)<<32 | uint64(id+1)
	if r.count++; r.count > len(r.table)/4*3 {
		r.grow()
	}
	return id, rec, true
}

func (r *registry) grow() {
	old := r.table
	r.table, r.shift = make([]uint64, 2*len(old)), r.shift-1
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		at := int(uint32(entry>>32) >> r.shift)
		for r.table[at] != 0 {
			at = (at + 1) & (len(r.table) - 1)
		}
		r.table[at] = entry
	}
}

func (r *registry) bytes() int64 {
	return 8 * (int64(len(r.pages))*int64(r.stride<<r.pageBits) + int64(len(r.table)))
}

// growth returns the size of the next table if that will soon be needed.
func (r *registry) growth() int64 {
	if r.count < len(r.table)/32*23 {
		return 0
	}
	return 2 * 8 * int64(len(r.table))
}

// full reports whether the numbers for states are running out.
func (r *registry) full() bool { return r.count >= math.MaxInt32 }
