package meta

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/term"
)

// This file is dependency-directed backtracking, as in Doyle's reason maintenance system.
//
// The proof of a contradiction rests on some candidates. They are a nogood, of which one
// must go, so the culprits are a minimum hitting set of the nogoods. The search retracts
// such a set, and learns more nogoods from what is still broken, until nothing is.
//
// With negation a retraction can itself break a constraint, such as "every block is
// somewhere". That gives no nogood, since keeping the culprit is a cure too. There the
// search splits: in one branch the culprit stays, and in the other it is gone for good.

// ErrInconsistent says that giving up candidates cannot satisfy the constraints.
var ErrInconsistent = errors.New("a constraint is broken whichever of the candidates are given up")

// A DeadEnd is the form of [ErrInconsistent] that shows a breach for which no candidate is to blame.
type DeadEnd struct {
	// Theory lacks the candidates that were given up on the way.
	Theory Theory
	// Breach holds there. It is an instance of the constraint with that number.
	Breach     term.Term
	Constraint int
}

func (*DeadEnd) Error() string { return ErrInconsistent.Error() }

// Unwrap returns [ErrInconsistent].
func (*DeadEnd) Unwrap() error { return ErrInconsistent }

// A Revision says what must not hold, and what may be given up to that end.
type Revision struct {
	// Constraints are goals that must have no answer.
	Constraints []term.Term
	// Rank reports whether a clause is a candidate. Lower ranks go first, and equal
	// ones in the standard order of terms. It is asked only about clauses under suspicion.
	Rank func(clause term.Term) (rank int64, candidate bool)
	// FirstBroken, unless it is nil, takes the place of [Theory.Any] for the Constraints. It is for a caller that knows which of very many to ask.
	FirstBroken func(context.Context, Theory) (int, error)
}

// Revise is [Theory.ReviseBy] for the constraints false :- Body, and a list of candidates of which the earliest go first.
func (t Theory) Revise(ctx context.Context, candidates []term.Term) (Theory, []term.Term, error) {
	var listed term.Index
	for _, clause := range candidates {
		listed.Add(term.Freeze(clause))
	}
	return t.ReviseBy(ctx, Revision{Constraints: []term.Term{term.False}, Rank: func(clause term.Term) (int64, bool) {
		place, ok := listed.Find(clause)
		return int64(place), ok
	}})
}

// ReviseBy restores consistency by giving up the fewest candidates, and among equals the
// lowest in rank. It never tries a clause that had no part in a contradiction.
//
// It returns the revised theory and the culprits, in order of rank. If there is no such
// theory the error is a [*DeadEnd]. With any error it returns t.
func (t Theory) ReviseBy(ctx context.Context, revision Revision) (Theory, []term.Term, error) {
	r := reviser{Revision: revision, ctx: ctx}
	if r.FirstBroken == nil {
		r.FirstBroken = func(ctx context.Context, t Theory) (int, error) { return t.Any(ctx, r.Constraints...) }
	}
	if err := r.search(branch{base: t}); err != nil {
		return t, nil, err
	} else if !r.solved {
		return t, nil, r.deadEnd
	}
	culprits := r.clauses(r.best)
	revised, err := t.Delete(culprits...)
	return revised, culprits, err
}

// A reviser is the state of one call of [Theory.ReviseBy].
type reviser struct {
	Revision
	ctx      context.Context
	suspects term.Index
	ranks    []int64 // the rank of each suspect

	solved  bool
	best    []suspect
	deadEnd *DeadEnd // the first dead end that was met
}

// A suspect is a candidate that had a part in a contradiction, by its number in the order met.
type suspect int

// A branch is the part of the search in which some suspects are gone and some stay.
type branch struct {
	base       Theory // the theory without the suspects that are gone
	gone, stay []suspect
	nogoods    [][]suspect
}

func (r *reviser) compare(a, b suspect) int {
	if order := cmp.Compare(r.ranks[a], r.ranks[b]); order != 0 {
		return order
	}
	return term.Compare(r.suspects.Terms()[a], r.suspects.Terms()[b])
}

func (r *reviser) sorted(lists ...[]suspect) []suspect {
	return slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(lists...)), r.compare))
}

func (r *reviser) clauses(suspects []suspect) (clauses []term.Term) {
	for _, s := range suspects {
		clauses = append(clauses, r.suspects.Terms()[s])
	}
	return clauses
}

