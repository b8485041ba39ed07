// Package meta reasons about theories: sets of clauses that can be added to,
// deleted from and asked, all on one shared search tree.
//
// # Basics
//
// [Read] reads a Prolog text into a [Theory]. [Theory.Add], [Theory.Delete] and
// [Theory.Replace] derive new theories from it, copying nothing and leaving it as it
// was. Work done for one theory is reused in all the others of its family, so asking
// again is a lookup, and asking after a change costs what the change affects.
//
// Most programs ask with [Theory.Demo], which takes the text of a goal and yields its
// answers. [Theory.Query] adds limits and the choice of search, and [Theory.Why] gives a
// proof, or what stands in its way. The other ways to ask are listed under [Theory].
//
// Changing and asking are also built-in predicates, add/3, delete/3, replace/4 and
// demo/2, so a Prolog program can reason about theories too.
//
// [Theory.Label] finds what would have to be assumed for a goal to hold, and
// [Theory.Revise] what to give up so that the constraints do. [Theory.FirstOrder]
// reads a theory in classical logic.
//
// # Caveats
//
// A theory is a set. On the tree each answer comes once, recursion through cyclic
// data ends, and negation is well founded. Only [Theory.Solve] keeps Prolog's order.
//
// Theories are safe for concurrent use, but goals that are not yet lookups take
// turns, unless they are in different [Lane]s. Goals may run for ever, so give a context a deadline where that matters.
// An error for which [IsLimit] holds means "unknown", never "no".
package meta
