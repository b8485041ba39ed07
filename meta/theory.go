package meta

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Theory is an immutable set of clauses. Those that come from one call of [Read]
// or [New] are a family, and two of a family are == when they have the same clauses.
// A Theory is also a [term.Handle], so it can be an argument of a goal.
//
// Three ways to ask a goal serve most programs:
//
//   - [Theory.Demo] takes a goal as text, and yields its answers.
//   - [Theory.Query] has limits and the choice of search, and tells "no" from "unknown".
//   - [Theory.Why] gives a proof, or what stands in the way of one.
//
// [Theory.Solve] is for a goal that needs Prolog's order or has effects. [Theory.Ask], [Theory.AskFirst],
// [Theory.Any] and [Theory.Close] are for a planner, which asks the same goals in very many theories.
//
// The zero Theory is not usable.
type Theory struct {
	term.Opaque
	context *prover.Context
	program *program
}

// The errors that mean "unknown".
var (
	// ErrLimit is wrapped by the error of any goal that ran out of memory or depth.
	ErrLimit = sld.ErrLimit
	// ErrUndefined is wrapped where a yes or a no was needed, but a loop through negation gives neither.
	ErrUndefined = prover.ErrUndefined
)

// IsLimit reports whether an error means "unknown", and is no fault of a goal or a theory.
// It then wraps [ErrLimit], [ErrUndefined], or the error of a context that has ended.
func IsLimit(err error) bool {
	return errors.Is(err, ErrLimit) || errors.Is(err, ErrUndefined) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// Stats counts the work done for a family of theories.
type Stats = prover.Stats

// Add returns the theory with more clauses. A clause is a fact or a rule Head :- Body.
func (t Theory) Add(clauses ...term.Term) (Theory, error) { return t.Replace(nil, clauses) }

// Delete returns the theory without some clauses, each matched up to the renaming of its variables.
func (t Theory) Delete(clauses ...term.Term) (Theory, error) { return t.Replace(clauses, nil) }

// Replace deletes some clauses and then adds others. Its cost follows the
// number of those, not the size of the theory. With an error it returns t.
func (t Theory) Replace(deleted, added []term.Term) (Theory, error) {
	next, err := t.context.Replace(deleted, added)
	if err != nil {
		return t, err
	}
	return t.program.theory(next), nil
}

// Empty returns the theory of the same family that has no clauses.
func (t Theory) Empty() Theory { return t.program.theory(t.context.Empty()) }

// Has reports whether the theory contains a clause, up to renaming.
func (t Theory) Has(clause term.Term) bool { return t.context.Has(clause) }

// Clauses returns the clauses: the file's first, and then added ones in the standard order of terms.
func (t Theory) Clauses() []term.Term {
	_, all := t.context.Empty().Diff(t.context)
	return all
}

// Rules returns the clauses that are not ground facts, at a cost that does not depend on the others.
func (t Theory) Rules() []term.Term {
	if t.context == nil {
		return nil
	}
	return t.context.Rules()
}

// Predicates returns those of which the theory has a clause, by name and then by arity. It does not read the clauses.
func (t Theory) Predicates() []term.Indicator { return t.context.Source().Predicates() }

// Diff returns the clauses that go and come on the way to another theory, in the
// order of [Theory.Clauses]. Within a family its cost follows the difference.
func (t Theory) Diff(other Theory) (gone, come []term.Term) {
	if t.program == other.program {
		return t.context.Diff(other.context)
	}
	return slices.DeleteFunc(t.Clauses(), other.Has), slices.DeleteFunc(other.Clauses(), t.Has)
}

// Operators returns the operators in force at the end of the theory's file.
func (t Theory) Operators() *syntax.Operators { return t.program.config.Operators }

// Stats returns the running totals of the theory's family.
func (t Theory) Stats() Stats { return t.context.Stats() }

// Kind implements [term.Handle].
func (Theory) Kind() string { return "theory" }

// Fingerprint hashes the theory's clauses. It is the same on every run.
func (t Theory) Fingerprint() uint64 { return t.context.Fingerprint() }

// Shed lets go of all that the theory's family keeps only to save work, for a program that is short of memory. It changes no answer.
func (t Theory) Shed() { t.context.Shed() }

// A Closure is the tree grown for all the theories that some actions can reach. See [Theory.Close].
type Closure = prover.Closure

// ErrOpen is wrapped by the errors of a [Closure] that cannot be completed: it is too large, it has
// a loop through negation, or an aggregate or other opaque step reads a fluent.
var ErrOpen = prover.ErrOpen

// Close starts to close the tree over all theories that differ from t only in clauses
// of the fluent predicates. If maxNodes is positive it gives up after growing that many nodes.
func (t Theory) Close(fluents []term.Indicator, maxNodes int) *Closure {
	return t.context.Close(fluents, maxNodes)
}

// halted reports whether an error is only the program's own halt/0.
func halted(err error) bool { return errors.Is(err, sld.ErrHalt) }
