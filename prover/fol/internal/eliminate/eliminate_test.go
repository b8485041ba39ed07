package eliminate

import (
	"testing"

	"github.com/cairn/cairn/prover/fol/internal/check"
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// inferences refutes a list of Horn clauses, in which false heads the goal.
func inferences(t *testing.T, st Strategy, text string) int64 {
	s, err := syntax.Parse(text, syntax.Pos{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var clauses []*logic.Clause
	items, _ := term.Items(s.Term)
	for _, item := range items {
		head, body := term.HeadAndBody(term.Freeze(item))
		c := &logic.Clause{}
		if head != term.Term(term.False) {
			c.Literals = append(c.Literals, logic.Literal{Atom: head})
		}
		for _, goal := range term.Conjuncts(body) {
			c.Literals = append(c.Literals, logic.Literal{Atom: goal, Negative: true})
		}
		clauses = append(clauses, c)
	}
	meter, proved := logic.Meter{Turn: 1e6, Pause: func() bool { return false }}, false
	problem := logic.Problem{Clauses: clauses}
	st.Refute(problem, &Deepening{}, &meter, func(r Refutation) bool {
		proved = check.Refutation(problem, r.Derivation(), &logic.Meter{}) == nil
		return false
	})
	if !proved {
		t.Fatalf("%+v does not refute %s", st, text)
	}
	return meter.Inferences
}

func TestEachRefinementSavesWork(t *testing.T) {
	const count = "n(0), (n(s(X)) :- n(X))"
	cut := Strategy{ConditionalCut: true}
	for name, test := range map[string]struct {
		without, with Strategy
		clauses       string
	}{
		"conditional cuts": {Strategy{}, cut, count + ", (false :- n(s(s(s(0)))), n(s(s(s(0)))), n(s(s(s(0)))))"},
		"estimates":        {Strategy{}, Strategy{Estimates: true}, "a, (b :- a, a, a), (c :- b, b), (false :- c, c)"},
		"zero cost":        {Strategy{}, Strategy{ZeroCost: true}, "wolf(w), (dog(X) :- wolf(X)), (beast(X) :- dog(X)), (false :- beast(Y))"},
		"ordering":         {Strategy{}, Strategy{Ordering: true}, "e(a, b), e(b, c), e(c, d), g(c), (false :- e(X, Y), g(X))"},
		"regularity":       {Strategy{}, Strategy{Regular: true}, count + ", (p(a) :- p(X), n(Y)), (p(b) :- n(s(s(s(0))))), (false :- p(a))"},
		"lemmas":           {cut, Strategy{ConditionalCut: true, Lemmas: true}, "t(0), (t(s(X)) :- t(X), t(X)), (false :- t(s(s(s(s(s(0)))))))"},
		"caching":          {Strategy{}, Strategy{Caching: true}, "(p(X) :- q(X)), (p(X) :- r(X)), (q(s(X)) :- p(X)), (r(s(X)) :- p(X)), (false :- p(s(s(s(s(s(0))))))), (false :- n(s(s(s(s(s(s(s(s(s(s(0)))))))))))), " + count},
	} {
		without, with := inferences(t, test.without, "["+test.clauses+"]"), inferences(t, test.with, "["+test.clauses+"]")
		if with >= without {
			t.Errorf("%s: %d inferences with, and %d without", name, with, without)
		}
	}
}
