package report_test

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ExampleWriter_PlanOf() {
	ctx := context.Background()
	scenario := must(worlds.Load(ctx, "sussman"))
	plan := report.NewWriter(scenario).PlanOf(must(scenario.Plan(ctx, planner.Options{})), 0)
	fmt.Println(plan.Status, plan.Steps, *plan.Cost, plan.Optimal)
	// Output: solved [move(c, a, table) move(b, table, c) move(a, table, b)] 3 true
}

func ExampleWriter_VerdictOf() {
	ctx := context.Background()
	scenario := must(worlds.Load(ctx, "sussman"))
	for _, plan := range []string{"move(a, table, b)", "mvoe(c, a, b)"} {
		verdict, summary := report.NewWriter(scenario).VerdictOf(must(scenario.ValidatePlan(ctx, "plan", strings.NewReader(plan))))
		fmt.Printf("%s\n%s\n", summary, must(json.Marshal(verdict)))
	}
	// Output:
	// step 1, move(a, table, b), cannot be done: clear(a) does not hold
	// {"valid":false,"step":1,"action":"move(a, table, b)","because":["clear(a)"]}
	// step 1, mvoe(c, a, b), is not an action; did you mean move(Block, From, To)?
	// {"valid":false,"step":1,"action":"mvoe(c, a, b)","because":[],"reason":"there is no such action"}
}

func ExampleWriter_WhyNotOf() {
	ctx := context.Background()
	scenario := must(worlds.Load(ctx, "sussman"))
	_, obstacles, err := scenario.Start.Why(ctx, must(syntax.Parse("clear(a)", syntax.Pos{}, nil)).Term)
	why := report.NewWriter(scenario).WhyNotOf(must(obstacles, err))
	fmt.Println(why.Because, why.Obstacles[0].Kind)
	// Output: [on(c, a)] blocking
}
