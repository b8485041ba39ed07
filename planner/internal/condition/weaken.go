package condition

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// maxUnfolded bounds the clauses that are written out in one weaker condition.
const maxUnfolded = 256

// A weakener makes pure goals that hold wherever the given ones do.
type weakener struct {
	*Lister
	nextSlot, unfoldable int
	unfolding            map[term.Indicator]bool
}

// renameApart gives new slots to all variables but those that are kept.
func (w *weakener) renameApart(t term.Term, kept Variables) term.Term {
	first := w.nextSlot
	w.nextSlot += term.Slots(t)
	return term.Substitute(t, func(v term.Term) term.Term {
		if kept[v.(term.Slot)] {
			return v
		}
		return v.(term.Slot) + term.Slot(first)
	})
}

// weaken drops cuts, tests and whatever computes, and writes out the rules that have any.
func (w *weakener) weaken(goal term.Term) term.Term {
	var kept []term.Term
	for _, goal := range term.Conjuncts(goal) {
		switch pred, args, callable := term.Callable(goal); {
		case !callable:
		case pred == term.Indicator{Name: term.Semicolon, Arity: 2}:
			kept = append(kept, either(w.weaken(args[0]), w.weaken(args[1])))
		case isConnective(pred), isOnce(pred):
			kept = append(kept, w.weaken(term.And(args...)))
		case w.builtin(pred):
			if name := pred.String(); name == "=/2" || name == "member/2" && term.IsGround(args[1]) {
				kept = append(kept, goal)
			}
		case w.rules[pred] == nil, !w.modes.Computes(goal) && w.settle(call{pred: pred, loose: true}).pure:
			kept = append(kept, goal)
		default:
			kept = append(kept, w.unfold(pred, args))
		}
	}
	return term.And(term.Conjuncts(term.And(kept...))...)
}

// unfold returns a disjunction with a weakened branch for each clause of a predicate.
func (w *weakener) unfold(pred term.Indicator, args []term.Term) term.Term {
	facts, fixed := w.facts(pred)
	clauses := slices.Concat(facts, w.rules[pred])
	if !fixed || w.unfolding[pred] || len(clauses) > w.unfoldable {
		return term.True
	}
	w.unfoldable, w.unfolding[pred] = w.unfoldable-len(clauses), true
	defer delete(w.unfolding, pred)
	branches := make([]term.Term, len(clauses))
	for i, clause := range clauses {
		head, body := term.HeadAndBody(w.renameApart(clause, nil))
		_, parameters, _ := term.Callable(head)
		values, goals := map[term.Term]term.Term{}, []term.Term(nil)
		for j, parameter := range parameters {
			if _, isSlot := parameter.(term.Slot); isSlot && values[parameter] == nil {
				values[parameter] = args[j]
			} else {
				goals = append(goals, term.New(equals, args[j], parameter))
			}
		}
		branches[i] = w.weaken(term.Substitute(term.And(append(goals, body)...), func(v term.Term) term.Term {
			if value := values[v]; value != nil {
				return value
			}
			return v
		}))
	}
	return either(branches...)
}

// either returns the disjunction of one or more goals.
func either(goals ...term.Term) term.Term {
	if slices.Contains(goals, term.Term(term.True)) {
		return term.True
	} else if len(goals) == 1 {
		return goals[0]
	}
	return term.New(term.Semicolon, goals[0], either(goals[1:]...))
}
