package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// An index is a discrimination tree: a trie of terms, each flattened to its symbols in prefix order, in which all
// variables look alike. It finds the few terms that may match or unify with a given one.
type index struct {
	top      uint64 // the hash of the symbol that leads here
	arity    int
	variable *index
	symbols  []*index // the children for other symbols, in order of their hashes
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

// A flatSymbol is one symbol of a flattened term.
type flatSymbol struct {
	top    uint64 // the symbol's hash, or zero for a variable
	arity  int32
	length int32 // the number of symbols in the subterm that starts here
}

// flatten appends the symbols of a live or stored term. What lies too deep counts as a variable.
func flatten(flat []flatSymbol, t term.Term, depth int) []flatSymbol {
	const deepest = 6
	t, start := term.Deref(t), len(flat)
	flat = append(flat, flatSymbol{length: 1})
	if depth == deepest {
		return flat
	}
	flat[start].top = term.HashTop(t)
	if c, ok := t.(*term.Compound); ok {
		for _, arg := range c.Args() {
			flat = flatten(flat, arg, depth+1)
		}
		flat[start].arity, flat[start].length = int32(len(c.Args())), int32(len(flat)-start)
	}
	return flat
}

// find is a binary search of the children, written out because a call for each comparison would slow every retrieval.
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
	for _, l := range flatten(nil, e.term, 0) {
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

// A relation says which entries are sought: those more general than a term, or those that unify with it.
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
	var room [32]flatSymbol
	start := len(s.found)
	visited := s.collect(x, sought, flatten(room[:0], t, 0), 0)
	end := len(s.found)
	ended := s.meter.Spend(1 + visited/8 + (end-start)/2)
	for i := start; ended && i < end; i++ {
		ended = visit(s.found[i])
	}
	s.found = s.found[:start]
	return ended
}

// collect pushes the entries below x that fit a flat after some whole terms are skipped.
// It returns the number of nodes that it visited.
func (s *state) collect(x *index, sought relation, flat []flatSymbol, skip int) int {
	visited := 1
	switch {
	case skip > 0:
		if x.variable != nil {
			visited += s.collect(x.variable, sought, flat, skip-1)
		}
		for _, next := range x.symbols {
			visited += s.collect(next, sought, flat, skip-1+next.arity)
		}
	case len(flat) == 0:
		x.entries = slices.DeleteFunc(x.entries, func(e entry) bool { return e.redundant })
		s.found = append(s.found, x.entries...)
	case flat[0].top == 0 && sought == unifiable:
		return s.collect(x, sought, flat[1:], 1)
	default:
		if x.variable != nil {
			visited += s.collect(x.variable, sought, flat[flat[0].length:], 0)
		}
		if i, ok := x.find(flat[0].top); ok {
			visited += s.collect(x.symbols[i], sought, flat[1:], 0)
		}
	}
	return visited
}
