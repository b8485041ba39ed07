package step

// This file makes the reactions and the constraints cost what has changed since the last state, and not
// the number of their answers. A watchlist tells which goals may have other answers, and only those are asked.
//
// Reactions are kept by counting. For each clause, a demand counts the answers that add it and those that delete it.
// After a round the state meets every demand, so the next need only look at the clauses whose counts have
// changed since, and at those that have come or gone. The second kind brings back an effect that an update has undone.

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// fewConstraints is the most constraints that are quicker to ask one by one than to follow.
const fewConstraints = 12

// A memory is what an incremental stepper keeps from one state to the next.
type memory struct {
	mu          sync.Mutex
	family      meta.Theory // the empty theory of the family that it serves, once it has met one
	constraints *meta.Watchlist
	reactor     reactor
}

// Incremental returns a stepper with the same results, for states that each differ little from the one before and are asked in one lane.
func (s *Stepper) Incremental() *Stepper {
	if s.memory != nil || len(s.reactions) == 0 && len(s.Forbidden) <= fewConstraints {
		return s
	}
	incremental := *s
	incremental.memory = new(memory)
	return &incremental
}

// recall returns the stepper's memory, which the caller must unlock. It returns nil if there is none, or if it is in use or for another family.
func (s *Stepper) recall(state meta.Theory) *memory {
	m := s.memory
	if m == nil || !m.mu.TryLock() {
		return nil
	}
	if m.family == (meta.Theory{}) {
		m.family, m.constraints, m.reactor = state.Empty(), state.NewWatchlist(), newReactor(s.reactions, state)
		for i, goal := range s.Forbidden {
			m.constraints.Add(i, goal)
		}
	}
	if m.family != state.Empty() {
		m.mu.Unlock()
		return nil
	}
	return m
}

// anyForbidden is [meta.Theory.Any] for the goals of the constraints.
func (s *Stepper) anyForbidden(ctx context.Context, state meta.Theory) (int, error) {
	if len(s.Forbidden) > fewConstraints {
		if m := s.recall(state); m != nil {
			defer m.mu.Unlock()
			return m.anyForbidden(ctx, state, s.Forbidden)
		}
	}
	return state.Any(ctx, s.Forbidden...)
}

// anyForbidden asks only the constraints that are due. One that is broken stays due, and is never asked for all its answers, which may have no end.
func (m *memory) anyForbidden(ctx context.Context, state meta.Theory, goals []term.Term) (int, error) {
	due, err := m.constraints.Due(ctx, state)
	if err != nil {
		return 0, err
	}
	for _, i := range due {
		if found, err := state.Any(ctx, goals[i]); found >= 0 || err != nil {
			return i, err
		}
		if _, err := m.constraints.Ask(ctx, state, i); err != nil {
			return i, err
		}
	}
	return -1, nil
}

// A reactor has the demands of the answers that the reactions last had.
type reactor struct {
	reactions []followed
	list      *meta.Watchlist
	demands   map[uint64][]*demand // by the hash of the clause
	// The state that the last round led to meets all the demands but those that are pending.
	settled meta.Theory
	pending []*demand
}

// A followed is a reaction, with the variables of its condition numbered as the rows of its answers have them.
type followed struct {
	*Action
	effect  Effect
	answers meta.Answers
}

// A demand counts the answers of reactions that add a clause, and those that delete it.
type demand struct {
	clause        term.Term
	adds, deletes int
	pending       bool
}

func newReactor(reactions []schema, state meta.Theory) reactor {
	r := reactor{list: state.NewWatchlist(), demands: map[uint64][]*demand{}, settled: state}
	for i, a := range reactions {
		var numbering term.Numbering
		renumber := func(terms ...term.Term) (numbered []term.Term) {
			for _, t := range terms {
				numbered = append(numbered, term.Substitute(t, numbering.Slot))
			}
			return numbered
		}
		when := renumber(cmp.Or(a.whens[0], term.Term(term.True)))[0]
		effect := Effect{When: when, Delete: renumber(a.Effects[0].Delete...), Add: renumber(a.Effects[0].Add...)}
		r.reactions = append(r.reactions, followed{Action: a.Action, effect: effect})
		r.list.Add(i, when)
	}
	return r
}

