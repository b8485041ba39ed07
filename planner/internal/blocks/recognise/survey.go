package recognise

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/term"
)

const (
	maxNamed               = 3 // blocks that one action may look at
	maxConstraintVariables = 4 // with more, a constraint could count the towers
)

// findings are what can be learnt of a world by reading it.
type findings struct {
	*step.Generator
	fluents []term.Indicator
	stated  map[term.Indicator][]term.Term // of the start
	rules   map[term.Indicator][]term.Term

	table      term.Term               // the one constant that is mentioned, or nil
	used       []term.Indicator        // the predicates that are read, other than fluents
	anywhere   map[term.Indicator]bool // the fluents that an action reads with no block named
	local      map[term.Indicator]bool // false while the predicate's rules are being read
	candidates []term.Indicator        // the predicates of the goal that have local rules
}

// survey checks that the actions are local, and that the constraints treat all blocks alike.
func survey(g *step.Generator, fluents []term.Indicator) (*findings, error) {
	f := &findings{
		Generator: g, fluents: fluents, stated: map[term.Indicator][]term.Term{}, rules: map[term.Indicator][]term.Term{},
		anywhere: map[term.Indicator]bool{}, local: map[term.Indicator]bool{},
	}
	for _, clause := range g.Start.Clauses() {
		head, body := term.HeadAndBody(clause)
		switch pred, _, _ := term.Callable(head); {
		case body == term.True && term.IsGround(head):
			f.stated[pred] = append(f.stated[pred], head)
		case f.fluent(pred):
			return nil, fmt.Errorf("%v has a rule, and actions change it too", pred)
		default:
			f.rules[pred] = append(f.rules[pred], clause)
		}
	}
	for _, a := range g.Problem.Actions {
		if err := f.checkAction(a); err != nil {
			return nil, err
		}
	}
	for _, constraint := range g.Forbidden {
		if err := f.checkConstraint(term.True, constraint, map[term.Indicator]bool{}); err != nil {
			return nil, err
		}
	}
	f.findCandidates()
	return f, nil
}

func (f *findings) fluent(pred term.Indicator) bool { return slices.Contains(f.fluents, pred) }

// findCandidates picks out the predicates of the goal that might be synonyms of a role, as free(B) may be of clear(B).
func (f *findings) findCandidates() {
	seen := map[term.Indicator]bool{}
	for _, part := range term.Conjuncts(f.Problem.Goal.Term) {
		pred, _, _ := term.Callable(part)
		if seen[pred] || pred.Arity > 1 || f.rules[pred] == nil {
			continue
		}
		seen[pred] = true
		with := *f
		with.anywhere, with.local = maps.Clone(f.anywhere), maps.Clone(f.local)
		if with.checkRules(pred) == nil && with.use(pred) == nil {
			*f = with
			f.candidates = append(f.candidates, pred)
		}
	}
}

// literals takes a goal apart at its connectives. A nil goal has none.
func literals(goals ...term.Term) (found []term.Term) {
	for len(goals) > 0 {
		goal := goals[len(goals)-1]
		goals = goals[:len(goals)-1]
		if goal == nil || goal == term.Term(term.True) {
			continue
		}
		switch pred, args, _ := term.Callable(goal); pred {
		case term.Indicator{Name: term.Comma, Arity: 2}, term.Indicator{Name: term.Semicolon, Arity: 2}, term.Indicator{Name: term.Not, Arity: 1}:
			goals = append(goals, args...)
		default:
			found = append(found, goal)
		}
	}
	return found
}

func isTest(pred term.Indicator, names ...string) bool {
	return pred.Arity == 2 && slices.Contains(names, pred.Name.String())
}

func isEquality(pred term.Indicator) bool { return isTest(pred, "=", `\=`, "==", `\==`) }

