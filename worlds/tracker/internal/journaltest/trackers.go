package journaltest

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

// This file has the tests of several trackers on one journal.

// Join starts a tracker of the Sussman anomaly, which has c on a, and b beside them.
func Join(t testing.TB, j tracker.Journal, options ...tracker.Option) *tracker.Tracker {
	t.Helper()
	robot, err := join(t, "sussman", j, options...)
	must(t, err)
	return robot
}

func join(t testing.TB, example string, j tracker.Journal, options ...tracker.Option) (*tracker.Tracker, error) {
	scenario, err := worlds.Load(t.Context(), example)
	must(t, err)
	return tracker.New(t.Context(), scenario, append(options, tracker.WithJournal(j))...)
}

// Count returns the number of a goal's answers.
func Count(t testing.TB, state *tracker.State, goal string, args ...any) int {
	t.Helper()
	result, err := state.Query(t.Context(), 0, goal, args...)
	must(t, err)
	return len(result.Answers)
}

// Crowd has some trackers make so many changes each, all at once, and calls each after every one. It checks
// that they end in the same state, in which each change was made once and at the version that its writer was told.
func Crowd(t testing.TB, robots []*tracker.Tracker, changes int, each func(robot int, version int64)) {
	t.Helper()
	var writers sync.WaitGroup
	var told sync.Map
	for i, robot := range robots {
		writers.Go(func() {
			for n := range changes {
				state, err := robot.Update(t.Context(), tracker.Add("said(?, ?)", i, n))
				if err != nil {
					t.Errorf("change %d of tracker %d: %v", n, i, err)
					return
				}
				told.Store(state.Version(), [2]int{i, n})
				each(i, state.Version())
			}
		})
	}
	writers.Wait()
	total := len(robots) * changes
	for i, robot := range robots {
		must(t, robot.Refresh(t.Context()))
		if now := robot.Now(); now.Version() != int64(total) || Count(t, now, "said(I, N)") != total {
			t.Fatalf("after %d changes tracker %d has %d at version %d", total, i, Count(t, now, "said(I, N)"), now.Version())
		}
		for version, said := range told.Range {
			version, said := version.(int64), said.([2]int)
			for at, want := range map[int64]int{version - 1: 0, version: 1} {
				state, err := robot.At(t.Context(), at)
				must(t, err)
				if Count(t, state, "said(?, ?)", said[0], said[1]) != want {
					t.Fatalf("for tracker %d, said%v did not come at version %d", i, said, version)
				}
			}
		}
	}
}

func appliesEachChangeOnce(t *testing.T, open Opener) {
	Crowd(t, []*tracker.Tracker{Join(t, open()), Join(t, open()), Join(t, open())}, 20, func(int, int64) {})
}

func letsOneRobotGrabABlock(t *testing.T, open Opener) {
	robots, targets := []*tracker.Tracker{Join(t, open()), Join(t, open())}, []string{"b", "table"}
	for range 10 {
		var grabs sync.WaitGroup
		errs := make([]error, len(robots))
		for i, robot := range robots {
			grabs.Go(func() { _, errs[i] = robot.Do(t.Context(), "move(c, a, ?)", targets[i]) })
		}
		grabs.Wait()
		winner := slices.Index(errs, nil)
		if refusal, ok := errors.AsType[*tracker.Refusal](errors.Join(errs...)); winner < 0 || !ok || fmt.Sprint(refusal.Because) != "[on(c, a)]" {
			t.Fatalf("the grabs give %v", errs)
		}
		_, err := robots[1-winner].Do(t.Context(), "move(c, ?, a)", targets[winner])
		must(t, err)
	}
}

