package fol_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// The key is in one of two rooms. That is an answer, though not a definite one.
func ExampleProve() {
	at := func(place term.Term) fol.Formula {
		return fol.Atom(term.New(term.NewAtom("at"), term.NewAtom("key"), place))
	}
	room := term.Slot(0)
	result, err := fol.Prove(context.Background(), fol.Problem{Statements: []fol.Statement{
		{Name: "seen", Formula: fol.Or(at(term.NewAtom("hall")), at(term.NewAtom("lab")))},
		{Name: "where", Role: fol.Conjecture, Formula: fol.Exists([]term.Slot{room}, at(room)), Variables: []string{"Room"}},
	}}, fol.Options{Inferences: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	for _, row := range result.Proofs[0].Answer {
		fmt.Println(result.Variables[0], "may be", syntax.Format(row[0]))
	}
	// Output:
	// Theorem
	// Room may be hall
	// Room may be lab
}
