package worlds

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This file notes, while a scenario is read, what [reader.warn] looks over at the end.

// condition reads the goals of a condition, and keeps them to be checked for mistakes. The query says what surrounds them.
//
// The theory checks one sentence at a time, but a condition may be a list of them, in any order.
// So each goal is kept with a prefix that mentions the variables which another goal can bind.
func (r *reader) condition(q query, n *document.Node) ([]syntax.Sentence, error) {
	goals, err := r.goals(n)
	q.goals = goals
	r.queries = append(r.queries, q)
	here := binders(goals)
	for goal := range r.each(goals) {
		own := 1
		if isNegation(goal.Term) {
			own = 0
		}
		r.keepForChecking(goal, slices.DeleteFunc(namedVariables(goal), func(v term.Term) bool {
			name := goal.Variables[v.(term.Slot)]
			return q.guard[name]+here[name] == own
		}))
	}
	return goals, err
}

// binders counts, for the name of each variable, the goals that can bind it.
func binders(goals []syntax.Sentence) map[string]int {
	counts := map[string]int{}
	for _, goal := range goals {
		if isNegation(goal.Term) {
			continue
		}
		for _, v := range namedVariables(goal) {
			counts[goal.Variables[v.(term.Slot)]]++
		}
	}
	return counts
}

var nonvar = term.NewAtom("nonvar")

// keepForChecking adds a goal to those that the theory will check, behind a nonvar/1 that has the checker take some variables for bound.
func (r *reader) keepForChecking(goal syntax.Sentence, bound []term.Term) {
	if len(bound) > 0 {
		goal.Term = term.And(term.New(nonvar, term.List(bound...)), goal.Term)
	}
	r.conditions = append(r.conditions, goal)
}

// noteAdded declares the predicate of a clause that an effect adds.
func (r *reader) noteAdded(clause syntax.Sentence) {
	r.declared, r.added = append(r.declared, term.PredicateOf(clause.Term)), append(r.added, clause)
}

// noteDeleted has a deleted clause checked like a condition, since it too is a mistake if nothing can make it true.
func (r *reader) noteDeleted(clause syntax.Sentence) {
	clause.Term, _ = term.HeadAndBody(clause.Term)
	r.keepForChecking(clause, namedVariables(clause))
}

// noteObject remembers a name that Prolog text would take for a variable or a subtraction.
func (r *reader) noteObject(name string) {
	if first, _ := utf8.DecodeRuneInString(name); unicode.IsUpper(first) || strings.LastIndexByte(name, '-') > 0 {
		r.needQuotes[name] = true
	}
}

// namedVariables returns each variable of a sentence once, but for the anonymous ones.
func namedVariables(s syntax.Sentence) []term.Term {
	variables := make([]term.Term, 0, 4) // enough for most goals
	for v := range term.Variables(s.Term) {
		if s.Variables[v.(term.Slot)] != "_" {
			variables = append(variables, v)
		}
	}
	slices.SortFunc(variables, func(a, b term.Term) int { return int(a.(term.Slot) - b.(term.Slot)) })
	return slices.Compact(variables)
}

func isNegation(goal term.Term) bool {
	pred := functor(goal)
	return pred.Arity == 1 && (pred.Name == term.Not || pred.Name.String() == "not")
}
