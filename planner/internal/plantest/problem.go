// Package plantest makes problems and tasks for the tests of the planner's stages.
package plantest

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Corridor is a robot in the first of four rooms in a row, the last of which is locked. It has no goal.
const Corridor = `
	at(1). door(1, 2). door(2, 3). door(3, 4). locked(4). key(2).
	joins(A, B) :- door(A, B) ; door(B, A).
	action(go(From, To), (\+ locked(To), at(From), joins(From, To)), [at(From)], [at(To), seen(To)], 2, [when(held, [key(From)], [key(To)])]).
	action(take, (at(R), key(R), \+ held), [], [held]).
	action(unlock(R), (held, at(Here), joins(Here, R), locked(R)), [locked(R)], []).
`

// Generator returns the first stage's output for a [Problem].
func Generator(tb testing.TB, text string) *step.Generator {
	tb.Helper()
	p := Problem(tb, text)
	g, err := step.NewStepper(p).From(tb.Context(), p.Start)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// Problem reads a Prolog text. Its clauses are the start, but for these:
//
//	action(Name, If, Deletes, Adds).
//	action(Name, If, Deletes, Adds, Cost, [when(When, Deletes, Adds), ...]).
//	reaction(When, Deletes, Adds).
//	never(Name, Goal).
//	advise(Step, When).
//	goal(Goal).
func Problem(tb testing.TB, text string) *step.Problem {
	tb.Helper()
	p, reader := &step.Problem{}, syntax.NewReader(text, syntax.Pos{File: "world", Line: 1, Column: 1})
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
			a := step.Action{Name: args[0], If: args[1], Variables: s.Variables, Pos: s.Pos}
			a.Effects = []step.Effect{effect(nil, args[2], args[3])}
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
			p.Constraints = append(p.Constraints, step.Constraint{Name: syntax.Format(args[0]), Goal: syntax.Sentence{Term: args[1], Pos: s.Pos}})
		case "advise/2":
			p.Advice = append(p.Advice, step.Hint{Do: args[0], When: args[1], Variables: s.Variables, Pos: s.Pos})
		case "goal/1":
			p.Goal = syntax.Sentence{Term: args[0], Variables: s.Variables, Pos: s.Pos}
		default:
			start = append(start, s)
		}
	}
	var err error
	p.Start, err = meta.New(tb.Context(), start, meta.WithDeclared(p.Fluents()...))
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func effect(when, deletes, adds term.Term) step.Effect {
	e := step.Effect{When: when}
	e.Delete, _ = term.Items(deletes)
	e.Add, _ = term.Items(adds)
	return e
}

// Terms reads terms with commas between them.
func Terms(tb testing.TB, text string) []term.Term {
	tb.Helper()
	s, err := syntax.Parse("["+text+"]", syntax.Pos{}, nil)
	if err != nil {
		tb.Fatal(err)
	}
	items, _ := term.Items(s.Term)
	return items
}

// Show is the inverse of [Terms].
func Show(terms []term.Term) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = syntax.Writer{Priority: 999}.Format(t)
	}
	return strings.Join(texts, ", ")
}
