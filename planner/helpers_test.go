package planner_test

import (
	"fmt"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/prover/term"
)

// problem is [plantest.Problem] in the public types.
func problem(tb testing.TB, text string) *planner.Problem {
	tb.Helper()
	read := plantest.Problem(tb, text)
	p := &planner.Problem{Start: read.Start, Goal: read.Goal}
	for _, a := range read.Actions {
		action := planner.Action{Name: a.Name, If: a.If, Cost: a.Cost, Variables: a.Variables, Pos: a.Pos}
		for _, e := range a.Effects {
			action.Effects = append(action.Effects, planner.Effect(e))
		}
		p.Actions = append(p.Actions, action)
	}
	for _, e := range read.Reactions {
		p.Reactions = append(p.Reactions, planner.Effect(e))
	}
	for _, c := range read.Constraints {
		p.Constraints = append(p.Constraints, planner.Constraint(c))
	}
	return p
}

func steps(tb testing.TB, text string) []term.Term { return plantest.Terms(tb, text) }
func show(terms []term.Term) string                { return plantest.Show(terms) }

func plan(tb testing.TB, p *planner.Problem, options planner.Options) planner.Result {
	tb.Helper()
	result, err := p.Plan(tb.Context(), options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

const blocks = `
	clear(B) :- block(B), \+ on(_, B).
	rests(B) :- on(B, table).
	rests(B) :- on(B, Below), rests(Below).
	action(move(B, From, To), (clear(B), on(B, From), (To = table ; clear(To)), To \= From, To \= B), [on(B, From)], [on(B, To)]).
	never(two_places, (on(B, S), on(B, T), S @< T)).
	never(two_loads, (block(S), on(A, S), on(B, S), A @< B)).
	never(floating, (on(B, _), \+ rests(B))).
`

const sussman = blocks + `block(a). block(b). block(c). on(c, a). on(a, table). on(b, table). `

// arm is the blocks world as the planning competitions have it, with no rule and no negation.
const arm = `
	handempty.
	action(pickup(B), (clear(B), ontable(B), handempty), [ontable(B), clear(B), handempty], [holding(B)]).
	action(putdown(B), holding(B), [holding(B)], [clear(B), handempty, ontable(B)]).
	action(stack(B, C), (holding(B), clear(C)), [holding(B), clear(C)], [clear(B), handempty, on(B, C)]).
	action(unstack(B, C), (on(B, C), clear(B), handempty), [clear(B), handempty, on(B, C)], [holding(B), clear(C)]).
`

// sinkTop asks the arm to move the top of a tower of n blocks to its bottom, which takes 4(n-1) steps.
func sinkTop(n int) string {
	text, goal := arm+fmt.Sprintf("ontable(1). clear(%d). ", n), fmt.Sprintf("on(1, %d)", n)
	for i := 2; i <= n; i++ {
		text += fmt.Sprintf("on(%d, %d). ", i, i-1)
		if i < n {
			goal += fmt.Sprintf(", on(%d, %d)", i, i-1)
		}
	}
	return text + "goal((" + goal + "))."
}

const errand = `
	robot(hall). door(hall, lab). door(hall, store). locked(lab). at(sample, lab). at(key, store).
	joins(A, B) :- door(A, B) ; door(B, A).
	action(go(From, To), (robot(From), joins(From, To), \+ locked(To)), [robot(From)], [robot(To)],
		2, [when(carrying(I), [at(I, From)], [at(I, To)])]).
	action(take(I), (robot(R), at(I, R), \+ carrying(I)), [], [carrying(I)]).
	action(unlock(R), (carrying(key), robot(Here), joins(Here, R), locked(R)), [locked(R)], []).
	never(one_place, (at(I, A), at(I, B), A \= B)).
	goal(at(sample, hall)).
`
