package planner_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
)

// Most problems come from a file, by way of package worlds. This one is put together by hand.
func Example() {
	ctx := context.Background()
	start, err := meta.Read(ctx, "house.pl", "at(hall). door(hall, stairs). door(stairs, attic).")
	if err != nil {
		log.Fatal(err)
	}
	call := func(name string, args ...term.Term) term.Term { return term.New(term.NewAtom(name), args...) }
	from, to := term.Slot(0), term.Slot(1)
	problem := planner.Problem{
		Start: start,
		Actions: []planner.Action{{
			Name:    call("go", from, to),
			If:      term.And(call("at", from), call("door", from, to)),
			Effects: []planner.Effect{{Delete: []term.Term{call("at", from)}, Add: []term.Term{call("at", to)}}},
		}},
		Goal: syntax.Sentence{Term: call("at", call("attic"))},
	}

	result, err := problem.Plan(ctx, planner.Options{Optimal: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, syntax.Format(term.List(result.Plan...)), result.Cost)

	_, _, err = problem.Stepper().Apply(ctx, start, result.Plan[1])
	fmt.Println(err)
	// Output:
	// solved [go(hall, stairs), go(stairs, attic)] 2
	// go(stairs, attic) is not possible: it needs at(stairs)
}

func ExampleProblem_Validate() {
	ctx := context.Background()
	sussman, err := worlds.Load(ctx, "sussman")
	if err != nil {
		log.Fatal(err)
	}
	plan, _ := syntax.Parse("[move(b, table, c), move(a, table, b)]", syntax.Pos{}, nil)
	steps, _ := term.Items(plan.Term)
	verdict, err := sussman.Validate(ctx, steps)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Valid, verdict.Step, syntax.Format(term.And(verdict.Because...)))
	// Output: false 2 clear(a)
}

// A stepper takes a plan one step at a time. Every state on the way stays usable.
func ExampleStepper() {
	ctx := context.Background()
	sussman, err := worlds.Load(ctx, "sussman")
	if err != nil {
		log.Fatal(err)
	}
	stepper, state := sussman.Stepper(), sussman.Start
	result, err := stepper.Plan(ctx, state, planner.Options{})
	if err != nil {
		log.Fatal(err)
	}
	reached := stepper.GoalTest()
	for _, step := range result.Plan {
		state, _, err = stepper.Apply(ctx, state, step)
		if err != nil {
			log.Fatal(err)
		}
		done, _ := reached(ctx, state)
		fmt.Println(syntax.Format(step), done)
	}
	// Output:
	// move(c, a, table) false
	// move(b, table, c) false
	// move(a, table, b) true
}
