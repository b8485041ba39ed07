package prover

import (
	"math/bits"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file indexes the clauses in focus by call pattern, and so leads from a
// clause that comes or goes to just the nodes that it may concern.
//
// The calls of a predicate fall into a few binding patterns, by which arguments they bind. Each binding
// pattern that has been called sorts the clauses into buckets by the values of those arguments. Two keys may
// share a bucket, so a clause in a call's bucket must still be unified with it.

type predicate struct {
	name     term.Indicator
	hash     uint64
	patterns []*bindingPattern // the first binds nothing, so its one bucket has every clause
	all      *bucket
	builtin  bool // the machine defines it, unless the theory does
	fluent   bool // the tree is a closure's, and the predicate's clauses may come and go
	kept     bool // the sweep under way has marked it

	// A goal made of control constructs has a predicate without a name: see template.go.
	template term.Term
	rule     *rule
}

// fromLibrary reports whether the machine defines the predicate, and the theory in focus does not.
func (p *predicate) fromLibrary() bool { return p.builtin && p.all.count == 0 }

// hasCut reports whether any of the predicate's clauses in focus is procedural.
func (p *predicate) hasCut() bool { return p.all.procedural > 0 }

// apply returns the goal that calls the predicate with some arguments.
func (p *predicate) apply(args []term.Term) term.Term {
	if p.template != nil {
		return instantiate(p.template, args)
	}
	return term.New(p.name.Name, args...)
}

type bindingPattern struct {
	mask    mask
	buckets hashSet[*bucket]
	// unindexed has the clauses with a variable where the binding pattern has a value. They belong in
	// every bucket, but are put only in the watched ones, which some call reads.
	unindexed deltaLog
	watched   []*bucket
}

type bucket struct {
	deltaLog
	rules, procedural int32 // how many of its clauses are not ground facts, and how many are procedural
	watched           bool
	kept              bool // the sweep under way has marked it
	key               uint64
	predicate         *predicate
	ordered           *[]*sld.Clause // the clauses in the order in which the machine runs them, or nil after a change
}

// needsMachine reports whether the calls that read the bucket are opaque steps.
func (b *bucket) needsMachine() bool {
	return b.procedural > 0 || b.predicate.fromLibrary()
}

// onlyFacts reports whether the bucket's clauses are all the answers of its calls, so that those need no table.
func (b *bucket) onlyFacts() bool { return b.rules == 0 && !b.needsMachine() }

// A mask has a byte for each of the first eight arguments. Its low bit says that
// the argument is ground, and the other seven say so of that argument's own arguments.
type mask uint64

const maskWidth = 8

// exact reports whether the mask's keys are the very values that it picks, and not a hash of them.
func (m mask) exact() bool { return m&^0x0101010101010101 == 0 && bits.OnesCount64(uint64(m)) <= 2 }

func (d *dictionary) maskOf(args []value) (m mask) {
	for i, arg := range args[:min(len(args), maskWidth)] {
		if arg.ground() {
			m |= 1 << (i * maskWidth)
		} else if arg.number() != 0 {
			for j, inner := range innerArgs(d.term(arg)) {
				if term.IsGround(inner) {
					m |= 2 << (i*maskWidth + j)
				}
			}
		}
	}
	return m
}

func innerArgs(t term.Term) []term.Term {
	_, args, _ := term.Callable(t)
	return args[:min(len(args), maskWidth-1)]
}

// key combines the parts of the arguments that a mask picks. It reports false if one is not ground.
func (d *dictionary) key(m mask, args []value) (key uint64, ok bool) {
	exact := m.exact()
	for i := 0; m != 0; i, m = i+1, m>>maskWidth {
		switch picks, arg := uint8(m), args[i]; {
		case picks == 0:
		case !arg.ground() && (picks == 1 || arg.number() == 0):
			return 0, false
		case exact:
			key = key<<32 | uint64(arg)
		case picks == 1:
			key = term.Mix(key, term.Hash(d.term(arg)))
		default:
			key = term.Mix(key, term.HashTop(d.term(arg)))
			for j, inner := range innerArgs(d.term(arg)) {
				if picks&(2<<j) == 0 {
					continue
				}
				if !term.IsGround(inner) {
					return 0, false
				}
				key = term.Mix(key, term.Hash(inner))
			}
		}
	}
	return key, true
}

// fitsExactly reports whether every ground fact in the bucket of a call matches it.
func (d *dictionary) fitsExactly(args []value) bool {
	return len(args) <= maskWidth && isSimple(args) && d.maskOf(args).exact()
}

func (tr *tree) predicate(name term.Indicator) *predicate {
	p := tr.predicates[name]
	if p == nil {
		p = &predicate{name: name, hash: term.Hash(name.Name), patterns: []*bindingPattern{{}}, fluent: tr.fluents[name]}
		p.builtin = name != constraints && !tr.Declared[name] && (sld.Builtin(name) || tr.Host != nil && tr.Host(name) != nil)
		p.all = tr.bucket(p, p.patterns[0], 0)
		tr.predicates[name] = p
	}
	return p
}

func (tr *tree) bucket(p *predicate, s *bindingPattern, key uint64) *bucket {
	hash := term.Mix(0, key)
	b := s.buckets.find(hash, func(b *bucket) bool { return b.key == key })
	if b == nil {
		b = &bucket{predicate: p, key: key}
		s.buckets.add(hash, b)
		tr.grown += bucketSize
	}
	return b
}

// watch returns the bucket of the clauses that may match a call.
func (tr *tree) watch(p *predicate, args []value) *bucket {
	s := tr.bindingPattern(p, tr.maskOf(args))
	key, _ := tr.key(s.mask, args)
	b := tr.bucket(p, s, key)
	if !b.watched {
		b.watched = true
		s.watched = append(s.watched, b)
		for premise := range tr.members(&s.unindexed) {
			tr.updateBucket(b, premise)
		}
	}
	return b
}

func (tr *tree) bindingPattern(p *predicate, m mask) *bindingPattern {
	for _, s := range p.patterns {
		if s.mask == m {
			return s
		}
	}
	s := &bindingPattern{mask: m}
	p.patterns = append(p.patterns, s)
	for premise := range tr.members(&p.all.deltaLog) {
		tr.updateBuckets(p, s, premise)
	}
	return s
}

// updateBuckets tells the buckets of a binding pattern that a clause has come or gone.
func (tr *tree) updateBuckets(p *predicate, s *bindingPattern, premise *node) {
	if key, ok := tr.key(s.mask, tr.tupleOf(premise)); ok {
		tr.updateBucket(tr.bucket(p, s, key), premise)
		return
	}
	s.unindexed.record(premise)
	if s.unindexed.overgrown(2) {
		tr.trim(&s.unindexed)
	}
	for _, b := range s.watched {
		tr.updateBucket(b, premise)
	}
}

func (tr *tree) updateBucket(b *bucket, premise *node) {
	b.record(premise)
	tr.countRule(b, premise)
	b.ordered = nil
	if b.overgrown(3) {
		tr.trim(&b.deltaLog)
	}
	tr.wake(&b.deltaLog)
}

// countRule counts a clause that has come into a bucket or gone from it.
func (tr *tree) countRule(b *bucket, premise *node) {
	if premise.clause.groundFact {
		return
	}
	change := int32(1)
	if !premise.in {
		change = -1
	}
	b.rules += change
	if tr.rules[premise.clause].procedural {
		b.procedural += change
	}
}

// moveFocus makes a context the one for which the tree is marked. Only the
// difference from the last one matters, not the changes that led there.
func (tr *tree) moveFocus(c *Context) {
	if c == tr.focus {
		return
	}
	var few [2][4]*clause
	gone, come := tr.focus.diff(c, few[0][:0], few[1][:0])
	tr.focus = c
	tr.moves++
	tr.switchedOff += int64(len(gone))
	for _, clause := range gone {
		tr.assume(clause, false)
	}
	for _, clause := range come {
		tr.assume(clause, true)
	}
}

func (tr *tree) assume(c *clause, in bool) {
	p, premise := tr.predicate(term.PredicateOf(c.term)), tr.premise(c)
	premise.in = in
	wasDefined := p.all.count > 0
	for _, s := range p.patterns {
		tr.updateBuckets(p, s, premise)
	}
	if p.builtin && wasDefined != (p.all.count > 0) { // every call passes from the library's definition to the theory's, or back
		for _, s := range p.patterns {
			for _, b := range s.watched {
				b.epoch += 2 // no cursor can resume after two epochs, so the readers start afresh
				tr.wake(&b.deltaLog)
			}
		}
	}
}

// premise returns the node of a clause. It goes by the term, since the family may have reclaimed the clause meanwhile.
func (tr *tree) premise(c *clause) *node {
	hash := term.Hash(c.term)
	id := tr.premises.find(hash, func(id nodeID) bool {
		known := tr.node(id).clause
		return known == c || term.Equal(known.term, c.term)
	})
	if id != noNode {
		return tr.node(id)
	}
	head, body := term.HeadAndBody(c.term)
	_, args, _ := term.Callable(head)
	tr.result = tr.tuple(tr.result[:0], args)
	premise := tr.newNode(nil, tr.result)
	premise.clause = c
	tr.premises.add(hash, premise.id)
	if !c.groundFact {
		tr.rules[c] = tr.compile(head, tr.tupleOf(premise), body, c.place().pos)
	}
	return premise
}
