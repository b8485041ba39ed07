package search

// The registry holds every state that a search has met, and is where a blind
// search spends its time and memory. Records lie in pages that never move and
// hold no pointers, so the garbage collector neither scans nor copies them.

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

// A Registry is a set of states, numbered in the order in which they were added.
type Registry struct {
	words    int  // in a state
	stride   int  // words in a record
	pageBits uint // a page holds 1<<pageBits records
	pages    [][]uint64
	count    int

	table table
	sink  uint64 // receives what prefetch reads, so that the compiler keeps those loads
}

// NewRegistry returns an empty registry for states of so many words, each with room for a note.
func NewRegistry(words, noteSize int) *Registry {
	const pageWords = 1 << 13
	stride := header + words + noteSize
	return &Registry{
		words:    words,
		stride:   stride,
		pageBits: uint(bits.Len(uint(pageWords / stride))),
		table:    table{new(tablePage)},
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

func (r *Registry) record(id stateID) record {
	at := int(id&(1<<r.pageBits-1)) * r.stride
	return r.pages[id>>r.pageBits][at : at+r.stride]
}

func (r *Registry) state(id stateID) State   { return r.record(id)[header : header+r.words] }
func (r *Registry) note(id stateID) []uint64 { return r.record(id)[header+r.words:] }

// prefetch reads the memory that intern will need for each tag. These loads do not
// depend on each other, so the processor waits for all of their cache misses at once.
func (r *Registry) prefetch(tags []uint32) {
	var sum uint64
	t := r.table
	for _, tag := range tags {
		sum += uint64(*t.at(t.home(tag)))
	}
	for _, tag := range tags {
		if e := *t.at(t.home(tag)); e.tag() == tag && e != 0 {
			sum += r.record(e.id())[0]
		}
	}
	r.sink = sum
}

// probe returns the place in the table that has a state, or the empty one where it would go.
func (r *Registry) probe(s State, tag uint32) (place *entry, rec record) {
	for i := r.table.home(tag); ; i = r.table.after(i) {
		place = r.table.at(i)
		if *place == 0 {
			return place, nil
		} else if place.tag() == tag {
			rec = r.record(place.id())
			if slices.Equal(rec[header:header+len(s)], s) {
				return place, rec
			}
		}
	}
}

// Len returns the number of states.
func (r *Registry) Len() int { return r.count }

// At returns the state with a number.
func (r *Registry) At(number int) State { return r.state(stateID(number)) }

// Add adds a state, unless it is there.
func (r *Registry) Add(s State) { r.intern(s, tagOf(s)) }

// Find returns the number of a state, if it is there.
func (r *Registry) Find(s State) (number int, ok bool) {
	place, rec := r.probe(s, tagOf(s))
	return int(place.id()), rec != nil
}

// intern finds a state's record, and makes a blank one if the state is new.
func (r *Registry) intern(s State, tag uint32) (id stateID, rec record, isNew bool) {
	place, rec := r.probe(s, tag)
	if rec != nil {
		return place.id(), rec, false
	}
	id = stateID(r.count)
	if int(id>>r.pageBits) == len(r.pages) {
		r.pages = append(r.pages, make([]uint64, r.stride<<r.pageBits))
	}
	rec = r.record(id)
	copy(rec[header:], s)
	*place = newEntry(tag, id)
	r.count++
	if uint(r.count) > r.table.size()/4*3 {
		r.table = r.table.grown()
	}
	return id, rec, true
}

func (r *Registry) bytes() int64 {
	return 8 * (int64(len(r.pages))*int64(r.stride<<r.pageBits) + int64(r.table.size()))
}

// growth returns the extra bytes that the table will need, if it is about to grow.
func (r *Registry) growth() int64 {
	if uint(r.count) < r.table.size()/32*23 {
		return 0
	}
	return 8 * int64(r.table.size()) / 2
}

// full reports whether the numbers for states are running out.
func (r *Registry) full() bool { return r.count >= math.MaxInt32 }
