// Package prover is the search tree that all theories share. Most programs want
// package meta, which is built on it.
//
// It is the incremental theorem prover of Shanahan's "Incrementality and Logic
// Programming" (1988), with the extension that the paper ends on: one tree for
// many theories, its nodes labelled with the contexts to which they belong.
//
// # Basics
//
// Each distinct clause is an assumption, and a [Context] is a set of them. [New]
// returns the first context of a family, [Context.Replace] derives the others,
// and [Context.Ask] gives a goal's answers in one of them as a [View].
//
// A node of the tree is a resolvent or an answer. Each edge carries one condition:
// a clause is in the context, an answer of a subgoal holds, or a subgoal has no
// answer. A node's label is the disjunction, over the edges that reach it, of the
// parent's label and the edge's condition. Subgoals are shared by variant, each in
// its own table, so recursion through cyclic data ends.
//
// The tree is focused on one context at a time, and marks the nodes whose labels
// hold there as in. Asking in another context moves the focus. The clauses in which
// the two differ wake the nodes that depend on them (index.go); the goal that was
// asked catches up, and other goals wait until they are asked (evaluate.go); nodes
// that exist are switched in or out (label.go); and only resolvents never seen
// before are grown (resolve.go).
//
// The clauses are in one store for the whole family. A small goal that is not reused is proved
// straight from there, and leaves no nodes (recording.go). The nodes that a context used stay
// for as long as the program holds it and the budget allows (retention.go).
//
// # Caveats
//
// Contexts and views are immutable and safe for concurrent use. Asking again takes
// no lock, but goals that need work take turns on the one tree. A [Lane] is
// a second tree, for goals that must not wait for the others.
//
// Goals that depend on order, such as a cut or findall/3, are opaque steps that run
// on the depth-first machine (opaque.go). Recursion may not pass through one and
// return to the same subgoal. A goal that would write or assert ends with
// [sld.ErrEffect] before it does.
package prover
