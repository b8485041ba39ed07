package logic

import (
	"iter"
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A Group is a list of different constants, no two of which are equal.
type Group struct {
	Members []term.Term
	Origin  *Origin // it is nil unless the group comes from a statement
}

// Distinct stands for the axioms a != b, for any two members of a group. There are
// quadratically many, so each is made only when an inference needs it. The zero value has none.
type Distinct struct {
	// Groups is changed only by [Distinct.Add].
	Groups []Group

	members []term.Term
	within  map[term.Term][]int // the places in Groups of each member's groups, in order
}

// Add adds a group.
func (d *Distinct) Add(g Group, meter *Meter) {
	if d.within == nil {
		d.within = map[term.Term][]int{}
	}
	for _, member := range g.Members {
		if !meter.Spend(1) {
			return
		}
		if d.within[member] == nil {
			d.members = append(d.members, member)
		}
		d.within[member] = append(d.within[member], len(d.Groups))
	}
	d.Groups = append(d.Groups, g)
}

// Members returns the members of all groups, each once.
func (d *Distinct) Members() []term.Term { return d.members }

// Unifying returns the members that unify with a live or stored term.
func (d *Distinct) Unifying(t term.Term) []term.Term {
	t = term.Deref(t)
	switch {
	case IsVariable(t):
		return d.members
	case d.within[t] != nil:
		return []term.Term{t}
	}
	return nil
}

// Others yields the members that differ from a. One that shares several groups with it comes once for each.
func (d *Distinct) Others(a term.Term) iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		for _, place := range d.within[a] {
			for _, b := range d.Groups[place].Members {
				if b != a && !yield(b) {
					return
				}
			}
		}
	}
}

// Axiom returns the clause a != b, or nil if no group has both.
func (d *Distinct) Axiom(a, b term.Term) *Clause {
	if len(d.Groups) == 0 || a == b {
		return nil
	}
	fewer, more := d.within[a], d.within[b]
	if len(fewer) > len(more) {
		fewer, more = more, fewer
	}
	for _, place := range fewer {
		if _, shared := slices.BinarySearch(more, place); shared {
			return &Clause{Literals: []Literal{Unequal(a, b)}, Rule: Distinctness, Origin: d.Groups[place].Origin}
		}
	}
	return nil
}

// Unequal returns the literal a != b.
func Unequal(a, b term.Term) Literal { return Literal{Atom: term.New(Equals, a, b), Negative: true} }
