package tracker_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

const sussman = "world: blocks\nstart: {towers: [[a, c], [b]]}\ngoal: on(a, b), on(b, c)"

func scenario(t testing.TB, text string) *worlds.Scenario {
	t.Helper()
	s, err := worlds.Read(t.Context(), "test.yaml", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func start(t testing.TB, text string, options ...tracker.Option) *tracker.Tracker {
	t.Helper()
	robot, err := tracker.New(t.Context(), scenario(t, text), options...)
	if err != nil {
		t.Fatal(err)
	}
	return robot
}

// must returns a value that came without an error.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// answers returns those of a goal, as in "[X = a X = b]".
func answers(t testing.TB, state *tracker.State, goal string) string {
	t.Helper()
	return fmt.Sprint(must(state.Query(t.Context(), 0, goal)).Answers)
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func fails(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want %q", err, want)
	}
}

func is(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("the error is %v, want %v", err, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }
