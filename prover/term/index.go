package term

// An Index numbers stored terms from zero, in the order in which they are added. The zero value is empty.
type Index struct {
	terms   []Term
	numbers map[uint64]int32 // the key is a term's hash or, if that is taken, the next free integer
}

// Len returns the number of terms.
func (x *Index) Len() int { return len(x.terms) }

// Terms returns the terms by number. The caller must not change the list.
func (x *Index) Terms() []Term { return x.terms }

// Find returns the number of a term, if it has been added.
func (x *Index) Find(t Term) (number int32, ok bool) {
	number, _, ok = x.probe(t)
	return number, ok
}

// Intern returns the number of a term, and adds it if it is new.
func (x *Index) Intern(t Term) int32 {
	number, key, ok := x.probe(t)
	if ok {
		return number
	}
	if x.numbers == nil {
		x.numbers = map[uint64]int32{}
	}
	number = int32(len(x.terms))
	x.numbers[key], x.terms = number, append(x.terms, t)
	return number
}

// Add adds a term, and reports whether it is new.
func (x *Index) Add(t Term) bool {
	next := x.Len()
	return int(x.Intern(t)) == next
}

func (x *Index) probe(t Term) (number int32, key uint64, ok bool) {
	for key = Hash(t); ; key++ {
		number, ok = x.numbers[key]
		if !ok || Equal(x.terms[number], t) {
			return number, key, ok
		}
	}
}
