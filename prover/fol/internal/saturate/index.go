package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// An index is a discrimination tree: a trie of terms spelt symbol by symbol, in which all
// variables look alike. It finds the few terms that may match or unify with a given one.
type index struct {
	top      uint64 // of the symbol that leads here
	arity    int
	variable *index
	symbols  []*index // in order of their tops
	entries  []entry
}

// An entry is a term of an active clause.
type entry struct {
	*clause
	literal int
	term    term.Term
	// If the term is a side of an equation, other is the other, and oriented says that it is smaller.
	other    term.Term
	oriented bool
}

// A letter is one symbol of a term as the index spells it.
type letter struct {
	top    uint64 // zero for a variable
	arity  int32
	length int32 // of the term that starts here
}

// spell appends the letters of a live or stored term. What lies too deep is spelt as a variable.
func spell(word []letter, t term.Term, depth int) []letter {
	const deepest = 6
	t, start := term.Deref(t), len(word)
	if word = append(word, letter{length: 1}); depth == deepest {
		return word
	}
	word[start].top = term.HashTop(t)
	if c, ok := t.(*term.Compound); ok {
		for _, arg := range c.Args() {
			word = spell(word, arg, depth+1)
		}
		word[start].arity, word[start].length = int32(len(c.Args())), int32(len(word)-start)
	}
	return word
}

func (x *index) find(top uint64) (int, bool) {
	low, high := 0, len(x.symbols)
	for low < high {
		if middle := (low + high) / 2; x.symbols[middle].top < top {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(x.symbols) && x.symbols[low].top == top
}

func (x *index) add(e entry) {
	for _, l := range spell(nil, e.term, 0) {
		if l.top == 0 {
			if x.variable == nil {
				x.variable = &index{}
			}
			x = x.variable
			continue
		}
		i, ok := x.find(l.top)
		if !ok {
			x.symbols = slices.Insert(x.symbols, i, &index{top: l.top, arity: int(l.arity)})
		}
		x = x.symbols[i]
	}
	x.entries = append(x.entries, e)
}

// A relation is what the entries that are sought must be to a term.
type relation bool

const (
	moreGeneral relation = false
	unifiable   relation = true
)

// each calls visit with the entries that may be related to a term, for as long as it returns true.
// It reports whether it came to their end. The visitor may use the indexes, but not add to them.
func (s *state) each(x *index, sought relation, t term.Term, visit func(entry) bool) bool {
	if _, ok := x.find(term.HashTop(t)); !ok && x.variable == nil && (sought == moreGeneral || term.HashTop(t) != 0) {
		return true
	}
	var room [32]letter
	start := len(s.found)
	visited := s.collect(x, sought, spell(room[:0], t, 0), 0)
	end := len(s.found)
	ended := s.meter.Spend(1 + visited/8 + (end-start)/2)
	for i := start; ended && i < end; i++ {
		ended = visit(s.found[i])
	}
	s.found = s.found[:start]
	return ended
}

// collect pushes the entries below x that fit a word after some whole terms are skipped.
// It returns the number of nodes that it visited.
func (s *state) collect(x *index, sought relation, word []letter, skip int) int {
	visited := 1
	switch {
	case skip > 0:
		if x.variable != nil {
			visited += s.collect(x.variable, sought, word, skip-1)
		}
		for _, next := range x.symbols {
			visited += s.collect(next, sought, word, skip-1+next.arity)
		}
	case len(word) == 0:
		x.entries = slices.DeleteFunc(x.entries, func(e entry) bool { return e.dead })
		s.found = append(s.found, x.entries...)
	case word[0].top == 0 && sought == unifiable:
		return s.collect(x, sought, word[1:], 1)
	default:
		if x.variable != nil {
			visited += s.collect(x.variable, sought, word[word[0].length:], 0)
		}
		if i, ok := x.find(word[0].top); ok {
			visited += s.collect(x.symbols[i], sought, word[1:], 0)
		}
	}
	return visited
}
