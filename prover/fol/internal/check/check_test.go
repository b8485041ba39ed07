package check

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// step reads a list of clauses, each a list of literals, of which the last is to follow from the others.
func step(t *testing.T, text string) *logic.Clause {
	s, err := syntax.Parse(text, syntax.Pos{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var c *logic.Clause
	var premises []logic.Premise
	lists, _ := term.Items(s.Term)
	for _, list := range lists {
		c = &logic.Clause{}
		literals, _ := term.Items(list)
		for _, l := range literals {
			if atom, negative := term.ArgsOf(l, term.Not, 1); negative {
				c.Literals = append(c.Literals, logic.Literal{Atom: atom[0], Negative: true})
			} else {
				c.Literals = append(c.Literals, logic.Literal{Atom: l})
			}
		}
		premises = append(premises, logic.Premise{Clause: c})
	}
	c.Premises = premises[:len(premises)-1]
	return c
}

func TestSteps(t *testing.T) {
	for text, want := range map[string]bool{
		`[[p, q], [\+ p, r], [q, r]]`:           true,
		`[[p, q], [\+ p, r], [q]]`:              false,
		`[[p, q], [p, r], [q, r]]`:              false,
		`[[p, p], [\+ p], []]`:                  true,
		`[[p(X)], [\+ p(Y)], []]`:               false,
		`[[p(X)], [p(a)]]`:                      false, // without the binding
		`[[a = b, q], [p(f(a))], [p(f(b)), q]]`: true,
		`[[a = b, q], [p(f(a))], [p(f(b))]]`:    false,
		`[[f(a) = f(b)], [a = b]]`:              false,
		`[[a = b, a = c], [\+ b = c, a = c]]`:   true,
		`[[\+ X = Y, \+ Y = Z, Z = X]]`:         true,
		`[[\+ a = b], [\+ b = c], [\+ a = c]]`:  false,
		`[[a = b], [a], [b]]`:                   false, // the propositions are not the constants
		`[[f(a) = g(a)], [f(a, b) = g(a, b)]]`:  false,
		`[[p], [q], [p = q]]`:                   false,
		`[[]]`:                                  false,
	} {
		if got := follows(step(t, text), &logic.Meter{}); got != want {
			t.Errorf("%s: %v, want %v", text, got, want)
		}
	}
}

func refutation(clauses, steps []*logic.Clause) error {
	return Refutation(logic.Problem{Clauses: clauses}, steps, &logic.Meter{})
}

func TestDistinctConstants(t *testing.T) {
	var problem logic.Problem
	for _, names := range []string{"ab", "bcd"} {
		var group logic.Group
		for _, name := range names {
			group.Members = append(group.Members, term.NewAtom(string(name)))
		}
		problem.Distinct.Add(group, &logic.Meter{})
	}
	for text, want := range map[string]bool{
		`[[a = b], [\+ a = b], []]`:             true,
		`[[b = d], [\+ d = b], []]`:             true,
		`[[a = c], [\+ a = c], []]`:             false, // no one group has both
		`[[a = e], [\+ a = e], []]`:             false,
		`[[a = a], [\+ a = a], []]`:             false,
		`[[\+ a = b], [a = b], []]`:             false,
		`[[p(a, b)], [\+ p(a, b)], []]`:         false,
		`[[f(a) = f(b)], [\+ f(a) = f(b)], []]`: false,
	} {
		last := step(t, text)
		problem.Clauses, last.Premises[1].Rule = []*logic.Clause{last.Premises[0].Clause}, logic.Distinctness
		if err := Refutation(problem, last.Derivation(), &logic.Meter{}); (err == nil) != want {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// One step with a chain of premises out of order takes many rounds.
func TestALongStepIsInterrupted(t *testing.T) {
	var text strings.Builder
	for i := range 300 {
		link := i * 7 % 300
		fmt.Fprintf(&text, `[\+ p(%d), p(%d)], `, link, link+1)
	}
	last := step(t, "["+text.String()+`[p(0)], [\+ p(300)], []]`)
	steps := last.Derivation()
	problem := logic.Problem{Clauses: steps[:len(steps)-1]}
	for allowed, want := range map[int]bool{0: false, 3: false, 100: false, 100_000: true} {
		looks := 0
		err := Refutation(problem, steps, &logic.Meter{Interrupted: func() error {
			looks++
			if looks > allowed {
				return context.Canceled
			}
			return nil
		}})
		if (err == nil) != want || !want && looks != allowed+1 {
			t.Errorf("with %d looks allowed: %v after %d", allowed, err, looks)
		}
	}
}

func TestRefutations(t *testing.T) {
	last := step(t, `[[p(X)], [\+ p(a)], []]`)
	general, denial := last.Premises[0].Clause, last.Premises[1].Clause
	problem := []*logic.Clause{general, denial}
	expect := func(err error, want string) {
		t.Helper()
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	expect(refutation(problem, last.Derivation()), "step 3 () does not follow")
	last.Premises[0].Bindings = term.Frame{term.NewAtom("a")}
	expect(refutation(problem, last.Derivation()), "")
	expect(refutation(problem[:1], last.Derivation()), "step 2 () does not follow")
	expect(refutation(problem[:1], []*logic.Clause{last}), "has not been shown")
	expect(refutation(problem, problem), "does not end")
}
