package recognise

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/prover/term"
)

// stepNames has the name that a world gives to each kind of move.
type stepNames map[kind]pattern

// A kind of move is where from and where to, with 0 for any block.
type kind [2]blocks.Place

func kindOf(m blocks.Move) kind { return kind{min(m.From, 0), min(m.To, 0)} }

// A pattern has the name of an action, and for each argument its index among a move's [places].
type pattern struct {
	name term.Atom
	args []int
}

func places(m blocks.Move) []blocks.Place {
	return []blocks.Place{m.Block, m.From, m.To, blocks.Table}
}

// learn takes a step as the model for its kind of move, unless there is one already.
func (p stepNames) learn(e *encoding, m blocks.Move, step term.Term) {
	if _, known := p[kindOf(m)]; known {
		return
	}
	pred, args, _ := term.Callable(step)
	learnt := pattern{name: pred.Name}
	for _, arg := range args {
		learnt.args = append(learnt.args, slices.Index(places(m), e.place(arg)))
	}
	if !slices.Contains(learnt.args, -1) {
		p[kindOf(m)] = learnt
	}
}

// say returns the step for a move, or nil if none of its kind is known.
func (p stepNames) say(e *encoding, m blocks.Move) term.Term {
	pattern, known := p[kindOf(m)]
	if !known {
		return nil
	}
	args := make([]term.Term, len(pattern.args))
	for i, which := range pattern.args {
		args[i] = e.name(places(m)[which])
	}
	return term.New(pattern.name, args...)
}
