package recognise

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/prover/term"
)

// A role is something that a predicate can say.
type role uint8

const (
	on        role = iota // a block rests on a support
	under                 // the same, with the support first
	held                  // a block is in the hand
	uncovered             // a block is clear
	onTable               // a block is on the table, which is then not a support of on
	handEmpty
	roles
)

func (r role) arity() int { return [roles]int{2, 2, 1, 1, 1, 0}[r] }

// A vocabulary has the fluent that plays each role, or the zero value.
type vocabulary [roles]term.Indicator

func (v vocabulary) has(r role) bool { return v[r] != term.Indicator{} }

func (v vocabulary) roleOf(pred term.Indicator) (role, bool) {
	r := slices.Index(v[:], pred)
	return role(r), r >= 0 && pred != term.Indicator{}
}

// vocabularies returns every way to give each fluent a role of its own.
func vocabularies(fluents []term.Indicator) []vocabulary {
	all := []vocabulary{{}}
	for _, fluent := range fluents {
		var longer []vocabulary
		for _, v := range all {
			for r := range roles {
				if with := v; !v.has(r) && r.arity() == fluent.Arity {
					with[r] = fluent
					longer = append(longer, with)
				}
			}
		}
		all = longer
	}
	return slices.DeleteFunc(all, func(v vocabulary) bool {
		return v.has(on) == v.has(under) || v.has(handEmpty) && !v.has(held)
	})
}

// An encoding is how a world writes the states of the blocks world.
type encoding struct {
	vocabulary
	table  term.Term // nil if there is a predicate for it
	blocks term.Index
}

func (e *encoding) place(t term.Term) blocks.Place {
	if b, ok := e.blocks.Find(t); ok {
		return b
	}
	if e.table != nil && term.Equal(t, e.table) {
		return blocks.Table
	}
	return blocks.Nothing
}

func (e *encoding) name(p blocks.Place) term.Term {
	if p == blocks.Table {
		return e.table
	}
	return e.blocks.Terms()[p]
}

// meaning returns what a role says of a block.
func (r role) meaning(b blocks.Place) blocks.Condition {
	switch r {
	case held:
		return blocks.Condition{Block: b, Support: blocks.Hand}
	case onTable:
		return blocks.Condition{Block: b, Support: blocks.Table}
	case uncovered:
		return blocks.Condition{Block: blocks.Nothing, Support: b}
	default:
		return blocks.Condition{Block: blocks.Nothing, Support: blocks.Hand}
	}
}

// condition returns what a fact says. It reports false if the fact is not about blocks.
func (e *encoding) condition(r role, args []term.Term) (blocks.Condition, bool) {
	switch r {
	case on, under:
		c := blocks.Condition{Block: e.place(args[r-on]), Support: e.place(args[under-r])}
		return c, c.Block >= 0 && c.Support != blocks.Nothing
	case handEmpty:
		return r.meaning(blocks.Nothing), true
	default:
		b := e.place(args[0])
		return r.meaning(b), b >= 0
	}
}

// tableIsClear returns the fact that some worlds keep to say that the table has room, or nil.
func (e *encoding) tableIsClear() term.Term {
	if e.table == nil || !e.has(uncovered) {
		return nil
	}
	return term.New(e.vocabulary[uncovered].Name, e.table)
}

// A state has the support of each block. Some worlds let a block be
// put on itself, after which it can never move again.
type state []blocks.Place

// facts returns the fluents that hold in a state.
func (e *encoding) facts(s state) (facts []term.Term) {
	say := func(r role, args ...term.Term) {
		if e.has(r) {
			facts = append(facts, term.New(e.vocabulary[r].Name, args...))
		}
	}
	covered := make([]bool, len(s))
	names := e.blocks.Terms()
	for b, support := range s {
		switch {
		case support == blocks.Hand:
			say(held, names[b])
			covered[b] = true
		case support == blocks.Table && e.table == nil:
			say(onTable, names[b])
		default:
			say(on, names[b], e.name(support))
			say(under, e.name(support), names[b])
		}
		if support >= 0 {
			covered[support] = true
		}
	}
	for b := range s {
		if !covered[b] {
			say(uncovered, names[b])
		}
	}
	if !slices.Contains(s, blocks.Hand) {
		say(handEmpty)
	}
	return facts
}

// read reads the start in a vocabulary. It reports false unless the start's
// fluents are exactly those of a state that can exist.
func (v vocabulary) read(f *findings) (*encoding, state, bool) {
	for pred := range f.anywhere {
		if pred != v[held] {
			return nil, nil, false
		}
	}
	e := &encoding{vocabulary: v, table: f.table}
	placings := []role{on, under, held, onTable}
	if !e.number(f, placings) {
		return nil, nil, false
	}
	start, goal := make(state, e.blocks.Len()), make([]blocks.Condition, 0, e.blocks.Len())
	for _, r := range placings {
		for _, fact := range f.stated[v[r]] {
			_, args, _ := term.Callable(fact)
			c, ok := e.condition(r, args)
			if !ok {
				return nil, nil, false
			}
			start[c.Block], goal = c.Support, append(goal, c)
		}
	}
	// A state can exist if it could be a goal.
	if (blocks.Problem{Start: start, Goal: goal}).Conflict() != nil {
		return nil, nil, false
	}
	facts, stated := e.facts(start), 0
	if extra := e.tableIsClear(); extra != nil && f.Start.Has(extra) {
		stated--
	}
	for _, fluent := range f.fluents {
		stated += len(f.stated[fluent])
	}
	return e, start, stated == len(facts) && !slices.ContainsFunc(facts, func(fact term.Term) bool { return !f.Start.Has(fact) })
}

// number finds the blocks, which are the things that are placed, and the table.
func (e *encoding) number(f *findings, placings []role) bool {
	var supports []term.Term
	for _, r := range placings {
		for _, fact := range f.stated[e.vocabulary[r]] {
			_, args, _ := term.Callable(fact)
			block, support := args[0], args[len(args)-1]
			if r == under {
				block, support = support, block
			}
			if !e.blocks.Add(block) {
				return false
			}
			supports = append(supports, support)
		}
	}
	if i := slices.IndexFunc(supports, func(t term.Term) bool { return e.place(t) == blocks.Nothing }); i >= 0 && e.table == nil {
		e.table = supports[i]
	}
	if e.table == nil {
		return e.has(onTable)
	}
	return !e.has(onTable) && e.place(e.table) == blocks.Table // a block cannot be the table too
}
