package prover_test

import (
	"context"
	"fmt"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A change grows only the branch that it makes possible.
func Example() {
	read := func(texts ...string) (terms []term.Term) {
		for _, text := range texts {
			s, _ := syntax.Parse(text, syntax.Pos{}, nil)
			terms = append(terms, s.Term)
		}
		return terms
	}
	empty, _ := prover.New(prover.Config{}, nil)
	two, _ := empty.Replace(nil, read("stack(X, Y, Z) :- on(X, Y), on(Y, Z)", "on(a, b)"))
	three, _ := two.Replace(nil, read("on(c, a)"))

	for _, c := range []*prover.Context{two, three, two} {
		view, _ := c.Ask(context.Background(), read("stack(X, Y, Z)")[0], 0)
		fmt.Println(syntax.Format(term.List(view.Sorted()...)), "after", c.Stats().Resolutions, "resolutions")
	}
	// Output:
	// [] after 2 resolutions
	// [stack(c, a, b)] after 4 resolutions
	// [] after 4 resolutions
}
