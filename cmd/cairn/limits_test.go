package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

// A blockedWriter is a full pipe. It tells when it is first written to.
type blockedWriter struct {
	reached func()
	freed   <-chan struct{}
}

func (w blockedWriter) Write([]byte) (int, error) {
	w.reached()
	<-w.freed
	return 0, io.ErrClosedPipe
}

// These return at all only if the run is abandoned.
func TestABlockedOutputDoesNotHoldUpTheEnd(t *testing.T) {
	for _, args := range [][]string{
		{"plan", "sussman"},
		{"query", "family", "repeat, write(a), fail"},
		{"story", "yale", "--format", "json"},
		{"repl", "sussman"},
		{"track", "sussman"},
		{"examples"},
	} {
		t.Run(args[0], func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithCancelCause(t.Context())
			defer cancel(nil)
			full := blockedWriter{func() { cancel(errInterrupted) }, t.Context().Done()}
			if got := newRun(strings.NewReader(`{"op": "stats"}`), full, full).main(ctx, args); got != unknown {
				t.Errorf("got exit code %d", got)
			}
		})
	}
}

func TestAnAbandonedRunStillGivesTheResultOfALimit(t *testing.T) {
	for line, want := range map[string]string{
		"plan sussman --format json":       `{"status":"limit","plan":[],"optimal":false,"lower_bound":0,"reason":"interrupted",`,
		"plan sussman --format pddl":       "; Stopped: interrupted.\n",
		"validate sussman - --format json": `{"status":"limit","reason":"interrupted"}`,
		"query family true":                "unknown: interrupted\n",
		"tree family true --format json":   `{"status":"limit","reason":"interrupted",`,
		"story yale --format json":         `{"asks":[],"status":"limit","reason":"interrupted"}`,
		"prove three-blocks true":          "% SZS status GaveUp",
	} {
		var out strings.Builder
		r := newRun(nil, &out, io.Discard)
		r.takeOver(strings.Fields(line), errInterrupted)
		r.out.Line("too late")
		if err := r.out.Flush(); err != nil || !strings.HasPrefix(out.String(), want) || strings.Contains(out.String(), "too late") {
			t.Errorf("%s: got %q and %v", line, &out, err)
		}
	}
}

func TestAnAbandonedRunDoesNotStartItsResultAgain(t *testing.T) {
	var out, log strings.Builder
	r := newRun(nil, &out, &log)
	r.out.Line("Plan:")
	r.takeOver([]string{"plan", "sussman"}, errInterrupted)
	if out.String() != "Plan:\n" || log.String() != "cairn: the output is incomplete: interrupted\n" {
		t.Errorf("got %q and %q", &out, &log)
	}
}

// outOfTime returns a context that has ended, and whose grace period is over.
func outOfTime(t *testing.T) context.Context {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errInterrupted)
	return context.WithValue(ctx, endKey{}, func() time.Time { return time.Now().Add(-time.Hour) })
}

func TestTheGracePeriodIsSharedByAllWaits(t *testing.T) {
	_, err := await(outOfTime(t), time.Minute, func() (int, error) { return 0, errors.New("the work was started") })
	if !errors.Is(err, errInterrupted) {
		t.Errorf("got %v", err)
	}
}

func TestAnswersThatThereIsNoTimeToShowAreNotCalledComplete(t *testing.T) {
	theory, err := meta.Read(t.Context(), "digits", "digit(1). digit(2). digit(3).")
	if err != nil {
		t.Fatal(err)
	}
	goal, _ := syntax.Parse("digit(X)", syntax.Pos{}, nil)
	result, _ := theory.Query(t.Context(), goal, meta.QueryOptions{})
	var out strings.Builder
	q, f := query{run: newRun(nil, &out, io.Discard)}, queryResult{Result: result}
	q.print(outOfTime(t), f)
	if err := q.out.Flush(); err != nil || out.String() != "X = 1\nThere may be more answers: interrupted.\n" {
		t.Errorf("got %q and %v", &out, err)
	}
	text, err := json.Marshal(q.encode(outOfTime(t), f))
	if !strings.HasPrefix(string(text), `{"status":"true","answers":[{"X":"1"}],"undefined":[],"complete":false,"reason":"interrupted"`) {
		t.Errorf("got %s and %v", text, err)
	}
}

func TestATextThatCannotFitIsALimit(t *testing.T) {
	for _, arg := range []string{"-", "limits_test.go"} {
		r := newRun(strings.NewReader(strings.Repeat("a. ", 1000)), io.Discard, io.Discard)
		r.memory, r.errMemory = 1000, "1KB"
		if _, err := r.read(t.Context(), arg); !meta.IsLimit(err) || err.Error() != r.errMemory.Error() {
			t.Errorf("%s: got %v", arg, err)
		}
	}
}
