package recognise

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/blocks"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/term"
)

// trialBlocks has room for the blocks that a step names, one under each, one on the highest, and one in the hand.
const trialBlocks = 2*maxNamed + 2

// A trial runs a world's actions on its first few blocks.
type trial struct {
	*findings
	*encoding
	size     int
	base     meta.Theory // all but the fluents
	settings []setting   // those that steps have led to

	names     stepNames
	moving    []bool                    // of each action: it has made a move
	selfLoops bool                      // a block can be put on itself
	derived   map[term.Indicator][]role // the roles that each has agreed with so far
}

// A setting is the part of a state that is not the blocks world's, and must make no difference.
// A plan that puts a block on itself is no shorter than one that uses the table.
type setting struct {
	onThemselves int // the number of blocks that are on themselves
	tableClear   bool
}

func try(ctx context.Context, f *findings, e *encoding) (*trial, error) {
	t := &trial{
		findings: f, encoding: e, size: min(e.blocks.Len(), trialBlocks),
		names: stepNames{}, moving: make([]bool, len(f.Problem.Actions)), derived: map[term.Indicator][]role{},
	}
	for _, pred := range f.candidates {
		for r := range roles {
			if r.arity() == pred.Arity && (e.has(held) || r != held && r != handEmpty) {
				t.derived[pred] = append(t.derived[pred], r)
			}
		}
	}
	if err := t.prepare(); err != nil {
		return nil, err
	}
	t.settings = []setting{{tableClear: t.clearsTable(f.Start)}}
	for i := 0; i < len(t.settings); i++ { //nolint:intrange // the list grows
		for _, s := range shapes(t.size, t.settings[i].onThemselves, e.has(held)) {
			if err := t.examine(ctx, s, t.settings[i]); err != nil {
				return nil, err
			}
		}
	}
	if idle := slices.Index(t.moving, false); idle >= 0 && t.size >= maxNamed {
		return nil, differs("%s moves no block", f.Problem.Actions[idle].Name)
	}
	return t, nil
}

// prepare builds the base theory. It is an error if a fact that never changes holds of some blocks and not of others.
func (t *trial) prepare() (err error) {
	clauses := t.Rules()
	for _, pred := range t.used {
		clauses = append(clauses, t.rules[pred]...)
		count := 0
		for _, fact := range t.stated[pred] {
			_, args, _ := term.Callable(fact)
			switch {
			case !slices.ContainsFunc(args, func(arg term.Term) bool { return t.place(arg) != blocks.Table }):
				clauses = append(clauses, fact)
			case len(args) > 1 || t.place(args[0]) < 0:
				return differs("a condition depends on %s", fact)
			default:
				count++
				if int(t.place(args[0])) < t.size {
					clauses = append(clauses, fact)
				}
			}
		}
		if count != 0 && count != t.blocks.Len() {
			return fmt.Errorf("%v holds of some blocks and not others", pred)
		}
	}
	t.base, err = t.Start.Empty().Add(clauses...)
	return err
}

// shapes returns every state of n blocks, but for their names, in which the first few are on themselves.
func shapes(n, onThemselves int, arm bool) (all []state) {
	var build func(s state, tallest int)
	build = func(s state, tallest int) {
		if len(s) == n {
			all = append(all, s)
		} else if arm && len(s) == n-1 {
			all = append(all, append(slices.Clone(s), blocks.Hand))
		}
		s = slices.Clone(s)
		for height, below := 1, blocks.Table; height <= tallest && len(s) < n; height++ {
			s, below = append(s, below), blocks.Place(len(s))
			build(slices.Clip(s), height)
		}
	}
	var first state
	for b := range blocks.Place(onThemselves) {
		first = append(first, b)
	}
	build(first, n)
	return all
}

func (s state) meets(c blocks.Condition) bool {
	if c.Block != blocks.Nothing {
		return s[c.Block] == c.Support
	}
	return !slices.Contains(s, c.Support) && (c.Support == blocks.Hand || s[c.Support] != blocks.Hand)
}

// allows reports whether a move is one of the blocks world, or puts a block that could move on itself.
func (s state) allows(m blocks.Move, arm bool) bool {
	free := m.To == blocks.Table || m.To == m.Block || s.meets(blocks.Condition{Block: blocks.Nothing, Support: m.To})
	return free && m.To != m.From && !slices.Contains(s, m.Block) && arm == (m.From == blocks.Hand || m.To == blocks.Hand)
}

