package worlds_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cairn/cairn/worlds"
)

// A countdown is a context that is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func cancelAfter(t *testing.T, looks int64) *countdown {
	c := new(countdown)
	c.Context, c.cancel = context.WithCancel(t.Context())
	c.left.Store(looks)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// Loops stop short when the context ends, and what they leave must never pass for a result.
func TestCancellingAtAnyPointGivesTheContextsError(t *testing.T) {
	const text = "objects: {side: [\"he\\\n  ads\", tails]}\nrules: >\n  r(X) :- side(X), % both\n  p.\nstart: p,\n  q\nunknown: bent\n" +
		"actions:\n  toss(S): {if: r(S), add: fell(S)}\n  wait: {delete: q}\nconstraints: {c: 'fell(edge)'}\n" +
		"story:\n- do: {together: [wait, one_of: [toss(heads), toss(tails)]]}\n- do: wait\n- {observe: bent, at: 0}\n- ask: fell(heads)\n"
	run := func(ctx context.Context) (string, error) {
		s, err := worlds.Read(ctx, "f", strings.NewReader(text))
		if err != nil {
			return "", err
		}
		telling, err := s.Story.Tell(ctx)
		if err != nil {
			return "", err
		}
		last := telling.Lines[len(telling.Lines)-1]
		return describe(s) + last.Answer.String() + last.Histories.String(), nil
	}
	want, err := run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for looks, ended := int64(0), true; ended; looks++ {
		ctx := cancelAfter(t, looks)
		got, err := run(ctx)
		if err != nil && !errors.Is(err, context.Canceled) || err == nil && got != want {
			t.Fatalf("after %d looks: %q, %v", looks, got, err)
		}
		ended = ctx.left.Load() < 0
	}
}

// However the bulk of a file is laid out, the context is asked at least once for each of its parts.
func TestReadingHeedsItsContextThroughout(t *testing.T) {
	const parts = 500
	for _, shape := range [][3]string{
		{"rules: |\n", "  % line\n", ""}, {"name: a", "\n b", ""}, {"name: \"", `\n`, `"`}, {"", "# line\n", "name: a"},
		{"start: p", ", p", ""}, {"objects: {n: [", "a, ", "]}"}, {"actions: {a: }\nstory:\n", "- do: a\n", ""},
	} {
		text := shape[0] + strings.Repeat(shape[1], parts) + shape[2]
		if _, err := worlds.Read(cancelAfter(t, parts), "f", strings.NewReader(text)); !errors.Is(err, context.Canceled) {
			t.Errorf("%q: %v", shape, err)
		}
	}
}

func TestCancellingEndsTheWaitForInput(t *testing.T) {
	stalled, input := io.Pipe()
	defer input.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(input, "start: ") // returns once the reader has taken it, and waits for more
		cancel()
	}()
	if _, err := worlds.Read(ctx, "f", stalled); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
