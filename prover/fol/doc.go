// Package fol proves theorems of first-order logic with equality.
//
// # Basics
//
// A [Problem] is a list of statements. Package tptp reads one from a file, and
// [FromProlog] makes one of clauses and a goal. [Prove] denies the conjecture, turns
// everything into clauses, and has a schedule of strategies look for a contradiction.
// Some reason backwards from the goal by model elimination, as in Stickel's Prolog
// technology theorem prover. Others reason forwards, by superposition or over ground instances.
//
// A proof is reported only after a separate checker has passed it, and the absence
// of one only after a complete strategy has come to the end of its search.
//
// # Caveats
//
// The logic is undecidable, so give [Prove] a deadline or a limit. Negation is
// classical, and different names may name the same thing. Each strategy does the same
// on every run, but on more than one core any of them may finish first. The checker starts from the
// clauses: it does not check how they were made from formulas.
package fol
