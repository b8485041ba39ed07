package tracker_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/words"
)

func TestAMonitorFollowsItsPlan(t *testing.T) {
	robot, ctx := start(t, sussman), t.Context()
	monitor := robot.Monitor(must(robot.Now().Plan(ctx, "")))
	defer monitor.Stop()
	for _, c := range []struct{ do, want string }{
		{"move(c, a, table)", "2 left"},
		{"move(a, table, c)", "2 left, news, step 1: move(b, table, c) is not possible: it needs (c = table ; clear(c))"},
		{"", "2 left, step 1: move(b, table, c) is not possible: it needs (c = table ; clear(c))"},
		{"move(a, c, table)", "2 left, news"},
		{"move(b, table, c)", "1 left"},
		{"move(b, c, table)", "1 left, news, step 2: the goal is not reached: it needs on(b, c)"},
		{"move(b, table, c)", "1 left, news"},
		{"move(a, table, b)", "0 left, news, done"},
		{"", "0 left, done"},
	} {
		if c.do == "" {
			must(robot.Update(ctx, tracker.Add("red(a)")))
		} else {
			must(robot.Do(ctx, c.do))
		}
		report := must(monitor.Check(ctx, robot.Now()))
		got := fmt.Sprint(len(report.Left), " left")
		if report.News {
			got += ", news"
		}
		if report.Done {
			got += ", done"
		}
		if report.Broken != nil {
			got += fmt.Sprintf(", step %d: %v", report.Step, report.Broken)
		}
		equal(t, got, c.want)
	}
}

func TestAPlanThatIsStaleIsBrokenAtOnce(t *testing.T) {
	robot := start(t, sussman)
	plan := must(robot.Now().Plan(t.Context(), "on(?, ?)", "a", "b"))
	must(robot.Do(t.Context(), "move(b, table, c)"))
	equal(t, must(robot.Monitor(plan).Next(t.Context())).Step, 1)
}

func TestAStepTakenDuringTheSearchCounts(t *testing.T) {
	robot := start(t, sussman)
	before := robot.Now()
	must(robot.Do(t.Context(), "move(c, a, table)"))
	report := must(robot.Monitor(must(before.Plan(t.Context(), ""))).Check(t.Context(), robot.Now()))
	equal(t, fmt.Sprint(report.Left, report.News), "[move(b, table, c) move(a, table, b)] false")
}

func TestFollowingAPlanReplaysNothing(t *testing.T) {
	work := func(monitored bool) int64 {
		y := newYard(t, 100)
		goal := "true"
		for _, pile := range y.piles {
			goal += fmt.Sprintf(", on(%s, %s)", pile[0], pile[1])
		}
		plan := must(y.robot.Now().Plan(t.Context(), goal))
		runtime.GC() // so that the theories which the planner passed through are gone in both runs, with their answers
		monitor, before := y.robot.Monitor(plan), plan.End.Stats().Switches
		for i, step := range plan.Steps {
			if state := must(y.robot.Do(t.Context(), "?", step)); monitored {
				report := must(monitor.Check(t.Context(), state))
				equal(t, report.News, i == len(plan.Steps)-1)
				must(y.robot.Update(t.Context()))
				must(monitor.Check(t.Context(), y.robot.Now()))
			}
		}
		return plan.End.Stats().Switches - before
	}
	if with, without := work(true), work(false); with > 2*without+1000 {
		t.Errorf("the plan takes %d steps with a monitor, and %d without", with, without)
	}
}

// The robot follows its plan, strays from it, and hears of changes that it may or may not read. The monitor is read now and then.
func TestAMonitorAgreesWithReplayingThePlan(t *testing.T) {
	const corridor = `
start: at(0), next(0, 1), next(1, 2), next(2, 3), next(3, 4), next(4, 5), next(5, 6)
rules: |
  :- dynamic locked/1, wet/1, alarm/0.
  shut(R) :- locked(R).
actions:
  go(A, B): {if: "at(A), next(A, B), \\+ shut(B)", delete: at(A), add: at(B)}
constraints: {dry: "alarm, at(5)"}
goal: at(6)
`
	for seed := range uint64(60) {
		rng, world, ctx := rand.New(rand.NewPCG(seed, 7)), scenario(t, corridor), t.Context()
		robot := must(tracker.New(ctx, world))
		plan := must(robot.Now().Plan(ctx, ""))
		monitor, taken := robot.Monitor(plan), 0
		for range 40 {
			room := rng.IntN(7)
			clause := []string{fmt.Sprintf("locked(%d)", room), fmt.Sprintf("wet(%d)", room), "shut(R) :- wet(R)", "alarm", fmt.Sprintf("at(%d)", room)}[rng.IntN(5)]
			switch choice := rng.IntN(6); {
			case choice == 0:
				_, _ = robot.Update(ctx, tracker.Add(clause))
			case choice < 5:
				must(robot.Update(ctx, tracker.Delete(clause), tracker.Add("tick(?)", room)))
			case taken < len(plan.Steps) && errorOf(robot.Do(ctx, "?", plan.Steps[taken])) == nil:
				taken++
			}
			if rng.IntN(3) == 0 {
				continue
			}
			got, want := must(monitor.Check(ctx, robot.Now())), must(world.Stepper().Validate(ctx, robot.Now().Theory(), plan.Plan[taken:]))
			if got.Done {
				continue
			}
			equal(t, got.Step, want.Step)
			if got.Broken != nil {
				equal(t, fmt.Sprint(got.Broken.Constraint, got.Broken.Because), fmt.Sprint(want.Constraint, words.Each(want.Because, syntax.Format)))
			}
		}
	}
}

func TestPlanningDoesNotHoldUpChanges(t *testing.T) {
	robot := start(t, `
start: [count(0)]
actions:
  up(N, M): {if: "count(N), M is N + 1", delete: count(N), add: count(M)}
`)
	ctx, stop := context.WithCancel(t.Context())
	searching, found := make(chan bool, 1), make(chan *tracker.Plan)
	options := planner.Options{Progress: func(planner.Progress) {
		select {
		case searching <- true:
		default:
		}
	}}
	go func() { found <- must(robot.Now().PlanWith(ctx, options, "count(-1)")) }()
	<-searching
	for i := range 20 {
		must(robot.Do(t.Context(), "up(?, ?)", i, i+1))
	}
	stop()
	is(t, (<-found).Stopped, context.Canceled)
}
