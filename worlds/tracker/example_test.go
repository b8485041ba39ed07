package tracker_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func newRobot(ctx context.Context) *tracker.Tracker {
	world, err := worlds.Load(ctx, "sussman") // c is on a, and b stands alone
	check(err)
	robot, err := tracker.New(ctx, world)
	check(err)
	return robot
}

func Example() {
	ctx := context.Background()
	robot := newRobot(ctx)
	watch, _, err := robot.Watch(ctx, "clear(X)")
	check(err)

	state, err := robot.Do(ctx, "move(?, ?, ?)", "c", "a", "b")
	check(err)
	change, err := watch.Next(ctx)
	check(err)
	fmt.Println("version", change.Version, "added", change.Added, "removed", change.Removed)

	maybe, err := state.After(ctx, "move(a, table, c)") // a what-if: the robot's state is untouched
	check(err)
	for answer, err := range maybe.Demo(ctx, "above(X, ?)", "b") {
		check(err)
		var block string
		check(answer.Scan(&block))
		fmt.Println(block, "would be above b")
	}

	_, err = robot.Do(ctx, "move(b, table, a)")
	fmt.Println(err)
	// Output:
	// version 1 added [X = a] removed [X = b]
	// a would be above b
	// c would be above b
	// move(b, table, a) is not possible: it needs clear(b)
}

// A robot builds a tower. On the way a block is knocked off, and the robot plans again.
func Example_pickAndPlace() {
	ctx := context.Background()
	robot := newRobot(ctx)
	plan, err := robot.Now().Plan(ctx, "on(a, b), on(b, c)")
	check(err)
	for monitor := robot.Monitor(plan); ; {
		report, err := monitor.Check(ctx, robot.Now())
		check(err)
		switch {
		case report.Done:
			monitor.Stop()
			fmt.Println("done at version", report.Version)
			return
		case report.Broken != nil:
			monitor.Stop()
			fmt.Println("replanning:", report.Broken)
			plan, err = plan.Replan(ctx, robot.Now())
			if err != nil || len(plan.Steps) == 0 {
				log.Fatal("no way on: ", err)
			}
			monitor = robot.Monitor(plan)
			continue
		}

		fmt.Println("arm:", report.Left[0])
		state, err := robot.Do(ctx, "?", report.Left[0])
		check(err)

		if state.Version() == 2 { // somebody bumps the table
			_, retracted, err := robot.Observe(ctx, tracker.Add("on(?, table)", "b"))
			check(err)
			fmt.Println("camera: b is on the table, so not", retracted[0])
		}
	}
	// Output:
	// arm: move(c, a, table)
	// arm: move(b, table, c)
	// camera: b is on the table, so not on(b, c)
	// replanning: the goal is not reached: it needs on(b, c)
	// arm: move(b, table, c)
	// arm: move(a, table, b)
	// done at version 5
}
