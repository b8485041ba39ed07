package meta_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

func TestAFeatureOfAnotherSystemIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"even(X) :- X #= 2 * _.":               "(CLP(FD))",
		"digit(X) :- X in 0..9.":               "(CLP(FD))",
		"digit(X) :- '#<'(X, 9). :- digit(1).": "(CLP(FD))",
		"floor(0..N) :- top(N).":               "between(1, 3, N)",
		"floor(F) :- F = 1 .. 9.":              "between(1, 3, N)",
		":- table best(_, _, max).":            "write table best/3",
		":- table a/1, best(_, lattice(m/3)).": "mode-directed tabling",
		":- chr_constraint leq/2.":             "(CHR)",
		"same @ leq(X, X) <=> true.":           "(CHR)",
		"origin(point{x: 0}).":                 "dicts",
		"x(D) :- D = _{x: 0}.":                 "dicts",
		":- import member/2 from basics.":      "modules",
		"lists:size(1).":                       "no modules",
		"1 { on(X) : lamp(X) } 1.":             "choice rules",
		"{ on(a) ; on(b) } = 1 :- powered.":    "choice rules",
		"{ on(a) }.":                           "choice rules",
		"on(a) | on(b).":                       "disjunctive rules",
		"#show on/1.":                          "answer set programming",
		"n(N) :- N = #count { X : on(X) }.":    "aggregate_all/3",
		":~ on(X). [1@1, X]":                   "optimisation",
		":- on(a), on(b).":                     "false :-",
		"0.3::rain.":                           "ProbLog",
		"third(1r3).":                          "rational",
		"p :- tnot q.":                         "tnot(Goal)",
		"# a note in 1..3 parts\np.":           "% to start a comment",
		"p(1)..":                               "full stop",
	} {
		theory, err := meta.Read(t.Context(), "f.pl", text)
		if err == nil && len(theory.Warnings()) > 0 {
			err = theory.Warnings()[0]
		}
		if err == nil {
			t.Errorf("%s is read in silence", text)
			continue
		}
		got := err.Error()
		if fault, ok := errors.AsType[*syntax.Error](err); ok {
			got += "; " + fault.Hint
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gives %q, which lacks %q", text, got, want)
		}
	}
}

// A countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongWorkHeedsItsContext(t *testing.T) {
	list := "[" + strings.Repeat("b, a, c, ", 10_000) + "d]"
	if _, err := meta.Read(&countdown{t.Context(), 20}, "f.pl", "items("+list+")."); !errors.Is(err, context.Canceled) {
		t.Errorf("reading one long clause gives %v", err)
	}
	theory, err := meta.Read(t.Context(), "f.pl", "items("+list+"). p :- q. q :- r.")
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"items(_L), msort(_L, _)", "keysort(" + strings.ReplaceAll(strings.ReplaceAll(list, ",", "-1,"), "]", "-1]") + ", _)", "p"} {
		goal, err := syntax.Parse(text, syntax.Pos{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if text == "p" {
			if all, cut := theory.Warnings(goal), theory.WarningsContext(&countdown{t.Context(), 0}, goal); len(all) != 1 || len(cut) != 0 {
				t.Errorf("the warnings are %v, and %v once the context has ended", all, cut)
			}
			continue
		}
		result, err := theory.Query(&countdown{t.Context(), 50}, goal, meta.QueryOptions{})
		if err != nil || !errors.Is(result.Stopped, context.Canceled) {
			t.Errorf("%.20s gives %v, %v", text, result.Status, err)
		}
	}
}
