// Package recognise decides whether a planning problem is the blocks world in some
// encoding, whatever its names, and translates between the two.
//
// It goes by what the actions do, not by how they are written. There are three stages.
//
//  1. The actions must be local. Each looks at no more than three blocks and at what
//     touches them, and nothing tells one block from another.
//  2. The start must read as towers, under some choice of which predicate says what.
//  3. In every shape that eight blocks can take, the steps that the prover finds must be
//     exactly the moves of the blocks world.
//
// Eight blocks are enough because a step depends only on its three blocks and on their
// surroundings: at most one block under each, one on the highest, and one in the hand.
// Every such arrangement in a large state also occurs in some state of eight. So a local
// world that passes the trial is the blocks world at every size.
//
// Constraints need not be local, and passing the trial only makes it likely that they
// forbid nothing. That is enough. The trial lists steps without regard to them, and they
// can only take plans away. So a lower bound and an impossible goal stand, and the caller
// replays each plan.
package recognise

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Match is a world that has been recognised.
type Match struct {
	// Problem has those parts of the goal that it can express.
	Problem blocks.Problem
	// Foreign has the other parts.
	Foreign []term.Term
	// Impossible has parts of the goal that can never hold together, if any are known.
	Impossible []term.Term
	// Constraints names one that those parts would break, if the world is small and has one.
	Constraints []string

	*encoding
	names stepNames
}

// Blocks recognises a world. The error says how it differs, or is the prover's.
func Blocks(ctx context.Context, g *step.Generator) (*Match, error) {
	if g.Doubt != nil {
		return nil, errors.New("the steps cannot all be listed")
	} else if len(g.Problem.Reactions) > 0 {
		return nil, errors.New("there are reactions")
	}
	for _, a := range g.Problem.Actions {
		if cost, fixed := a.FixedCost(); !fixed || cost != 1 {
			return nil, fmt.Errorf("%s does not cost 1", a.Show(a.Name))
		}
	}
	fluents := g.Problem.Fluents()
	choices := vocabularies(fluents)
	if len(choices) == 0 {
		return nil, errors.New("the actions change more than where blocks are, or less")
	}
	s, err := survey(g, fluents)
	if err != nil {
		return nil, err
	}
	err = errors.New("the start is not towers of blocks")
	for _, v := range choices {
		e, start, ok := v.read(s)
		if !ok {
			continue
		}
		var t *trial
		t, err = try(ctx, s, e)
		if err == nil {
			m := &Match{Problem: blocks.Problem{Start: start, Arm: e.has(held)}, encoding: e, names: t.names}
			return m, m.explain(ctx, s, m.translateGoal(t))
		}
	}
	return nil, err
}

// translateGoal returns the conditions that conflict, if some do.
func (m *Match) translateGoal(t *trial) (conflict []blocks.Condition) {
	var sources []term.Term
	for _, part := range term.Conjuncts(t.Problem.Goal.Term) {
		pred, args, _ := term.Callable(part)
		r, stated := m.roleOf(pred)
		if roles := t.derived[pred]; len(roles) > 0 {
			r = roles[0]
		} else if !stated {
			if !term.IsGround(part) || !t.Start.Has(part) { // A fact of the start that is no fluent holds for ever.
				m.Foreign = append(m.Foreign, part)
			}
			continue
		}
		switch c, ok := m.condition(r, args); {
		case ok && (c.Block != c.Support || !t.selfLoops):
			m.Problem.Goal, sources = append(m.Problem.Goal, c), append(sources, part)
		case !ok && stated && term.IsGround(part) && r != uncovered:
			m.Impossible = []term.Term{part} // It names something that is not a block.
			return nil
		default:
			m.Foreign = append(m.Foreign, part)
		}
	}
	for _, i := range m.Problem.Conflict() {
		m.Impossible, conflict = append(m.Impossible, sources[i]), append(conflict, m.Problem.Goal[i])
	}
	return conflict
}

// explain writes out a state with the conflict in it and all other blocks on the table, to see what that breaks.
func (m *Match) explain(ctx context.Context, f *findings, conflict []blocks.Condition) error {
	const maxBlocks = 1000
	if conflict == nil || len(f.Forbidden) == 0 || m.blocks.Len() > maxBlocks {
		return nil
	}
	s := slices.Repeat(state{blocks.Table}, m.blocks.Len())
	for _, c := range conflict {
		if c.Block != blocks.Nothing {
			s[c.Block] = c.Support
		}
	}
	facts := m.facts(s)
	for _, part := range m.Impossible {
		if pred, _, _ := term.Callable(part); f.fluent(pred) {
			facts = append(facts, part)
		}
	}
	theory, err := f.Start.Replace(m.facts(m.Problem.Start), facts)
	if err != nil {
		return err
	}
	breach, err := f.Broken(ctx, theory)
	if breach != nil {
		m.Constraints = []string{breach.Constraint}
	}
	return err
}

// Steps returns what the world calls some moves.
func (m *Match) Steps(moves []blocks.Move) []term.Term {
	steps := make([]term.Term, len(moves))
	for i, move := range moves {
		steps[i] = m.names.say(m.encoding, move)
	}
	return steps
}

func differs(format string, terms ...term.Term) error {
	shown := make([]any, len(terms))
	for i, t := range terms {
		shown[i] = syntax.Format(t)
	}
	return fmt.Errorf(format, shown...)
}
