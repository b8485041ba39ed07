package syntax

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A Sentence is a term as it was read: a clause, a directive or a goal.
type Sentence struct {
	// Term is a stored term, with slots numbered in order of appearance.
	Term term.Term
	// Variables has the name of each slot, which is "_" for an anonymous one.
	Variables []string
	Pos       Pos

	parts []part // each after its own parts; none for a plain fact
}

// A part is a subterm that could be a goal, and where it starts.
type part struct {
	term                 term.Term
	offset, line, column int
}

func (s Sentence) posOf(p part) Pos { return Pos{s.Pos.File, p.line, p.column} }

// PosOf returns the position of a goal inside the sentence: of that very subterm,
// or else of the first goal with its name and arity, or else of the sentence.
func (s Sentence) PosOf(goal term.Term) Pos {
	if i := slices.IndexFunc(s.parts, func(p part) bool { return p.term == goal }); i >= 0 {
		return s.posOf(s.parts[i])
	}
	if want, _, ok := term.Callable(goal); ok {
		for _, p := range s.parts {
			if got, _, _ := term.Callable(p.term); got == want {
				return s.posOf(p)
			}
		}
	}
	return s.Pos
}

// Conjuncts returns each goal of a conjunction as a sentence with its own position.
// They keep the slots and Variables of the whole. As in [term.Conjuncts], true is left out.
func (s Sentence) Conjuncts() []Sentence {
	goals, rest := term.Conjuncts(s.Term), s.parts
	conjuncts := make([]Sentence, len(goals))
	for i, goal := range goals {
		conjuncts[i] = Sentence{Term: goal, Variables: s.Variables, Pos: s.Pos}
		if n := slices.IndexFunc(rest, func(p part) bool { return p.term == goal }); n >= 0 {
			conjuncts[i].Pos, conjuncts[i].parts, rest = s.posOf(rest[n]), rest[:n+1], rest[n+1:]
		}
	}
	return conjuncts
}
