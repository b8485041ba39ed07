package term_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// The first three are the examples of Coleman and Hallerstede, "Horn logic and resolution" (2014).
func TestUnify(t *testing.T) {
	for _, c := range []struct{ equation, common string }{
		{"f(X, g(Y)) = f(g(Z), Z)", "f(g(g(Y)), g(Y))"},
		{"f(X, g(X), b) = f(a, g(Z), Z)", ""},
		{"f(X, g(X)) = f(Z, Z)", ""},
		{"f(X, Y, X) = f(Y, Z, 1)", "f(1, 1, 1)"},
		{"f(X) = f(X, X)", ""},
		{"1 = 1.0", ""},
		{`a = "a"`, ""},
	} {
		var trail term.Trail
		_, sides, _ := term.Callable(trail.Thaw(read(t, c.equation)))
		ok := trail.Unify(sides[0], sides[1])
		if got := term.Freeze(sides[0]); ok != (c.common != "") || ok && !term.Equal(got, read(t, c.common)) {
			t.Errorf("%s: got %v, %s; want %q", c.equation, ok, syntax.Format(got), c.common)
		}
	}
}

func TestUndoReturnsToAnyMark(t *testing.T) {
	var trail term.Trail
	x, y := trail.NewVar(), trail.NewVar()
	expect := func(want string) {
		t.Helper()
		if got := syntax.Format(term.Freeze(term.List(x, y))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	outer := trail.Mark()
	trail.Unify(x, term.Int(1))
	inner := trail.Mark()
	trail.Unify(y, term.Int(2))
	trail.Undo(inner)
	expect("[1, _A]")
	trail.Unify(y, term.Int(3))
	trail.Release(inner)
	expect("[1, 3]")
	trail.Undo(outer)
	expect("[_A, _B]")
}

const variables = 4

func randomTerm(r *rand.Rand, depth int) term.Term {
	switch n := r.IntN(10); {
	case depth > 0 && n < 6:
		return term.New(term.NewAtom("f"), randomTerm(r, depth-1), randomTerm(r, depth-1))
	case n%3 == 0:
		return term.Int(r.IntN(2))
	}
	return term.Slot(r.IntN(variables))
}

// A substitution is the textbook's unifier, kept as a model of the real one.
type substitution map[term.Term]term.Term

func (s substitution) apply(t term.Term) term.Term {
	if c, ok := t.(*term.Compound); ok {
		return term.New(c.Name(), s.apply(c.Args()[0]), s.apply(c.Args()[1]))
	}
	if value, ok := s[t]; ok {
		return s.apply(value)
	}
	return t
}

func occurs(v, t term.Term) bool {
	c, ok := t.(*term.Compound)
	return t == v || ok && (occurs(v, c.Args()[0]) || occurs(v, c.Args()[1]))
}

func (s substitution) unify(a, b term.Term) bool {
	a, b = s.apply(a), s.apply(b)
	if _, ok := b.(term.Slot); ok {
		a, b = b, a
	}
	if _, ok := a.(term.Slot); ok && !occurs(a, b) {
		s[a] = b
		return true
	}
	x, ok := a.(*term.Compound)
	y, alike := b.(*term.Compound)
	return a == b || ok && alike && s.unify(x.Args()[0], y.Args()[0]) && s.unify(x.Args()[1], y.Args()[1])
}

func TestUnifyAndMatchAgreeWithTheTextbook(t *testing.T) {
	r, outcomes := rand.New(rand.NewPCG(1965, 1)), map[bool]int{}
	for range 20_000 {
		a, b, model := randomTerm(r, 3), randomTerm(r, 3), substitution{}
		unifiable := model.unify(a, b)
		want := term.Freeze(model.apply(b))
		outcomes[unifiable]++

		var trail term.Trail
		frame := make(term.Frame, variables)
		live := trail.Build(b, frame)
		mark := trail.Mark()
		for _, unify := range []func(term.Frame) bool{
			func(f term.Frame) bool { return trail.Unify(trail.Build(a, f), live) },
			func(f term.Frame) bool { return trail.Match(a, f, live) },
		} {
			ok := unify(append(term.Frame{}, frame...))
			if got := term.Freeze(live); ok != unifiable || ok && (!term.Equal(got, want) || term.Hash(got) != term.Hash(want)) {
				t.Fatalf("%s = %s: got %v, %s", syntax.Format(a), syntax.Format(b), ok, syntax.Format(got))
			}
			trail.Undo(mark)
			if !term.Equal(term.Freeze(live), term.Freeze(b)) {
				t.Fatalf("%s = %s: a binding outlived Undo", syntax.Format(a), syntax.Format(b))
			}
		}
	}
	if min(outcomes[true], outcomes[false]) < 5000 {
		t.Errorf("the cases are lopsided: %v", outcomes)
	}
}

func TestChangedSeesOnlyOlderVariables(t *testing.T) {
	var tr term.Trail
	old := tr.NewVar()
	mark := tr.Mark()
	young := tr.NewVar()
	tr.Mark()
	if !tr.Unify(old, young) || tr.Changed(mark) {
		t.Error("binding a new variable to an old one changed the old one")
	}
	if !tr.Unify(young, term.Int(1)) || !tr.Changed(mark) {
		t.Error("the old variable was bound unnoticed")
	}
}
