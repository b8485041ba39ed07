package meta_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

func TestFirstOrderWarnings(t *testing.T) {
	theory, err := meta.Read(t.Context(), "valves.pl", `:- dynamic jammed/1.
open(V) ; shut(V) :- valve(V).
valve(inlet).
\+ leaks(inlet).
false :- hot(V), shut(V).
safe(V) :- shutt(V).
served :- day.
served :- \+ day.
`, meta.WithClassical())
	if err != nil {
		t.Fatal(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for text, want := range map[string]string{
		`\+ leaks(V), open(V), V \= outlet`: "",
		`jammed(V) ; \+ hot(V) ; served`:    "",
		`\+ opne(V) ; \+ opne(inlet)`:       "opne/1 has no clauses, so nothing is known of it: did you mean open/1?",
		`valve(a, b)`:                       "valve/2 has no clauses, so nothing is known of it: did you mean valve/1?",
		`safe(V)`:                           "valves.pl:6:12: shutt/1 has no clauses, so nothing is known of it: did you mean shut/1?",
	} {
		goal, err := syntax.Parse(text, syntax.Pos{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		warnings, err := theory.FirstOrderWarnings(t.Context(), goal)
		var got string
		for _, warning := range warnings {
			got += warning.Error() + ": " + warning.Hint
		}
		if err != nil || len(warnings) != min(len(want), 1) || !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %q and %v, want %q", text, got, err, want)
		}
		if _, err := theory.FirstOrderWarnings(ended, goal); !errors.Is(err, context.Canceled) {
			t.Errorf("the warnings of %s, after the end of the context: %v", text, err)
		}
		if _, err := theory.FirstOrderContext(ended, goal); !errors.Is(err, context.Canceled) {
			t.Errorf("the problem of %s, after the end of the context: %v", text, err)
		}
	}
}