// search looks in a branch for better culprits than the best so far.
func (r *reviser) search(b branch) error {
	for {
		hit, err := r.hittingSet(b)
		if errors.Is(err, atms.ErrEmptyNogood) {
			return nil
		} else if err != nil {
			return err
		}
		culprits := r.sorted(b.gone, hit) // nothing in this branch is better
		if r.solved && cmp.Or(len(culprits)-len(r.best), slices.CompareFunc(culprits, r.best, r.compare)) >= 0 {
			return nil
		}
		nogoods, blamed, err := r.try(b.base, hit)
		switch {
		case err != nil:
			return err
		case len(nogoods) > 0:
			b.nogoods = slices.Concat(b.nogoods, nogoods)
		case len(blamed) > 0:
			return r.split(b, slices.MinFunc(blamed, r.compare))
		default:
			r.solved, r.best = true, culprits
			return nil
		}
	}
}

func (r *reviser) split(b branch, s suspect) error {
	with, without := b, b
	with.stay = append(slices.Clip(b.stay), s)
	if err := r.search(with); err != nil {
		return err
	}
	without.gone = append(slices.Clip(b.gone), s)
	without.base, _ = b.base.Delete(r.suspects.Terms()[s])
	without.nogoods = slices.DeleteFunc(slices.Clone(b.nogoods), func(nogood []suspect) bool { return slices.Contains(nogood, s) })
	return r.search(without)
}

// hittingSet returns the best suspects that hit a branch's nogoods.
func (r *reviser) hittingSet(b branch) (hit []suspect, err error) {
	members := r.sorted(b.nogoods...) // assumptions are numbered by rank
	nogoods := make([]atms.Environment, len(b.nogoods))
	for i, nogood := range b.nogoods {
		for _, s := range nogood {
			if !slices.Contains(b.stay, s) {
				number, _ := slices.BinarySearchFunc(members, s, r.compare)
				nogoods[i] = append(nogoods[i], atms.Assumption(number))
			}
		}
	}
	chosen, err := atms.MinimumHittingSet(r.ctx, func(atms.Environment) (missed []atms.Environment, _ error) {
		missed, nogoods = nogoods, nil
		return missed, nil
	})
	if errors.Is(err, atms.ErrTooLarge) {
		err = fmt.Errorf("%w: %w", ErrLimit, err)
	}
	for _, number := range chosen {
		hit = append(hit, members[number])
	}
	return hit, err
}

// try retracts some suspects and traces the first constraint that is broken then. Each
// breach gives a nogood of the base, or else blames suspects whose absence may have caused it.
func (r *reviser) try(base Theory, retracted []suspect) (nogoods [][]suspect, blamed []suspect, err error) {
	trial, _ := base.Delete(r.clauses(retracted)...)
	constraint, proofs, err := r.breaches(trial)
	for _, proof := range proofs {
		nogood, err := r.trace(base, proof)
		if err != nil {
			return nil, nil, err
		}
		if i := slices.IndexFunc(nogood, func(s suspect) bool { return slices.Contains(retracted, s) }); i >= 0 {
			blamed = append(blamed, nogood[i])
			continue
		}
		nogoods = append(nogoods, nogood)
		if len(nogood) == 0 && r.deadEnd == nil {
			r.deadEnd = &DeadEnd{trial, proof.Goal, constraint}
		}
	}
	return nogoods, blamed, err
}

// breaches returns the number of the first constraint that is broken, and some proofs of that.
func (r *reviser) breaches(t Theory) (int, []*Proof, error) {
	i, err := r.FirstBroken(r.ctx, t)
	if i < 0 || err != nil {
		return 0, nil, err
	}
	proofs, err := t.someProofs(r.ctx, r.Constraints[i])
	return i, sortedProofs(proofs), err
}

// trace returns the candidates that a proof uses, and those that its negations and opaque steps read in the base.
func (r *reviser) trace(base Theory, proof *Proof) (found []suspect, err error) {
	for _, step := range postorder(proof) {
		var clauses []term.Term
		switch {
		case step.Clause != nil:
			clauses = []term.Term{step.Clause}
		case step.Reason == prover.Absent || step.Reason == prover.Computed:
			clauses, err = base.context.Reads(r.ctx, step.Goal)
			if err != nil {
				return nil, err
			}
		}
		for _, clause := range clauses {
			if rank, candidate := r.Rank(clause); candidate && base.Has(clause) {
				number := r.suspects.Intern(clause)
				if int(number) == len(r.ranks) {
					r.ranks = append(r.ranks, rank)
				}
				found = append(found, suspect(number))
			}
		}
	}
	return found, nil
}
