package meta_test

import (
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

func TestAnEffectBeforeTheFirstAnswerIsNotLost(t *testing.T) {
	const program = `
down(0).
down(N) :- N > 0, M is N - 1, down(M).
report :- down(2000), say(landed), fail.
report.
:- table low/1.
low(1).
tally :- down(2000), low(X), aggregate_all(count, low(X), N), say(N), fail.
tally.
say(X) :- write(X).
quiet.
quiet :- down(2000), say(late).
up(N) :- up(M), M < 3, N is M + 1.
up(0).
up(N) :- N == never, down(2000), say(never).
`
	for text, want := range map[string]string{
		"report": "landed", "down(3), report": "landed", "tally": "1", "down(2000), nl, fail ; true": "\n", "quiet": "", "up(2)": "",
	} {
		var output strings.Builder
		theory, err := meta.Read(t.Context(), "loop.pl", program, meta.WithOutput(&output))
		if err != nil {
			t.Fatal(err)
		}
		goal, err := syntax.Parse(text, syntax.Pos{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		result, err := theory.Query(t.Context(), goal, meta.QueryOptions{})
		if err != nil || result.Status != meta.True || output.String() != want {
			t.Errorf("%s is %v, %v, and writes %q; want %q", text, result.Status, err, &output, want)
		}
	}
}
