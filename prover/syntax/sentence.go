package syntax

import (
	"slices"
	"sync"

	"github.com/cairn/cairn/prover/term"
)

// A Sentence is a term as it was read: a clause, a directive or a goal.
type Sentence struct {
	// Term is a stored term, with slots numbered in order of appearance.
	Term term.Term
	// Variables has the name of each slot, which is "_" for an anonymous one.
	Variables []string
	Pos       Pos

	outline *outline // a plain fact has no outline
}

// An outline says where the goals of a sentence are.
type outline struct {
	parts []part // each part comes after those within it

	// These give the first part for each term and each predicate. They are made when first needed.
	indexed     sync.Once
	byTerm      map[term.Term]int
	byPredicate map[term.Indicator]int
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
	o := s.outline
	if o == nil {
		return s.Pos
	}
	o.indexed.Do(o.index)
	i, found := o.byTerm[goal]
	if pred, _, ok := term.Callable(goal); ok && !found {
		i, found = o.byPredicate[pred]
	}
	if !found {
		return s.Pos
	}
	return s.posOf(o.parts[i])
}

func (o *outline) index() {
	o.byTerm, o.byPredicate = map[term.Term]int{}, map[term.Indicator]int{}
	for i, p := range slices.Backward(o.parts) {
		pred, _, _ := term.Callable(p.term)
		o.byTerm[p.term], o.byPredicate[pred] = i, i
	}
}

var prompt = term.NewAtom("?-")

// AsGoal returns the sentence without the ?- of a goal that was copied from a Prolog prompt.
func (s Sentence) AsGoal() Sentence {
	if asked, ok := term.ArgsOf(s.Term, prompt, 1); ok {
		s.Term = asked[0]
	}
	return s
}

// Conjuncts returns each goal of a conjunction as a sentence with its own position.
// They keep the slots and Variables of the whole. As in [term.Conjuncts], true is left out.
func (s Sentence) Conjuncts() []Sentence {
	var rest []part
	if s.outline != nil {
		rest = s.outline.parts
	}
	goals := term.Conjuncts(s.Term)
	conjuncts := make([]Sentence, len(goals))
	for i, goal := range goals {
		conjuncts[i] = Sentence{Term: goal, Variables: s.Variables, Pos: s.Pos}
		if _, _, ok := term.Callable(goal); !ok {
			continue // it is not among the parts, and to look through them all each time would be quadratic
		}
		n := slices.IndexFunc(rest, func(p part) bool { return p.term == goal })
		if n < 0 {
			rest = nil // the term is no longer the one that was read
			continue
		}
		conjuncts[i].Pos = s.posOf(rest[n])
		if n > 0 {
			conjuncts[i].outline = &outline{parts: rest[:n+1]}
		}
		rest = rest[n+1:]
	}
	return conjuncts
}
