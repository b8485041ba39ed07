package worlds_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

func ExampleLoad() {
	ctx := context.Background()
	scenario, err := worlds.Load(ctx, "sussman")
	if err != nil {
		log.Fatal(err)
	}
	result, err := scenario.Plan(ctx, planner.Options{Optimal: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range result.Plan {
		fmt.Println(syntax.Format(step))
	}
	towers, _, _ := worlds.Towers(result.End)
	fmt.Println(towers)
	// Output:
	// move(c, a, table)
	// move(b, table, c)
	// move(a, table, b)
	// [[c b a]]
}

func ExampleRead() {
	const text = `
world: blocks
start:
  towers: [[a, b], [c, a]]`
	_, err := worlds.Read(context.Background(), "shelf.yaml", strings.NewReader(text))
	fmt.Println(err)
	// Output: shelf.yaml:4:24: block a is placed twice: here and at shelf.yaml:4:13
}
