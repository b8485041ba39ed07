package context_test

import (
	"context"
	"fmt"
	"slices"

	atms "github.com/cairn/cairn/context"
)

// Three pairs of reports contradict each other. The oracle tells of one pair at a time.
func ExampleMinimumHittingSet() {
	conflicts := []atms.Environment{{0, 1}, {1, 2}, {3, 4}}
	doubted, _ := atms.MinimumHittingSet(context.Background(), func(proposal atms.Environment) ([]atms.Environment, error) {
		for _, pair := range conflicts {
			if !slices.Contains(proposal, pair[0]) && !slices.Contains(proposal, pair[1]) {
				return []atms.Environment{pair}, nil
			}
		}
		return nil, nil
	})
	fmt.Println(doubted)
	// Output: [1 3]
}

// Two deadlocks meet at 2, so one assumption breaks both.
func ExampleHitCycles() {
	waitsFor := [][]int32{0: {1}, 1: {2}, 2: {0, 3}, 3: {2}}
	fmt.Println(atms.HitCycles(context.Background(), waitsFor, 0))
	// Output: [2] 1
}
