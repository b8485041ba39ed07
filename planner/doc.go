// Package planner finds and checks plans. A state is a theory, and an action
// replaces some of its clauses.
//
// # Basics
//
// A [Problem] is a start, actions, constraints and a goal; package worlds reads one
// from a file. [Problem.Plan] searches, and [Problem.Validate] checks a plan from
// elsewhere. A [Stepper] takes steps one at a time, from any state.
//
// The planner knows states only through Demo and Replace. Where it can, it first
// closes the tree: it grows it once for all reachable states together. The labels
// are then the ground conditions, a state is a row of bits, and the search resolves
// nothing. Where it cannot, as with counters and lists, it searches the theories
// themselves, and the tree grows on demand. Either way, a plan is replayed through
// Demo and Replace before it is returned.
//
// This package has the public types. The work is done by a pipeline of internal
// packages, which plan.go puts together and docs/architecture.md describes.
//
// # Caveats
//
// "Unsolvable" and "optimal" are said only when proved. A world with no end of states
// may be searched for ever, so give the context a deadline.
//
// The goals of a condition may be written in any order: a test or a negation waits
// until the others have bound its variables. The bodies of rules are left as they are.
// If a cut or a test in one may hide steps from the search, it claims nothing.
package planner