// round returns the state after one round of reactions. After an error the reactor is still fit for use.
func (r *reactor) round(ctx context.Context, state meta.Theory) (meta.Theory, error) {
	due, err := r.list.Due(ctx, state)
	if err != nil {
		return state, err
	}
	for _, i := range due {
		if err := r.update(ctx, state, i); err != nil {
			r.list.Add(i, r.reactions[i].effect.When) // so that it is due again
			return state, err
		}
	}
	gone, come := r.settled.Diff(state)
	for _, clause := range append(gone, come...) {
		r.count(clause, 0, 0)
	}
	var c Change
	for _, d := range r.pending {
		if d.adds > 0 {
			c.Add = append(c.Add, d.clause)
		} else if d.deletes > 0 {
			c.Delete = append(c.Delete, d.clause)
		}
	}
	next := state
	if len(c.Add)+len(c.Delete) > 0 {
		next, err = state.Replace(c.Delete, c.Add)
	}
	if err == nil {
		r.settle(next)
	}
	return next, err
}

// update counts the effects of the answers that a reaction has lost and gained. With an error it counts none.
func (r *reactor) update(ctx context.Context, state meta.Theory, reaction int) error {
	f := &r.reactions[reaction]
	answers, err := r.list.Ask(ctx, state, reaction)
	if err := cmp.Or(err, answers.Decided()); err != nil {
		return err
	}
	var lost, gained Change
	gone, come := answers.Since(f.answers)
	if err := cmp.Or(f.include(&lost, gone), f.include(&gained, come)); err != nil {
		return err
	}
	f.answers = answers
	r.countAll(gained, +1)
	r.countAll(lost, -1)
	return nil
}

// include adds the effects of some answers to a change.
func (f *followed) include(c *Change, answers meta.Rows) error {
	for i := range answers.Len() {
		b := binding(slices.Clone(answers.Row(i)))
		for slot, value := range b {
			if !term.IsGround(value) {
				b[slot] = nil
			}
		}
		if err := c.include(f.Action, &f.effect, b); err != nil {
			return err
		}
	}
	return nil
}

func (r *reactor) countAll(c Change, by int) {
	for _, clause := range c.Add {
		r.count(clause, by, 0)
	}
	for _, clause := range c.Delete {
		r.count(clause, 0, by)
	}
}

// count changes the counts of a clause's demand, and makes that pending.
func (r *reactor) count(clause term.Term, adds, deletes int) {
	if head, body := term.HeadAndBody(clause); body == term.Term(term.True) && !term.IsRule(head) {
		clause = head // as a theory has it
	}
	hash := term.Hash(clause)
	i := slices.IndexFunc(r.demands[hash], func(d *demand) bool { return term.Equal(d.clause, clause) })
	if i < 0 {
		if adds+deletes == 0 {
			return
		}
		i, r.demands[hash] = len(r.demands[hash]), append(r.demands[hash], &demand{clause: clause})
	}
	d := r.demands[hash][i]
	d.adds, d.deletes = d.adds+adds, d.deletes+deletes
	if !d.pending {
		d.pending, r.pending = true, append(r.pending, d)
	}
}

// settle notes a state that meets every demand, and forgets the demands that no answer makes any more.
func (r *reactor) settle(state meta.Theory) {
	for _, d := range r.pending {
		d.pending = false
		if d.adds+d.deletes > 0 {
			continue
		}
		hash := term.Hash(d.clause)
		r.demands[hash] = slices.DeleteFunc(r.demands[hash], func(other *demand) bool { return other == d })
		if len(r.demands[hash]) == 0 {
			delete(r.demands, hash)
		}
	}
	r.settled, r.pending = state, nil
}
