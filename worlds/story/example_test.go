package story_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/story"
)

func Example() {
	ctx := context.Background()
	scenario, err := worlds.Load(ctx, "stolen-car")
	if err != nil {
		log.Fatal(err)
	}
	telling, err := scenario.Story.Tell(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, told := range telling.Lines {
		if told.Kind == story.Ask {
			fmt.Println(syntax.Format(told.Goal.Term), "at", told.At, told.Answer)
		}
	}
	for h := range telling.Histories() {
		fmt.Println(h[1].Actions, h[2].Actions, h[3].Actions)
	}
	// Output:
	// parked at 0 yes
	// parked at 1 unknown
	// parked at 2 unknown
	// parked at 3 no
	// [quiet] [quiet] [theft]
	// [quiet] [theft] [quiet]
	// [theft] [quiet] [quiet]
}
