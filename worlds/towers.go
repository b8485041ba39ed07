package worlds

import (
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// Towers arranges the on/2 facts of a state as towers on the table, each from
// the bottom up. PDDL's usual ontable/1 and on-table/1 count as on(Block, table).
// Held is the block of the holding/1 fact, or nil if there is none.
// It reports false if there are no blocks, or if the facts are not a picture of towers.
func Towers(state meta.Theory) (towers [][]term.Term, held term.Term, ok bool) {
	var placed, supports term.Index
	above := map[int32]term.Term{} // by the number of its support
	for _, clause := range state.Clauses() {
		head, body := term.HeadAndBody(clause)
		pred, args, _ := term.Callable(head)
		if name := pred.Name.String(); pred.Arity == 1 && (name == "ontable" || name == "on-table") {
			pred, args = term.Indicator{Name: on, Arity: 2}, []term.Term{args[0], table}
		}
		if pred != (term.Indicator{Name: on, Arity: 2}) && pred != (term.Indicator{Name: holding, Arity: 1}) {
			continue
		}
		if body != term.True || !term.IsGround(head) || args[0] == table || !placed.Add(args[0]) {
			return nil, nil, false
		}
		switch {
		case pred.Name == holding:
			held = args[0]
		case args[1] == table:
			towers = append(towers, []term.Term{args[0]})
		default:
			above[supports.Intern(args[1])] = args[0]
		}
	}
	// A block in a ring, in the air, or beside another in the hand or on a support, is never reached.
	unreached := placed.Len() - len(towers)
	if held != nil {
		unreached--
	}
	for i, tower := range towers {
		for block := above[supports.Intern(tower[0])]; block != nil; block = above[supports.Intern(block)] {
			towers[i] = append(towers[i], block)
			unreached--
		}
	}
	if unreached > 0 || placed.Len() == 0 {
		return nil, nil, false
	}
	return towers, held, true
}
