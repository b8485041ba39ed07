// Package clauses runs the planner that is written in Prolog, over demo and add. It is
// there to be read, so it stays at a page, and refuses the features that would not fit.
package clauses

import (
	"context"
	_ "embed" // for the planner's text
	"fmt"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

//go:embed meta-planner.pl
var text string

// Text returns the planner's clauses.
func Text() string { return text }

// A Result is a plan of fewest steps, which is nil if there is none.
type Result struct {
	Steps []term.Term
	// Resolutions counts those of the planner's own clauses.
	Resolutions int64
}

// Plan runs the planner on the depth-first machine, within so many bytes.
func Plan(ctx context.Context, g *step.Generator, memory int64) (r Result, err error) {
	if err := check(g.Problem.Features()); err != nil {
		return r, err
	}
	program, err := meta.Read(ctx, "meta-planner.pl", text, meta.WithMemory(memory))
	if err != nil {
		return r, err
	}
	start, err := g.Start.Add(describe(g)...)
	if err != nil {
		return r, err
	}
	var found term.Term
	for found, err = range program.Solve(ctx, term.New(term.NewAtom("plan"), start, term.Slot(0))) {
		break
	}
	if err == nil && found != nil {
		_, args, _ := term.Callable(found)
		steps, _ := term.Items(args[1])
		r.Steps = append([]term.Term{}, steps...)
	}
	r.Resolutions = program.Stats().Resolutions
	return r, err
}

// check refuses any feature that the planner does not handle, or cannot safely ignore as it does advice and costs.
func check(features []string) error {
	for _, feature := range features {
		if !slices.Contains([]string{"advice", "constraints", "costs", "reactions"}, feature) {
			return &syntax.Error{Message: fmt.Sprintf("the planner in clauses does not handle %s", feature), Hint: "choose another search"}
		}
	}
	return nil
}

// describe writes a problem in the predicates that the planner asks about.
func describe(g *step.Generator) []term.Term {
	atom := term.NewAtom
	clauses := []term.Term{step.Rule(atom("is a goal"), g.Conjuncts(g.Problem.Goal.Term, nil)...)}
	for _, goal := range g.Forbidden {
		clauses = append(clauses, step.Rule(atom("is illegal"), goal))
	}
	describeEffects := func(name term.Term, effects []step.Effect) {
		for _, e := range effects {
			when := g.Conjuncts(e.When, name)
			for _, clause := range e.Delete {
				clauses = append(clauses, step.Rule(term.New(atom("is deleted by"), name, clause), when...))
			}
			for _, clause := range e.Add {
				clauses = append(clauses, step.Rule(term.New(atom("is added by"), name, clause), when...))
			}
		}
	}
	for i, a := range g.Problem.Actions {
		clauses = append(clauses, step.Rule(term.New(atom("is possible"), a.Name), g.Condition(i)...))
		describeEffects(a.Name, a.Effects)
	}
	describeEffects(atom("a reaction"), g.Problem.Reactions)
	return clauses
}
