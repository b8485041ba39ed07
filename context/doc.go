// Package context works with sets of assumptions. It knows nothing of terms: an
// assumption is a small integer, and the prover decides which clause it stands for.
//
// A [Set] is a persistent context, the set of assumptions that makes a theory.
// A [Network] holds labels in factored form, one condition to an edge, and
// [Network.Model] says which of them hold. [Network.Flatten] turns labels into
// the minimal consistent environments of de Kleer's ATMS, and [HittingSets] turns
// nogoods into diagnoses. [MinimumHittingSet] finds a smallest diagnosis, and
// [HitCycles] does the same where the nogoods are the cycles of a graph.
// The last two share one solver, by branch and cut, which has internal/hitting to itself.
//
// A program that embeds Cairn does not need this package, so its name does not
// get in the way of the standard library's.
package context
