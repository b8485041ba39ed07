// Package dialect says what validating and tracking need to know of a scenario
// that was translated from another language, beyond its clauses and actions.
// Package pddl has the one implementation.
package dialect

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Dialect is safe for concurrent use.
type Dialect interface {
	// Fold spells the names in a fact, a rule, a goal or a step as the translation does.
	// Keep, unless it is nil, is asked of each object that is spelt otherwise, whether it is to stay so.
	Fold(t term.Term, keep func(object term.Term) bool) term.Term
	// Definitions returns a step once for each action that its name may stand for, and at least once.
	Definitions(step term.Term) []term.Term
	// Explain says why a step was refused, if the conditions that fail are the translation's
	// and not the author's. Otherwise the reason is empty, and it returns those of the author.
	Explain(ctx context.Context, state meta.Theory, refusal *planner.Refusal) (reason string, because []term.Term, err error)
	// Interference checks some steps, each of which is possible, for being taken at one time. If they cannot be, it returns
	// the index of one at fault, and a reason such as "it deletes (p), which (b) reads". Otherwise the reason is empty.
	Interference(ctx context.Context, state meta.Theory, steps []term.Term) (step int, reason string, err error)

	// Track returns the problem as it must be if objects can come and go, and as the hash in a journal has it.
	Track(ctx context.Context, p planner.Problem) (tracked, hashed planner.Problem, err error)
	// Complete returns an edit of a tracked state, with all that follows from the objects that come and go.
	Complete(ctx context.Context, state meta.Theory, deleted, added []term.Term) (allDeleted, allAdded []term.Term, err error)
	// Goal returns the problem's own goal as it stands for the objects of a tracked state. Any other goal stays as it is.
	Goal(ctx context.Context, state meta.Theory, goal syntax.Sentence) (syntax.Sentence, error)
	// HasTyping reports whether one of some clauses gives an object a type. Goal depends on no other clause.
	HasTyping(ctx context.Context, clauses []term.Term) bool
}
