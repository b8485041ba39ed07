// Package pddl reads classical PDDL into the clauses and actions that a YAML
// scenario gives, and writes plans as the planning competitions do.
//
// # Basics
//
// [Load] and [Read] turn a domain and a problem into a [worlds.Scenario]. Its start
// theory has the facts of :init, a fact for each object of each type that a
// condition tests, and a rule for each derived predicate. [WriteResult] writes
// what the planner finds, and [worlds.Scenario.ValidatePlan] checks such a file.
//
// Typing, ADL, derived predicates and action costs are read, whether or not
// :requirements lists them. The file docs/pddl.md has the details.
//
// # Caveats
//
// Time, numeric fluents, preferences and chance are refused where they are used,
// by name. Like every fault in a file, that is a [*syntax.Error].
//
// Names are folded to lower case and keep their hyphens, so Prolog's notation
// puts some in quotes: 'pick-up'(a). [Format] writes (pick-up a). A predicate or
// type whose name is built in or already taken gets a capital: 'Number'(n1).
package pddl
