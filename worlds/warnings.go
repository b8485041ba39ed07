package worlds

import (
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// condition reads goals that are proved beside those of a guard, and keeps them to be checked for slips.
//
// The theory checks one sentence at a time, and a condition may be a list of them, in any
// order. So each goal is kept behind a test that mentions the variables which another goal can bind.
func (r *reader) condition(guard []syntax.Sentence, n *document.Node) ([]syntax.Sentence, error) {
	goals, err := r.goals(n)
	binders := map[string]int{}
	for _, goal := range slices.Concat(guard, goals) {
		for _, v := range namedVariables(goal) {
			if !isNegation(goal.Term) {
				binders[goal.Variables[v.(term.Slot)]]++
			}
		}
	}
	for _, goal := range goals {
		own := 1
		if isNegation(goal.Term) {
			own = 0
		}
		bound := slices.DeleteFunc(namedVariables(goal), func(v term.Term) bool { return binders[goal.Variables[v.(term.Slot)]] == own })
		if len(bound) > 0 {
			goal.Term = term.And(term.New(term.NewAtom("ground"), term.List(bound...)), goal.Term)
		}
		r.conditions = append(r.conditions, goal)
	}
	return goals, err
}

// namedVariables returns each variable of a sentence once, but for the anonymous ones.
func namedVariables(s syntax.Sentence) []term.Term {
	variables := slices.Compact(slices.SortedFunc(term.Variables(s.Term), term.Compare))
	return slices.DeleteFunc(variables, func(v term.Term) bool { return s.Variables[v.(term.Slot)] == "_" })
}

func isNegation(goal term.Term) bool {
	pred, _, _ := term.Callable(goal)
	return pred.Arity == 1 && (pred.Name == term.Not || pred.Name.String() == "not")
}
