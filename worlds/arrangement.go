package worlds

import (
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This file reads the start and the goal, which may be given as towers.

// The vocabulary of towers.
var (
	on      = term.NewAtom("on")
	table   = term.NewAtom("table")
	holding = term.NewAtom("holding")
)

// An arrangement is the start or the goal, as facts or goals in the order given.
type arrangement struct {
	facts []syntax.Sentence
	pos   syntax.Pos // where the latest value that added to it is; zero if none did
	// stacked has the blocks that towers place, and placings has the index in facts for each of them.
	stacked  term.Index
	placings []int
}

// arrange adds a value to an arrangement: a mapping of towers and facts, or just the facts.
func (r *reader) arrange(a *arrangement, n *document.Node, what string, read func(*document.Node) ([]syntax.Sentence, error)) error {
	a.pos = n.Pos
	facts := func(n *document.Node) error {
		more, err := read(n)
		a.facts = append(a.facts, more...)
		return err
	}
	if n.Style == document.Plain && (strings.HasPrefix(n.Text, "towers:") || strings.HasPrefix(n.Text, "facts:")) {
		return n.Errorf(colonHint, "YAML takes this for text, not for a key")
	}
	if n.Kind != document.Mapping || isTruthMap(n) {
		return facts(n)
	}
	return readKeys(n, what, key{"towers", func(n *document.Node) error { return r.towers(a, n) }}, key{"facts", facts})
}

// towers adds an on/2 fact for each block of some towers, which are listed from the bottom up.
func (r *reader) towers(a *arrangement, n *document.Node) error {
	for _, tower := range items(n) {
		if tower.Kind != document.List {
			return tower.Errorf("give each tower its own brackets, as in [[a, c], [b]]", "a tower must be a list of blocks, not %v", tower.Kind)
		}
		var support term.Term = table
		for _, item := range tower.Items {
			block, err := r.object(item)
			if err == nil {
				err = r.stack(a, item, block, support)
			}
			if err != nil {
				return err
			}
			support = block
		}
	}
	return nil
}

// stack adds the fact that a block, which was read from n, is on a support.
func (r *reader) stack(a *arrangement, n *document.Node, block, support term.Term) error {
	if block == table {
		return n.Errorf("leave it out: every tower stands on the table already", "a block cannot be called table")
	}
	if i := int(a.stacked.Intern(block)); i < len(a.placings) {
		return r.placedTwice(block, a.facts[a.placings[i]].Pos, n.Pos)
	}
	a.placings = append(a.placings, len(a.facts))
	a.facts = append(a.facts, syntax.Sentence{Term: term.New(on, block, support), Pos: n.Pos})
	return nil
}

// checkPlaces refuses an on/2 fact that gives a block another place than its tower does.
func (r *reader) checkPlaces(a *arrangement) error {
	if len(a.facts) == len(a.placings) {
		return nil
	}
	for fact := range r.each(a.facts) {
		args, ok := term.ArgsOf(fact.Term, on, 2)
		if !ok || !term.IsGround(fact.Term) {
			continue
		}
		if i, ok := a.stacked.Find(args[0]); ok && !term.Equal(a.facts[a.placings[i]].Term, fact.Term) {
			return r.placedTwice(args[0], a.facts[a.placings[i]].Pos, fact.Pos)
		}
	}
	return nil
}

func (r *reader) placedTwice(block term.Term, first, second syntax.Pos) error {
	return errorAt(second, "remove one of the two, or give this block another name",
		"block %s is placed twice: here and at %v", r.show(block), first)
}
