package planner

// A search asks for all the steps that are possible, and wants to hear of each
// just once. So it adds rules to the start that project the conditions onto the names:
//
//	'$can'(3, go(From, To), 2.0) :- robot(From), joins(From, To), \+ locked(To).
//
// A plan is replayed from the start itself, so these never reach a caller.

import (
	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/term"
)

var (
	atomCan    = term.NewAtom("$can")
	atomWhen   = term.NewAtom("$when")
	atomHolds  = term.NewAtom("$holds")
	atomEquals = term.NewAtom("=")
)

func rule(head term.Term, body ...term.Term) term.Term {
	return term.New(term.Neck, head, term.And(body...))
}

// can returns the goal whose answers have the steps of one action, and their costs.
func can(action int, step, cost term.Term) term.Term {
	return term.New(atomCan, term.Int(action), step, cost)
}

// canRule defines that goal. The census may be nil.
func (s *Stepper) canRule(action int, census *condition.Census) term.Term {
	a := &s.actions[action]
	body := s.modes.Order(a.If, nil, census)
	if a.price != nil {
		body = append(body, a.price)
	}
	return rule(can(action, a.Name, a.cost), body...)
}

// possible takes an answer of that goal apart.
func (a *schema) possible(answer term.Term) (step term.Term, cost float64, err error) {
	args, _ := term.ArgsOf(answer, atomCan, 3)
	if step = args[1]; !term.IsGround(step) {
		return nil, 0, a.errorf(`make sure that "if" binds it in every case`, "the step %s has an unbound variable", (&Action{}).show(step))
	}
	cost, err = a.costOf(step, args[2])
	return step, cost, err
}
