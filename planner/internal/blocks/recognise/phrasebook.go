package recognise

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/prover/term"
)

// A phrasebook has the name that a world gives to each kind of move.
type phrasebook map[kind]phrase

// A kind of move is where from and where to, with 0 for any block.
type kind [2]blocks.Place

func kindOf(m blocks.Move) kind { return kind{min(m.From, 0), min(m.To, 0)} }

// A phrase is the name of an action, and which of a move's [places] each argument is.
type phrase struct {
	name term.Atom
	args []int
}

func places(m blocks.Move) []blocks.Place {
	return []blocks.Place{m.Block, m.From, m.To, blocks.Table}
}

// learn takes a step as the model for its kind of move, unless there is one already.
func (p phrasebook) learn(e *encoding, m blocks.Move, step term.Term) {
	if _, known := p[kindOf(m)]; known {
		return
	}
	pred, args, _ := term.Callable(step)
	learnt := phrase{name: pred.Name}
	for _, arg := range args {
		learnt.args = append(learnt.args, slices.Index(places(m), e.place(arg)))
	}
	if !slices.Contains(learnt.args, -1) {
		p[kindOf(m)] = learnt
	}
}

// say returns the step for a move, or nil if none of its kind is known.
func (p phrasebook) say(e *encoding, m blocks.Move) term.Term {
	phrase, known := p[kindOf(m)]
	if !known {
		return nil
	}
	args := make([]term.Term, len(phrase.args))
	for i, which := range phrase.args {
		args[i] = e.name(places(m)[which])
	}
	return term.New(phrase.name, args...)
}
