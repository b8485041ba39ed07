package planner

import "github.com/cairn/cairn/prover/term"

// A termIndex numbers stored terms in the order in which it meets them. The zero value is empty.
type termIndex struct {
	terms   []term.Term
	numbers map[uint64]int32 // by hash or, where that is taken, by the next value that is free
}

func (x *termIndex) find(t term.Term) (int32, bool) {
	n, _, ok := x.probe(t)
	return n, ok
}

func (x *termIndex) intern(t term.Term) int32 {
	n, key, ok := x.probe(t)
	if ok {
		return n
	}
	if x.numbers == nil {
		x.numbers = map[uint64]int32{}
	}
	n = int32(len(x.terms))
	x.numbers[key], x.terms = n, append(x.terms, t)
	return n
}

func (x *termIndex) probe(t term.Term) (n int32, key uint64, ok bool) {
	for key = term.Hash(t); ; key++ {
		if n, ok = x.numbers[key]; !ok || term.Equal(x.terms[n], t) {
			return n, key, ok
		}
	}
}
