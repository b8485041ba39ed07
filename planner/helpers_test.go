package planner_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// problem reads a Prolog text. Its clauses are the start, but for these:
//
//	action(Name, If, Deletes, Adds).
//	action(Name, If, Deletes, Adds, Cost, [when(When, Deletes, Adds), ...]).
//	reaction(When, Deletes, Adds).
//	never(Name, Goal).
//	goal(Goal).
func problem(tb testing.TB, text string) *planner.Problem {
	tb.Helper()
	p, reader := &planner.Problem{}, syntax.NewReader(text, syntax.Pos{File: "world", Line: 1, Column: 1})
	var start []syntax.Sentence
	for {
		s, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			tb.Fatal(err)
		}
		switch pred, args, _ := term.Callable(s.Term); pred.String() {
		case "action/4", "action/6":
			a := planner.Action{Name: args[0], If: args[1], Variables: s.Variables, Pos: s.Pos}
			a.Effects = []planner.Effect{effect(nil, args[2], args[3])}
			if len(args) == 6 {
				a.Cost = args[4]
				whens, _ := term.Items(args[5])
				for _, when := range whens {
					_, parts, _ := term.Callable(when)
					a.Effects = append(a.Effects, effect(parts[0], parts[1], parts[2]))
				}
			}
			p.Actions = append(p.Actions, a)
		case "reaction/3":
			e := effect(args[0], args[1], args[2])
			e.Variables, e.Pos = s.Variables, s.Pos
			p.Reactions = append(p.Reactions, e)
		case "never/2":
			p.Constraints = append(p.Constraints, planner.Constraint{Name: syntax.Format(args[0]), Goal: syntax.Sentence{Term: args[1], Pos: s.Pos}})
		case "goal/1":
			p.Goal = syntax.Sentence{Term: args[0], Variables: s.Variables, Pos: s.Pos}
		default:
			start = append(start, s)
		}
	}
	var err error
	if p.Start, err = meta.New(tb.Context(), start, meta.WithDeclared(p.Fluents()...)); err != nil {
		tb.Fatal(err)
	}
	return p
}

func effect(when, deletes, adds term.Term) planner.Effect {
	e := planner.Effect{When: when}
	e.Delete, _ = term.Items(deletes)
	e.Add, _ = term.Items(adds)
	return e
}

// steps reads terms with commas between them.
func steps(tb testing.TB, text string) []term.Term {
	tb.Helper()
	s, err := syntax.Parse("["+text+"]", syntax.Pos{}, nil)
	if err != nil {
		tb.Fatal(err)
	}
	items, _ := term.Items(s.Term)
	return items
}

func show(terms []term.Term) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = syntax.Writer{Priority: 999}.Format(t)
	}
	return strings.Join(texts, ", ")
}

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
		if text += fmt.Sprintf("on(%d, %d). ", i, i-1); i < n {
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
