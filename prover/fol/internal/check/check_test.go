package check

import (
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
		if got := follows(step(t, text)); got != want {
			t.Errorf("%s: %v, want %v", text, got, want)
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
	expect(Refutation(problem, last.Derivation()), "step 3 () does not follow")
	last.Premises[0].Bindings = term.Frame{term.NewAtom("a")}
	expect(Refutation(problem, last.Derivation()), "")
	expect(Refutation(problem[:1], last.Derivation()), "step 2 () does not follow")
	expect(Refutation(problem[:1], []*logic.Clause{last}), "has not been shown")
	expect(Refutation(problem, problem), "does not end")
}
