// Package sld is Cairn's depth-first machine. It runs whatever depends on order
// (cut, findall, output, assert) as Prolog does.
//
// To load and query a Prolog program, use package meta, which runs this machine with
// theories and tabling. Its callers need only [Exception] from here. The rest is for
// a program that wants the bare machine, or keeps its clauses in a store of its own.
//
// # Basics
//
// [Compile] makes a [Clause], a [Database] holds clauses, and [Solve] yields the
// solutions of a goal one by one. Clauses may instead come from any [Program], or
// from a [Source] that a database reads on demand. A [Foreign] predicate is written in Go.
//
// A goal is looked up among the [Reserved] built-ins, the tabled predicates, the
// program, the host's predicates and the library, in that order. So a program may
// define its own append/3 or length/2, and the library goes on using its own. A
// standard built-in that the machine lacks is an error; any other unknown goal fails.
//
// # Caveats
//
// Unification always has the occurs check. Integers have 64 bits, and overflow is an
// error. The machine keeps its stacks on the heap: a deterministic last call takes
// no room, and a runaway ends with [ErrLimit]. A run that neither ends nor grows is
// stopped only by its context.
package sld
