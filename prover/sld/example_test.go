package sld_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

func ExampleSolve() {
	read := func(text string) term.Term {
		sentence, err := syntax.Parse(text, syntax.Pos{}, nil)
		if err != nil {
			log.Fatal(err)
		}
		return sentence.Term
	}
	db := sld.NewDatabase(nil, nil)
	for _, text := range []string{"on(a, b)", "on(b, c)", "above(X, Y) :- on(X, Z), (Y = Z ; above(Z, Y))"} {
		clause, err := sld.Compile(read(text), syntax.Pos{})
		if err != nil {
			log.Fatal(err)
		}
		db.Append(clause)
	}
	for solution, err := range sld.Solve(context.Background(), sld.Config{Program: db}, read("above(a, X)")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(syntax.Format(solution))
	}
	// Output:
	// above(a, b)
	// above(a, c)
}
