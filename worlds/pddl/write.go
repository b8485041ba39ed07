package pddl

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// WriteResult writes the plan that was found for any scenario as the competitions do: one step a
// line, and then the cost in a comment. That says "unit cost" if every action costs 1, or else "general cost".
func WriteResult(w io.Writer, s *worlds.Scenario, result planner.Result) error {
	general := slices.ContainsFunc(s.Actions, func(a planner.Action) bool {
		return a.Cost != nil && a.Cost != term.Term(term.Int(1)) && a.Cost != term.Term(term.Float(1))
	})
	return writePlan(w, result.Plan, result.Cost, general)
}

// WritePlan is [WriteResult] for steps alone. Knowing no actions, it says "unit cost" if the cost is the number of steps.
func WritePlan(w io.Writer, steps []term.Term, cost float64) error {
	return writePlan(w, steps, cost, cost != float64(len(steps)))
}

func writePlan(w io.Writer, steps []term.Term, cost float64, general bool) error {
	out := bufio.NewWriter(w)
	for _, step := range steps {
		fmt.Fprintln(out, bracketed(step))
	}
	measure := "unit"
	if general {
		measure = "general"
	}
	fmt.Fprintf(out, "; cost = %s (%s cost)\n", worlds.FormatCost(cost), measure)
	return out.Flush()
}

// Format writes a step, a fact or a condition in PDDL's notation, as in (pick-up a) or (not (clear b)).
func Format(t term.Term) string {
	pred, args, callable := term.Callable(t)
	var word string
	switch pred {
	case term.Indicator{Name: term.Not, Arity: 1}:
		word = "not"
	case term.Indicator{Name: atomDifferent, Arity: 2}:
		word, args = "not", []term.Term{term.New(atomEqual, args...)}
	case term.Indicator{Name: term.Comma, Arity: 2}:
		word, args = "and", term.Conjuncts(t)
	case term.Indicator{Name: term.Semicolon, Arity: 2}:
		word = "or"
	default:
		if callable { // without the capitals that keep names apart
			t = term.New(term.NewAtom(lowered(pred.Name)), args...)
		}
		return bracketed(t)
	}
	words := []string{word}
	for _, arg := range args {
		words = append(words, Format(arg))
	}
	return "(" + strings.Join(words, " ") + ")"
}

// FormatAction writes the name of an action with its parameters, as in (pick-up ?x).
func FormatAction(a planner.Action) string {
	pred, args, _ := term.Callable(a.Name)
	words := []string{sexpr.Format(asDefined(pred.Name))}
	for _, arg := range args {
		if v, ok := arg.(term.Slot); ok && int(v) < len(a.Variables) {
			words = append(words, "?"+strings.ToLower(a.Variables[v]))
		} else {
			words = append(words, sexpr.Format(arg))
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

// bracketed writes a step or a fact.
func bracketed(t term.Term) string {
	pred, args, callable := term.Callable(t)
	switch {
	case !callable:
		return sexpr.Format(t)
	case len(args) == 0:
		return "(" + sexpr.Format(asDefined(pred.Name)) + ")"
	}
	return sexpr.Format(term.New(asDefined(pred.Name), args...))
}

// asDefined returns a name without the mark of an action that is defined again.
func asDefined(name term.Atom) term.Atom {
	word, _, _ := strings.Cut(name.String(), redefined)
	return term.NewAtom(word)
}
