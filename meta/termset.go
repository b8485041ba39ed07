package meta

import "github.com/cairn/cairn/prover/term"

// A termSet holds frozen terms, and numbers them in the order added. The zero value is empty.
type termSet struct {
	terms  []term.Term
	places map[uint64]int // a hash that is taken tries the next
}

func (s *termSet) len() int { return len(s.terms) }

// find returns the number of a term or, if it is absent, the key that is free for it.
func (s *termSet) find(t term.Term) (number int, key uint64, ok bool) {
	for key = term.Hash(t); ; key++ {
		if number, ok = s.places[key]; !ok || term.Equal(s.terms[number], t) {
			return number, key, ok
		}
	}
}

// add reports whether the term is new.
func (s *termSet) add(t term.Term) bool {
	_, key, known := s.find(t)
	if known {
		return false
	}
	if s.places == nil {
		s.places = map[uint64]int{}
	}
	s.places[key] = len(s.terms)
	s.terms = append(s.terms, t)
	return true
}
