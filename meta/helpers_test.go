package meta_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

const blockRules = `
stack(X, Y, Z) :- on(X, Y), on(Y, Z), block(Z).
above(X, Y) :- on(X, Y), block(Y).
above(X, Y) :- on(X, Z), above(Z, Y).
clear(X) :- block(X), \+ on(_, X).
`

// towers returns the facts of n blocks in towers of ten: b0 to b9 from the bottom up, and so on.
func towers(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "block(b%d). on(b%[1]d, %s).\n", i, support(i))
	}
	return text.String()
}

func support(block int) string {
	if block%10 == 0 {
		return "table"
	}
	return fmt.Sprint("b", block-1)
}

func load(t testing.TB, text string, options ...meta.Option) meta.Theory {
	t.Helper()
	theory, err := meta.Read(t.Context(), "test.pl", text, options...)
	if err != nil {
		t.Fatal(err)
	}
	return theory
}

func sentence(t testing.TB, text string) syntax.Sentence {
	t.Helper()
	s, err := syntax.Parse(text, syntax.Pos{File: "goal", Line: 1, Column: 1}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func parse(t testing.TB, text string) term.Term {
	t.Helper()
	return sentence(t, text).Term
}

// change applies edits such as "+on(a, b)" and "-on(a, table)", in order.
func change(t testing.TB, theory meta.Theory, edits ...string) meta.Theory {
	t.Helper()
	for _, edit := range edits {
		apply := theory.Add
		if edit[0] == '-' {
			apply = theory.Delete
		}
		var err error
		theory, err = apply(parse(t, edit[1:]))
		if err != nil {
			t.Fatal(err)
		}
	}
	return theory
}

func ask(t testing.TB, theory meta.Theory, goal string) meta.Answers {
	t.Helper()
	answers, err := theory.Ask(t.Context(), parse(t, goal))
	if err != nil {
		t.Fatal(err)
	}
	return answers
}

func format(terms []term.Term) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = syntax.Format(t)
	}
	return strings.Join(texts, " ")
}

// expect checks the answers of a goal, and returns the work that it took to get them.
func expect(t testing.TB, theory meta.Theory, goal, want string) meta.Stats {
	t.Helper()
	return cost(theory, func() {
		t.Helper()
		if got := format(ask(t, theory, goal).Sorted()); got != want {
			t.Errorf("%s gives %q, want %q", goal, got, want)
		}
	})
}

func cost(theory meta.Theory, work func()) meta.Stats {
	before := theory.Stats()
	work()
	after := theory.Stats()
	return meta.Stats{
		Resolutions: after.Resolutions - before.Resolutions,
		Nodes:       after.Nodes - before.Nodes,
		Switches:    after.Switches - before.Switches,
	}
}

func formatSets(sets [][]term.Term) (text string) {
	for _, set := range sets {
		text += " {" + format(set) + "}"
	}
	return text
}
