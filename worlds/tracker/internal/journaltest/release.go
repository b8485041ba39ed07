package journaltest

import (
	"fmt"
	"testing"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

// ResumeRelease1 checks a journal that release 1 wrote for the bundled world sussman.
// It has two steps, an observation and two updates. Every version must be there, and it must take one more.
func ResumeRelease1(t *testing.T, journal tracker.Journal) {
	t.Helper()
	ctx := t.Context()
	world, err := worlds.Load(ctx, "sussman")
	must(t, err)
	robot, err := tracker.New(ctx, world, tracker.WithJournal(journal))
	must(t, err)
	_, err = robot.Do(ctx, "move(d, table, a)")
	must(t, err)
	const label = `X = 'Mum\'s (blue) café'`
	for version, want := range []string{
		"[X = c-a]",
		"[]",
		"[X = d]",
		"[X = d X = b-c]",
		"[" + label + " X = d X = b-c]",
		"[" + label + " X = d X = a-b X = b-c]",
		"[" + label + " X = a-b X = b-c X = d-a]",
	} {
		state, err := robot.At(ctx, int64(version))
		must(t, err)
		result, err := state.Query(ctx, 0, `on(_A, _B), block(_B), X = _A-_B ; label(d, X) ; X = d, block(d), \+ tall(d)`)
		must(t, err)
		if got := fmt.Sprint(result.Answers); got != want {
			t.Errorf("version %d has %s, want %s", version, got, want)
		}
	}
}
