package sexpr

import (
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

var start = syntax.Pos{File: "f", Line: 1, Column: 1}

func TestWordsAndPositions(t *testing.T) {
	exprs, err := ReadFolded(t.Context(), "; not (this\n(É?X?y\u00a0a'b 'c ;d'; (\n  ())", start)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, item := range exprs[0].Items {
		got = append(got, item.Pos.String()+" "+item.String())
	}
	if want := "f:2:2 é|f:2:3 ?x|f:2:5 ?y|f:2:8 a'b|f:2:12 'c ;d'|f:3:3 ()"; strings.Join(got, "|") != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestUnbalancedBracketsAreFoundNearTheSlip(t *testing.T) {
	for text, want := range map[string]string{
		"(define (:init (a)\n(:goal (b)))":                     "f:2:2: a ) is missing before :goal",
		"(define (:action a :precondition (b\n:effect (c)))":   "f:2:1: a ) is missing before :effect",
		"(define (:action a :precondition (b))\n:effect (c)))": "f:2:1: there is a ) too many before :effect",
		"(define (:init (a)))\n(:goal (b)))":                   "f:2:2: there is a ) too many before :goal",
		"(define\n(:goal (b))":                                 "f:1:1: this ( is never closed",
		"(define (:goal (b))))":                                "f:1:21: this ) closes nothing",
		strings.Repeat("(", 1_000_000):                         "f:1:1001: brackets are nested more than 1000 deep",
	} {
		if _, err := ReadFolded(t.Context(), text, start); err == nil || err.Error() != want {
			t.Errorf("%.60s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestTermsReadBack(t *testing.T) {
	for _, text := range []string{
		"'pick-up'(a, 'B', 7, -7, '7', '007', 2.5, '2.5')", `f('a b', '', ;, ?, 'x?', 'it''s', '''a', '\n', ',', '(', "a b")`,
		"go(cell(1, 2), [a, b], [], a - b, {c}, \\)", `f('it’s', 'a–1', 'e\x301\', é)`,
	} {
		s, err := syntax.Parse(text, start, nil)
		if err != nil {
			t.Fatal(err)
		}
		written := Format(s.Term)
		expr, _, err := First(t.Context(), written+" (more)", start)
		if err != nil {
			t.Fatalf("%s: %v", written, err)
		}
		if got, err := expr.Term(strings.Clone); err != nil || !term.Equal(got, s.Term) {
			t.Errorf("%s was written as %s, which reads as %v, %v", text, written, got, err)
		}
	}
}
