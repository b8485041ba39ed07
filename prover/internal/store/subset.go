package store

import (
	"encoding/binary"
	"slices"

	iradix "github.com/hashicorp/go-immutable-radix/v2"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/term"
)

// A Subset is some of a store's clauses. The zero Subset is empty.
//
// Facts change with every move, and are only bits. Rules are read by every goal and seldom change, so a
// subset also has its own in a radix tree, by predicate, which it shares with the subsets made from it.
type Subset struct {
	set         atms.Set
	rules       *iradix.Tree[*Clause] // the clauses that are not ground facts, or nil if there have been none
	fingerprint uint64
}

// Set returns the subset's rows.
func (sub Subset) Set() atms.Set { return sub.set }

// Fingerprint is the sum of the clauses' hashes.
func (sub Subset) Fingerprint() uint64 { return sub.fingerprint }

// SharesRules reports whether no rule was changed on the way from one subset to the other.
func (sub Subset) SharesRules(other Subset) bool { return sub.rules == other.rules }

// Rules returns the clauses that are not ground facts, in the order of [Compare].
func (sub Subset) Rules() []*Clause { return sub.rulesUnder(nil) }

// RulesOf is [Subset.Rules] for one predicate.
func (sub Subset) RulesOf(pred term.Indicator) []*Clause { return sub.rulesUnder(rulePrefix(pred)) }

func (sub Subset) rulesUnder(prefix []byte) (rules []*Clause) {
	if sub.rules != nil {
		sub.rules.Root().WalkPrefix(prefix, func(_ []byte, c *Clause) bool {
			rules = append(rules, c)
			return false
		})
	}
	slices.SortFunc(rules, Compare)
	return rules
}

// rulePrefix starts the key of each rule of a predicate. The rule's row ends it.
func rulePrefix(pred term.Indicator) []byte {
	name := pred.Name.String()
	key := binary.AppendUvarint(make([]byte, 0, len(name)+8), uint64(len(name)))
	return binary.AppendUvarint(append(key, name...), uint64(pred.Arity))
}

// Has reports whether a subset has a clause, up to renaming.
func (s *Store) Has(sub Subset, clause term.Term) bool {
	number, ok := s.find(canonical(clause))
	return ok && sub.set.Has(number)
}

// Replace returns a subset without the clauses of gone and with those of come.
func (s *Store) Replace(sub Subset, gone, come []term.Term) (Subset, error) {
	change := sub.edit()
	for _, t := range gone {
		t = canonical(t)
		if number, ok := s.find(t); ok {
			change.put(s, number, t, false)
		} else if err := check(t); err != nil {
			return sub, err
		}
	}
	for _, t := range come {
		t = canonical(t)
		number, ok := s.find(t)
		if !ok {
			var err error
			number, err = s.add(t)
			if err != nil {
				return sub, err
			}
			s.rows[number].clause = s.newClause(number, t)
		}
		change.put(s, number, t, true)
	}
	return change.subset(), nil
}

// An edit is a subset in the making.
type edit struct {
	Subset
	draft atms.Draft
	txn   *iradix.Txn[*Clause] // it is nil until a rule changes
}

func (sub Subset) edit() edit { return edit{Subset: sub, draft: sub.set.Edit()} }

func (e *edit) put(s *Store, number atms.Assumption, t term.Term, present bool) {
	if !e.draft.Put(number, present) {
		return
	}
	if present {
		e.fingerprint += term.Hash(t)
	} else {
		e.fingerprint -= term.Hash(t)
	}
	if row := &s.rows[number]; row.clause != nil && !row.clause.GroundFact {
		e.putRule(binary.BigEndian.AppendUint32(rulePrefix(row.relation.name), uint32(number)), row.clause, present)
	}
}

func (e *edit) putRule(key []byte, rule *Clause, present bool) {
	if e.rules == nil {
		e.rules = iradix.New[*Clause]()
	}
	if e.txn == nil {
		e.txn = e.rules.Txn()
	}
	if present {
		e.txn.Insert(key, rule)
	} else {
		e.txn.Delete(key)
	}
}

func (e *edit) subset() Subset {
	e.set = e.draft.Set()
	if e.txn != nil {
		e.rules = e.txn.CommitOnly()
	}
	return e.Subset
}

// keptOfDiff is how many of the terms that it makes for a difference the store keeps. To list a large file does not make it larger.
const keptOfDiff = 1 << 12

// Diff appends to gone and come, in the order of [Compare], the clauses that go and come on
// the way from one subset to another. If wanted is not nil, it picks the predicates that matter.
func (s *Store) Diff(from, to Subset, wanted func(term.Indicator) bool, gone, come []*Clause) (_, _ []*Clause) {
	var last *relation
	skip := false
	for number, comes := range from.set.Diff(to.set) {
		if r := s.rows[number].relation; r != last {
			last, skip = r, wanted != nil && !wanted(r.name)
		}
		if skip {
			continue
		}
		c := s.peek(number)
		if len(gone)+len(come) < keptOfDiff {
			s.rows[number].clause = c
		}
		if comes {
			come = append(come, c)
		} else {
			gone = append(gone, c)
		}
	}
	slices.SortFunc(gone, Compare)
	slices.SortFunc(come, Compare)
	return gone, come
}

// Within reports whether two subsets differ in at most so many clauses, at a cost that does not depend on how many more.
func (sub Subset) Within(distance int, other Subset) bool {
	for range sub.set.Diff(other.set) {
		distance--
		if distance < 0 {
			return false
		}
	}
	return true
}