// The other's move falls between the judging of each change and its end.
func judgesByTheLatestVersion(t *testing.T, open Opener) {
	robot, other := Join(t, open()), Join(t, open())
	for _, c := range []struct{ theirs, ours, want string }{
		{"move(c, a, table)", "move(a, table, b)", "<nil>"},
		{"move(c, table, a)", "move(a, b, table)", "move(a, b, table) is not possible: it needs clear(a)"},
		{"move(c, a, table)", "move(b, table, c)", "move(b, table, c) is not possible: it needs clear(b)"},
	} {
		interfere := sync.OnceFunc(func() {
			_, err := other.Do(t.Context(), c.theirs)
			must(t, err)
		})
		err := robot.Batch(t.Context(), func(b *tracker.Batch) error {
			defer interfere()
			_, err := b.Do(t.Context(), c.ours)
			return err
		})
		if fmt.Sprint(err) != c.want {
			t.Errorf("after %s, %s gives %v", c.theirs, c.ours, err)
		}
	}
}

// With no time left to look at the journal, a refusal would rest on a version that may be out of date.
func refusesNothingUnchecked(t *testing.T, open Opener) {
	robot, other := Join(t, open()), Join(t, open())
	ctx, cancel := context.WithCancel(t.Context())
	err := robot.Batch(ctx, func(b *tracker.Batch) error {
		defer cancel()
		_, refusal := b.Do(ctx, "move(a, table, b)")
		_, err := other.Do(ctx, "move(c, a, table)")
		must(t, err)
		return refusal
	})
	cancel()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

// A counting journal counts the records that are read.
type counting struct {
	tracker.Journal
	reads atomic.Int64
}

func (c *counting) Read(ctx context.Context, from int64) iter.Seq2[tracker.Record, error] {
	return func(yield func(tracker.Record, error) bool) {
		for record, err := range c.Journal.Read(ctx, from) {
			c.reads.Add(1)
			if !yield(record, err) {
				return
			}
		}
	}
}

func servesALateJoiner(t *testing.T, open Opener) {
	const changes = 40
	robot, padding := Join(t, open()), strings.Repeat("x", 10_000)
	for n := range changes {
		_, err := robot.Update(t.Context(), tracker.Delete("tick(?, ?)", n, padding), tracker.Add("tick(?, ?)", n+1, padding))
		must(t, err)
	}
	j := &counting{Journal: open()}
	late := Join(t, j, tracker.WithHistory(0))
	if late.Now().Version() != changes || j.reads.Load() > changes/4 {
		t.Errorf("it read %d records to get to version %d", j.reads.Load(), late.Now().Version())
	}
	for _, version := range []int64{1, 7, 20, changes - 1, changes} {
		state, err := late.At(t.Context(), version)
		must(t, err)
		if Count(t, state, "tick(N, _)") != 1 || Count(t, state, "tick(?, _)", version) != 1 {
			t.Errorf("version %d has the wrong tick", version)
		}
	}
}

func refusesAnotherWorld(t *testing.T, open Opener) {
	Join(t, open())
	if _, err := join(t, "errand", open()); !errors.Is(err, tracker.ErrOtherWorld) {
		t.Errorf("the error is %v", err)
	}
	if got := len(read(t, open(), 0)); got != 1 {
		t.Errorf("the journal has %d records", got)
	}
}

// The journal goes to another world at version 0, comes back at version 1, and goes again.
func isCarriedOver(t *testing.T, open Opener) {
	Join(t, open())
	former := "sussman"
	for version, example := range []string{"errand", "sussman", "errand"} {
		_, err := join(t, example, open())
		other, ok := errors.AsType[*tracker.OtherWorldError](err)
		if !ok {
			t.Fatalf("the error is %v", err)
		}
		_, err = join(t, example, open(), tracker.WithCarryOver(other.Hash))
		must(t, err)
		if _, err := join(t, former, open()); !errors.Is(err, tracker.ErrOtherWorld) {
			t.Errorf("for the former world the error is %v", err)
		}
		robot, err := join(t, example, open())
		must(t, err)
		state, err := robot.Update(t.Context(), tracker.Add("said(?)", version))
		must(t, err)
		if got := Count(t, state, "said(N)"); got != version+1 || state.Version() != int64(got) {
			t.Errorf("version %d has %d of %d facts", state.Version(), got, version+1)
		}
		former = example
	}
}