// checkArguments allows variables and one constant, which will have to be the table.
func (f *findings) checkArguments(literal term.Term) error {
	_, args, ok := term.Callable(literal)
	if !ok {
		return differs("%s is not a plain condition", literal)
	}
	for _, arg := range args {
		if _, variable := arg.(term.Slot); variable {
			continue
		}
		if f.table == nil && term.IsGround(arg) {
			f.table = arg
		}
		if f.table == nil || !term.Equal(arg, f.table) {
			return differs("%s singles something out", literal)
		}
	}
	return nil
}

// use takes note of a predicate that is read, which must be one of the world's own.
func (f *findings) use(pred term.Indicator) error {
	switch {
	case f.fluent(pred) || slices.Contains(f.used, pred):
	case f.stated[pred] == nil && f.rules[pred] == nil:
		return fmt.Errorf("a condition uses %v", pred)
	default:
		f.used = append(slices.Clip(f.used), pred)
	}
	return nil
}

func (f *findings) checkAction(a step.Action) error {
	if err := f.checkLocal([]term.Term{a.Name}, a.If); err != nil {
		return err
	}
	for _, e := range a.Effects {
		for _, clause := range e.Clauses() {
			if _, body := term.HeadAndBody(clause); body != term.True {
				return differs("%s changes a rule", a.Name)
			}
			if err := f.checkLocal([]term.Term{a.Name, clause}, a.If, e.When); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkLocal checks that some goals depend only on the blocks that the heads name, and on
// what touches those. So any other variable may be in just one fluent, and in types.
func (f *findings) checkLocal(heads []term.Term, goals ...term.Term) error {
	named, all := condition.VariablesOf(heads...), literals(goals...)
	if len(named) > maxNamed {
		return differs("%s concerns too many things", heads[0])
	}
	for _, t := range slices.Concat(heads, all) {
		if err := f.checkArguments(t); err != nil {
			return err
		}
	}
	seen := condition.Variables{}
	for _, literal := range all {
		pred, args, _ := term.Callable(literal)
		if !isEquality(pred) {
			if err := f.use(pred); err != nil {
				return err
			}
			if err := f.checkRules(pred); err != nil {
				return err
			}
		}
		if pred.Arity == 1 && !f.fluent(pred) && f.rules[pred] == nil {
			continue // a type
		}
		unnamed := 0
		for _, arg := range args {
			if slot, ok := arg.(term.Slot); ok && !named[slot] {
				if seen[slot] || !f.fluent(pred) {
					return differs("a condition of %s looks beyond the blocks that it names", heads[0])
				}
				seen[slot] = true
				unnamed++
			}
		}
		if unnamed > 0 && unnamed == len(args) {
			f.anywhere[pred] = true
		}
	}
	return nil
}

func (f *findings) checkRules(pred term.Indicator) error {
	if local, seen := f.local[pred]; local {
		return nil
	} else if seen {
		return fmt.Errorf("a condition uses %v, which is recursive", pred)
	}
	f.local[pred] = false
	for _, rule := range f.rules[pred] {
		head, body := term.HeadAndBody(rule)
		if err := f.checkLocal([]term.Term{head}, body); err != nil {
			return err
		}
	}
	f.local[pred] = true
	return nil
}

// checkConstraint checks a constraint, or a rule that one uses. It may be recursive, and order its blocks.
func (f *findings) checkConstraint(head, body term.Term, seen map[term.Indicator]bool) error {
	if len(condition.VariablesOf(head, body)) > maxConstraintVariables {
		return differs("the constraint %s concerns too many things", body)
	}
	if err := f.checkArguments(head); err != nil {
		return err
	}
	for _, literal := range literals(body) {
		if err := f.checkArguments(literal); err != nil {
			return err
		}
		pred, _, _ := term.Callable(literal)
		if seen[pred] || isEquality(pred) || isTest(pred, "@<", "@>") {
			continue
		}
		seen[pred] = true
		if err := f.use(pred); err != nil {
			return err
		}
		for _, rule := range f.rules[pred] {
			head, body := term.HeadAndBody(rule)
			if err := f.checkConstraint(head, body, seen); err != nil {
				return err
			}
		}
	}
	return nil
}
