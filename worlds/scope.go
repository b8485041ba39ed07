package worlds

import (
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A scope gives one numbering to the variables of several sentences, by name.
type scope struct {
	names []string // the name of each slot
	slots map[string]term.Slot
	// outer, if set, is the enclosing scope. It allots this scope's slots, and its names are visible here, but not the other way round.
	outer *scope
}

// renumber returns a sentence's term in the scope's numbering.
func (sc *scope) renumber(s syntax.Sentence) term.Term {
	return term.Substitute(s.Term, func(variable term.Term) term.Term {
		name := s.Variables[variable.(term.Slot)]
		if name == "_" {
			return sc.fresh(name)
		}
		return sc.slot(name)
	})
}

func (sc *scope) renumberAll(sentences []syntax.Sentence) []term.Term {
	terms := make([]term.Term, len(sentences))
	for i, s := range sentences {
		terms[i] = sc.renumber(s)
	}
	return terms
}

func (sc *scope) slot(name string) term.Slot {
	for known := sc; known != nil; known = known.outer {
		if slot, ok := known.slots[name]; ok {
			return slot
		}
	}
	if sc.slots == nil {
		sc.slots = map[string]term.Slot{}
	}
	sc.slots[name] = sc.fresh(name)
	return sc.slots[name]
}

func (sc *scope) fresh(name string) term.Slot {
	if sc.outer != nil {
		return sc.outer.fresh(name)
	}
	sc.names = append(sc.names, name)
	return term.Slot(len(sc.names) - 1)
}

// conjunction joins goals into one sentence, in which a name is one variable throughout.
func conjunction(pos syntax.Pos, goals []syntax.Sentence) syntax.Sentence {
	var sc scope
	whole := term.And(sc.renumberAll(goals)...)
	return syntax.Sentence{Term: whole, Variables: sc.names, Pos: pos}
}
