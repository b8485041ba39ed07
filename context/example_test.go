package context_test

import (
	"context"
	"fmt"

	atms "github.com/cairn/cairn/context"
)

// The grass is wet if it rained or the sprinkler ran, but it cannot rain from a clear sky.
func ExampleNetwork_Flatten() {
	const rain, sprinkler, clearSky, wet, wetUnderClearSky, contradiction = 0, 1, 2, 3, 4, 5
	network := atms.Network{Assumptions: 3, Justifications: [][]atms.Justification{
		wet:              {{{Node: rain}}, {{Node: sprinkler}}},
		wetUnderClearSky: {{{Node: wet}, {Node: clearSky}}},
		contradiction:    {{{Node: rain}, {Node: clearSky}}},
	}}
	label, nogoods, _ := network.Flatten(context.Background(), []atms.Node{wetUnderClearSky}, []atms.Node{contradiction}, 100)
	diagnoses, _ := atms.HittingSets(context.Background(), nogoods, 100)
	fmt.Println(label, nogoods, diagnoses)
	// Output: [[1 2]] [[0 2]] [[0] [2]]
}
