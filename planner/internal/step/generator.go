package step

// A search asks for all the steps that are possible, and wants to hear of each just once.
// So it adds rules to the start that project the conditions onto the names:
//
//	'$can'(3, go(From, To), 2.0) :- robot(From), joins(From, To), \+ locked(To).
//
// A plan is replayed from the start itself, so these rules never reach a caller.

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Generator is a successor generator: a [Stepper] that can also list the possible steps, in
// the states that follow from one start. It is not safe for concurrent use.
type Generator struct {
	*Stepper
	Start meta.Theory
	// Doubt, unless it is nil, says why some possible steps may not be listed. A search then proves nothing.
	Doubt error

	lister *condition.Lister
}

// From returns the generator for a start. It refuses a problem that can be stepped through but not searched.
func (s *Stepper) From(ctx context.Context, start meta.Theory) (*Generator, error) {
	if s.Problem.Goal.Term == nil {
		return nil, &syntax.Error{Message: "there is no goal to plan for", Hint: `add a "goal"`}
	}
	g := &Generator{Stepper: s, Start: start, lister: s.newLister(start)}
	for i := range s.actions {
		a := &s.actions[i]
		listing := g.list(a, nil)
		if err := a.checkSteps(s.modes); err != nil && !listing.Named {
			return nil, err
		}
		if listing.Doubt != nil && g.Doubt == nil {
			g.Doubt = fmt.Errorf(`%w: the search may miss steps of %s, since %s depends on what is bound; bind its variables first under "if"`,
				meta.ErrLimit, a.Show(a.Name), a.Show(listing.Doubt))
		}
	}
	breach, err := s.Broken(ctx, start)
	if breach != nil {
		return nil, fmt.Errorf("the start breaks the constraint %q: %s", breach.Constraint, syntax.Format(term.And(breach.Because...)))
	}
	return g, err
}

func (s *Stepper) newLister(start meta.Theory) *condition.Lister {
	p := s.Problem
	p.Start = start
	clauses, fluents := sync.OnceValue(start.Clauses), sync.OnceValue(p.Fluents)
	return condition.NewLister(s.modes, p.rules(), func(pred term.Indicator) (facts []term.Term, fixed bool) {
		for _, clause := range clauses() {
			if own, _, _ := term.Callable(clause); own == pred && term.IsGround(clause) {
				facts = append(facts, clause)
			}
		}
		return facts, !slices.Contains(fluents(), pred)
	})
}

// checkSteps returns an error if the condition plainly cannot bind a variable of the name.
func (a *Action) checkSteps(modes condition.Modes) error {
	if v, ok := (condition.Modes{}).Binds(a.If).Missing(a.Name); ok {
		return a.errorf(fmt.Sprintf(`say under "if" what %s can be; a negation or a test binds nothing`, a.Show(v)),
			"the action %s has the unbound variable %s", a.Show(a.Name), a.Show(v))
	}
	if v, ok := modes.MayBind(a.If).Missing(a.Name); ok {
		return a.errorf(fmt.Sprintf(`say under "if" what %s can be, or have the rule bind it first`, a.Show(v)),
			"the action %s leaves %s to a rule that tests it while it is unbound", a.Show(a.Name), a.Show(v))
	}
	return nil
}

// Rule returns the clause with a head and some goals, in which a cut reaches no further than those goals.
func Rule(head term.Term, body ...term.Term) term.Term {
	return term.New(term.Neck, head, term.And(condition.Enclose(body)...))
}

var atomCan = term.NewAtom("$can")

// can returns the goal whose answers have the steps of one action, and their costs.
func can(action int, step, cost term.Term) term.Term {
	return term.New(atomCan, term.Int(action), step, cost)
}

// Rules returns the rules that a state must have for [Generator.Possible].
func (g *Generator) Rules() []term.Term { return g.canRules(nil) }

// canRules defines [can] for every action. With cardinalities, it chooses the order of each join.
func (g *Generator) canRules(sizes *condition.Cardinalities) (rules []term.Term) {
	for i := range g.actions {
		a := &g.actions[i]
		body := g.list(a, sizes).Goals
		if a.costGoal != nil {
			body = append(slices.Clip(body), a.costGoal)
		}
		rules = append(rules, Rule(can(i, a.Name, a.cost), body...))
	}
	return rules
}

// Condition returns goals whose answers bind the name of an action to each of its possible steps.
func (g *Generator) Condition(action int) []term.Term { return g.list(&g.actions[action], nil).Goals }

func (g *Generator) list(a *schema, sizes *condition.Cardinalities) condition.Listing {
	return g.lister.List(a.If, condition.VariablesOf(a.Name), a.slots()+1, sizes) // the cost takes one slot
}

// An Instance is a step whose condition holds, and its cost.
type Instance struct {
	Step term.Term
	Cost float64
}

// Possible returns the steps of an action in a state that has the [Generator.Rules], each once and at its least cost.
func (g *Generator) Possible(ctx context.Context, state meta.Theory, action int) ([]Instance, error) {
	a := &g.actions[action]
	answers, err := state.Ask(ctx, can(action, term.Slot(0), term.Slot(1)))
	if err != nil {
		return nil, a.locate(err)
	}
	if undefined := answers.Undefined(); len(undefined) > 0 {
		_, args, _ := term.Callable(undefined[0])
		return nil, fmt.Errorf("whether %s is possible: %w", syntax.Format(args[1]), meta.ErrUndefined)
	}
	all := make([]Instance, answers.Len())
	for i, answer := range answers.Sorted() { // so a step's least cost comes first
		all[i], err = a.instance(answer)
		if err != nil {
			return nil, err
		}
	}
	return slices.CompactFunc(all, func(p, q Instance) bool { return term.Equal(p.Step, q.Step) }), nil
}

// instance takes an answer of [can] apart.
func (a *schema) instance(answer term.Term) (Instance, error) {
	args, _ := term.ArgsOf(answer, atomCan, 3)
	if !term.IsGround(args[1]) {
		return Instance{}, a.errorf(`make sure that "if" binds it in every case`, "the step %s has an unbound variable", (&Action{}).Show(args[1]))
	}
	cost, err := a.costOf(args[1], args[2])
	return Instance{args[1], cost}, err
}