func (t *trial) clearsTable(theory meta.Theory) bool {
	fact := t.tableIsClear()
	return fact != nil && theory.Has(fact)
}

func (t *trial) theory(s state, tableClear bool) meta.Theory {
	facts := t.facts(s)
	if tableClear {
		facts = append(facts, t.tableIsClear())
	}
	theory, _ := t.base.Add(facts...) // The actions can add them, so they are clauses.
	return theory
}

// examine checks that the steps in a state are its moves, no more and no fewer.
func (t *trial) examine(ctx context.Context, s state, in setting) error {
	theory := t.theory(s, in.tableClear)
	made, err := t.moves(ctx, s, in, theory)
	if err != nil {
		return err
	}
	for b, from := range s {
		for to := blocks.Hand; int(to) < len(s); to++ {
			if m := (blocks.Move{Block: blocks.Place(b), From: from, To: to}); to != m.Block && s.allows(m, t.has(held)) && !made[m] {
				return errors.New("some moves of the blocks world are not possible")
			}
		}
	}
	if breach, err := t.Broken(ctx, theory); err != nil {
		return err
	} else if breach != nil && in.onThemselves == 0 {
		return fmt.Errorf("the constraint %q forbids some towers", breach.Constraint)
	}
	return t.compareDerived(ctx, s, theory)
}

// moves takes every possible step in a state, and returns the moves that those make under the names that have been learnt.
func (t *trial) moves(ctx context.Context, s state, in setting, theory meta.Theory) (map[blocks.Move]bool, error) {
	made := map[blocks.Move]bool{}
	for action := range t.moving {
		possible, err := t.Possible(ctx, theory, action)
		if err != nil {
			return nil, err
		}
		for _, p := range possible {
			m, moved, err := t.follow(ctx, s, in, theory, p.Step)
			if err != nil {
				return nil, err
			} else if !moved {
				continue
			}
			t.names.learn(t.encoding, m, p.Step)
			if name := t.names.say(t.encoding, m); name != nil && term.Equal(name, p.Step) {
				made[m] = true
			}
			t.moving[action] = true
		}
	}
	return made, nil
}

// follow returns the move that a step makes. One that puts a block on itself, or leaves the blocks alone, makes none.
func (t *trial) follow(ctx context.Context, s state, in setting, theory meta.Theory, name term.Term) (m blocks.Move, moved bool, err error) {
	next, err := t.Successor(ctx, theory, name, 0)
	if err != nil {
		return m, false, err
	}
	after := slices.Clone(s)
	_, come := theory.Diff(next)
	for _, fact := range come {
		pred, args, _ := term.Callable(fact)
		r, _ := t.roleOf(pred)
		if c, ok := t.condition(r, args); ok && c.Block != blocks.Nothing && !moved {
			m, moved = blocks.Move{Block: c.Block, From: s[c.Block], To: c.Support}, true
			after[c.Block] = c.Support
		}
	}
	in.tableClear = t.clearsTable(next)
	if moved && !s.allows(m, t.has(held)) || next != t.theory(after, in.tableClear) {
		return m, false, differs("a step such as %s is no move of the blocks world", name)
	}
	if moved && m.To == m.Block {
		t.selfLoops, moved, in.onThemselves = true, false, min(in.onThemselves+1, maxNamed)
	}
	if !slices.Contains(t.settings, in) {
		t.settings = append(t.settings, in)
	}
	return m, moved, nil
}

// compareDerived strikes out the roles that a derived predicate does not play in a state.
func (t *trial) compareDerived(ctx context.Context, s state, theory meta.Theory) error {
	for _, pred := range t.candidates {
		for b := range blocks.Place(len(s)) {
			holds, err := step.Holds(ctx, theory, term.New(pred.Name, t.blocks.Terms()[b:][:pred.Arity]...))
			if err != nil {
				return err
			}
			t.derived[pred] = slices.DeleteFunc(t.derived[pred], func(r role) bool { return s.meets(r.meaning(b)) != holds })
		}
	}
	return nil
}
