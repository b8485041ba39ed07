package sld

import "github.com/cairn/cairn/prover/term"

// A Source is a [Program] that never changes, and whose Clauses costs about as much as the clauses that it returns.
// It gives a repeated clause once for each repetition, and need not give the same [*Clause] for a clause each time.
type Source interface {
	Program
	// Count returns how many clauses a predicate has, or limit if it has more. Its cost is at most in proportion to limit.
	Count(pred term.Indicator, limit int) int
	// Predicates returns those that have clauses, by name and then by arity.
	Predicates() []term.Indicator
}
