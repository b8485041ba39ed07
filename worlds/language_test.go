package worlds_test

import (
	"fmt"

	"github.com/cairn/cairn/worlds"
)

func ExampleLanguageOf() {
	fmt.Println(worlds.LanguageOf("family.PL", "goal: true"))
	fmt.Println(worlds.LanguageOf("task", "# a comment\ngoal: true"))
	fmt.Println(worlds.LanguageOf("task", "; a comment\n(define (domain d))"))
	fmt.Println(worlds.LanguageOf("puzzle.p", "cnf(a, axiom, p)."))
	fmt.Printf("%q\n", worlds.LanguageOf("puzzle.p", "p :- q."))
	// Output:
	// Prolog
	// YAML
	// PDDL
	// TPTP
	// ""
}
