package meta

import (
	"context"
	"errors"
	"fmt"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file is abduction, by the labels of the tree.
//
// Each assumable A gets the rule A :- '$assumed'(A). The tree is closed over the facts
// '$assumed'(A), and the labels of the goal and of false are flattened. That is
// usually all. But contradictory assumptions may have no end of consequences, as when
// a circuit's equations are solved both ways. Then one contradiction is proved to
// get a nogood, and the tree is closed only over the largest sets that avoid the nogoods.

// A Label says under which assumptions a goal holds. Each set is in the
// standard order of terms, and the sets are listed smallest first.
type Label struct {
	// Environments are the minimal consistent sets of assumables under which the goal holds.
	Environments [][]term.Term
	// Nogoods are the minimal inconsistent sets.
	Nogoods [][]term.Term
	// Diagnoses are the minimal sets that hit every nogood. With no nogoods that is the empty set alone.
	Diagnoses [][]term.Term
}

const (
	// maxEnvironments limits the sets that flattening may make, and maxDiagnoses those that may be listed.
	maxEnvironments = 2_000_000
	maxDiagnoses    = 100_000
	// trialNodes is how far a tree may grow before its assumptions are suspected of a contradiction.
	trialNodes = 100_000
)

var (
	assumable = term.Indicator{Name: term.NewAtom("assumable"), Arity: 1}
	assumed   = term.Indicator{Name: term.NewAtom("$assumed"), Arity: 1}
)

// Label returns the label of a goal over the facts that assumable/1 allows, given the
// constraints false :- Body. A goal with variables holds if any instance does.
// Labels need monotonic support, so a negation that depends on an assumable is an error.
func (t Theory) Label(ctx context.Context, goal term.Term) (Label, error) {
	a := abducer{ctx: ctx, goal: goal}
	err := a.declare(t)
	if err == nil {
		err = a.explore()
	}
	switch {
	case errors.Is(err, atms.ErrTooLarge):
		return Label{}, fmt.Errorf("%w: %w", ErrLimit, err)
	case errors.Is(err, atms.ErrNotMonotonic):
		return Label{}, errors.New("a negation depends on an assumable, but a label needs support that more assumptions cannot take away")
	case errors.Is(err, ErrOpen) && !errors.Is(err, ErrLimit):
		return Label{}, &syntax.Error{
			Message: "no label can be given, because " + err.Error(),
			Hint:    "assumables come and go, so no cut, findall or aggregate may depend on one, and negation may not loop",
		}
	case err != nil:
		return Label{}, err
	}
	return Label{a.sets(atms.Minimal(a.label, a.nogoods)), a.sets(a.nogoods), a.sets(a.diagnoses)}, nil
}

// An abducer works out the label of one goal.
type abducer struct {
	ctx    context.Context
	goal   term.Term
	theory Theory // the theory has a rule for each assumable
	// assumptions has the facts '$assumed'(A). An assumable with variables gives one for each ground call.
	assumptions term.Index
	patterns    []term.Term

	label, nogoods, diagnoses []atms.Environment
}

func (a *abducer) declare(t Theory) error {
	declared, err := t.Ask(a.ctx, term.New(assumable.Name, term.Slot(0)))
	if err != nil {
		return err
	}
	var rules []term.Term
	for _, declaration := range declared.Sorted() {
		_, args, _ := term.Callable(declaration)
		assumption := term.New(assumed.Name, args[0])
		rules = append(rules, term.New(term.Neck, args[0], assumption))
		if term.IsGround(assumption) {
			a.assumptions.Add(assumption)
		} else {
			a.patterns = append(a.patterns, assumption)
		}
	}
	a.theory, err = t.Add(rules...)
	if err != nil {
		return fmt.Errorf("an assumable must be a fact: %w", err)
	}
	return nil
}

// explore goes on until the tree has been closed over every largest consistent set.
func (a *abducer) explore() error {
	var closed []atms.Environment // for each tree that has been closed, the assumptions that it left out
	for {
		var err error
		a.nogoods = atms.Minimal(a.nogoods, nil)
		a.diagnoses, err = atms.HittingSets(a.ctx, a.nogoods, maxDiagnoses)
		if err != nil {
			return err
		}
		next := slices.IndexFunc(a.diagnoses, func(d atms.Environment) bool { return !slices.ContainsFunc(closed, d.Includes) })
		if next < 0 {
			return nil
		}
		without := a.diagnoses[next]
		err = a.close(without, trialNodes)
		if errors.Is(err, ErrOpen) {
			var refuted bool
			refuted, err = a.refute(without)
			if refuted {
				continue
			}
			if err == nil {
				err = a.close(without, 0)
			}
		}
		if err != nil {
			return err
		}
		closed = append(closed, without)
	}
}

func (a *abducer) allBut(without atms.Environment) (facts []term.Term) {
	for i, fact := range a.assumptions.Terms() {
		if !slices.Contains(without, atms.Assumption(i)) {
			facts = append(facts, fact)
		}
	}
	return facts
}

// close closes the tree over all the assumptions but some, and notes the labels.
func (a *abducer) close(without atms.Environment, maxNodes int) error {
	closure := a.theory.Close([]term.Indicator{assumed}, maxNodes)
	for _, goal := range []term.Term{a.goal, term.False} {
		for known := -1; known < a.assumptions.Len(); {
			known = a.assumptions.Len()
			if err := closure.Add(a.allBut(without)...); err != nil {
				return err
			}
			if _, err := closure.Demo(a.ctx, goal); err != nil {
				return err
			}
			if err := a.instantiate(closure.Calls(assumed), goal == a.goal); err != nil {
				return err
			}
		}
	}
	labels, err := closure.Labels(a.ctx, a.goal, term.False)
	if err != nil {
		return err
	}
	var nodes [2][]atms.Node
	for i, answers := range labels.Answers {
		for _, answer := range answers {
			nodes[i] = append(nodes[i], answer.Node)
		}
	}
	label, nogoods, err := labels.Network.Flatten(a.ctx, nodes[0], nodes[1], maxEnvironments)
	a.label = append(a.label, a.renumber(label, labels.Clauses)...)
	a.nogoods = append(a.nogoods, a.renumber(nogoods, labels.Clauses)...)
	return err
}

// instantiate makes an assumption of each ground call of an assumable that has variables.
// A call with variables could assume anything, so the goal may not make one.
func (a *abducer) instantiate(calls []term.Term, forGoal bool) error {
	for _, call := range calls {
		matches := slices.ContainsFunc(a.patterns, func(pattern term.Term) bool {
			var trail term.Trail
			return trail.Unify(trail.Thaw(pattern), trail.Thaw(call))
		})
		switch _, args, _ := term.Callable(call); {
		case matches && term.IsGround(call):
			a.assumptions.Add(call)
		case matches && forGoal:
			return fmt.Errorf("cannot assume %s, which has a variable: give it a range, as in assumable(ok(C)) :- part(C)", brief(args[0], nil))
		}
	}
	return nil
}

// renumber turns environments over a closure's clauses into ones over the assumptions.
func (a *abducer) renumber(environments []atms.Environment, clauses []term.Term) []atms.Environment {
	for _, e := range environments {
		for i, local := range e {
			number, _ := a.assumptions.Find(clauses[local])
			e[i] = atms.Assumption(number)
		}
		slices.Sort(e)
	}
	return environments
}

// refute looks for one contradiction among all the assumptions but some, and notes its nogood.
func (a *abducer) refute(without atms.Environment) (bool, error) {
	theory, err := a.theory.Add(a.allBut(without)...)
	if err != nil {
		return false, err
	}
	proof, _, err := theory.Why(a.ctx, term.False)
	if proof == nil {
		return false, err
	}
	var nogood atms.Environment
	for _, step := range postorder(proof) {
		used := []term.Term{step.Goal}
		if step.Reason == prover.Absent || step.Reason == prover.Computed {
			used, err = theory.context.Reads(a.ctx, step.Goal)
			if err != nil {
				return false, err
			}
		}
		for _, clause := range used {
			if number, ok := a.assumptions.Find(clause); ok && step.Reason != prover.Fact {
				return false, atms.ErrNotMonotonic
			} else if ok {
				nogood = append(nogood, atms.Assumption(number))
			}
		}
	}
	slices.Sort(nogood)
	a.nogoods = append(a.nogoods, slices.Compact(nogood))
	return true, nil
}

func (a *abducer) sets(environments []atms.Environment) [][]term.Term {
	sets := make([][]term.Term, len(environments))
	for i, e := range environments {
		sets[i] = make([]term.Term, len(e))
		for j, number := range e {
			_, args, _ := term.Callable(a.assumptions.Terms()[number])
			sets[i][j] = args[0]
		}
		slices.SortFunc(sets[i], term.Compare)
	}
	slices.SortFunc(sets, func(x, y []term.Term) int {
		if len(x) != len(y) {
			return len(x) - len(y)
		}
		return slices.CompareFunc(x, y, term.Compare)
	})
	return sets
}
