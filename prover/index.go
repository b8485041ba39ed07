package prover

import (
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file indexes the clauses in focus by call pattern, and so leads from a
// clause that comes or goes to just the nodes that it may concern.
//
// The calls of a predicate fall into a few shapes, by which arguments they bind.
// Each shape that has been called sorts the clauses into buckets by the values of
// those arguments. Two keys may share a bucket: unification has the last word.

type predicate struct {
	shapes  []*shape // the first binds nothing, so its one bucket has every clause
	all     *bucket
	general int  // how many clauses have a variable in their head
	builtin bool // the machine defines it, unless the theory does
}

type shape struct {
	mask    mask
	buckets hashSet[*bucket]
	// loose has the clauses with a variable where the shape has a value. They belong
	// in every bucket, but are put only in the watched ones, which some call reads.
	loose   feed
	watched []*bucket
}

type bucket struct {
	feed
	predicate *predicate
	cuts      int32 // how many of its clauses are procedural
	watched   bool
	kept      bool          // during a sweep
	ordered   []*sld.Clause // for the machine; nil after a change
}

// A mask has a byte for each of the first eight arguments. Its low bit says that
// the argument is ground, and the other seven say so of that argument's own arguments.
type mask uint64

const maskWidth = 8

func maskOf(args []term.Term) (m mask) {
	for i, arg := range args[:min(len(args), maskWidth)] {
		if term.IsGround(arg) {
			m |= 1 << (i * maskWidth)
		} else if c, ok := arg.(*term.Compound); ok {
			for j, inner := range c.Args()[:min(len(c.Args()), maskWidth-1)] {
				if term.IsGround(inner) {
					m |= 2 << (i*maskWidth + j)
				}
			}
		}
	}
	return m
}

// key hashes the parts of the arguments that the mask picks. It reports false if one is not ground.
func (m mask) key(args []term.Term) (key uint64, ok bool) {
	for i := 0; m != 0; i, m = i+1, m>>maskWidth {
		picks, arg := uint8(m), args[i]
		c, compound := arg.(*term.Compound)
		switch {
		case picks == 0:
		case picks == 1 || !compound:
			if !term.IsGround(arg) {
				return 0, false
			}
			key = term.Mix(key, term.Hash(arg))
		default:
			key = term.Mix(key, term.Hash(c.Name()))
			for j, inner := range c.Args()[:min(len(c.Args()), maskWidth-1)] {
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

func (tr *tree) predicate(name term.Indicator) *predicate {
	p := tr.predicates[name]
	if p == nil {
		p = &predicate{shapes: []*shape{{}}}
		p.builtin = name != constraints && !tr.Declared[name] && (sld.Builtin(name) || tr.Host != nil && tr.Host(name) != nil)
		p.all = tr.bucket(p, p.shapes[0], 0)
		tr.predicates[name] = p
	}
	return p
}

func (tr *tree) bucket(p *predicate, s *shape, key uint64) *bucket {
	b := s.buckets.find(key, func(*bucket) bool { return true })
	if b == nil {
		b = &bucket{predicate: p}
		s.buckets.add(key, b)
		tr.size += bucketSize
	}
	return b
}

// watch returns the bucket of the clauses that may match a call.
func (tr *tree) watch(p *predicate, args []term.Term) *bucket {
	s := tr.shape(p, maskOf(args))
	key, _ := s.mask.key(args)
	b := tr.bucket(p, s, key)
	if !b.watched {
		b.watched = true
		s.watched = append(s.watched, b)
		for _, premise := range s.loose.trim() {
			tr.file(b, premise)
		}
	}
	return b
}

func (tr *tree) shape(p *predicate, m mask) *shape {
	for _, s := range p.shapes {
		if s.mask == m {
			return s
		}
	}
	s := &shape{mask: m}
	p.shapes = append(p.shapes, s)
	for _, premise := range p.all.trim() {
		tr.sort(p, s, premise)
	}
	return s
}

// sort tells the buckets of a shape that a clause has come or gone.
func (tr *tree) sort(p *predicate, s *shape, premise *node) {
	if key, ok := s.key(premise); ok {
		tr.file(tr.bucket(p, s, key), premise)
		return
	}
	if s.loose.record(premise); s.loose.overgrown(2) {
		s.loose.trim()
	}
	for _, b := range s.watched {
		tr.file(b, premise)
	}
}

func (s *shape) key(premise *node) (uint64, bool) {
	_, args, _ := term.Callable(premise.term)
	return s.mask.key(args)
}

func (tr *tree) file(b *bucket, premise *node) {
	b.record(premise)
	b.ordered = nil
	if isProcedural(premise) {
		b.cuts += sign(premise.in)
	}
	if b.overgrown(8) {
		b.trim()
	}
	tr.wake(&b.feed)
}

func isProcedural(premise *node) bool {
	return premise.term != premise.clause.term && premise.clause.forTree().procedural
}

func sign(positive bool) int32 {
	if positive {
		return 1
	}
	return -1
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
	for _, clause := range gone {
		tr.assume(clause, false)
	}
	for _, clause := range come {
		tr.assume(clause, true)
	}
}

func (tr *tree) assume(c *clause, in bool) {
	hash := term.Hash(c.term)
	premise := tr.premises.find(hash, func(n *node) bool { return n.clause == c || term.Equal(n.clause.term, c.term) })
	if premise == nil {
		premise = &node{term: c.head(), clause: c, serial: tr.tick()}
		tr.premises.add(hash, premise)
		tr.size += premiseSize
	}
	premise.in = in
	name, _, _ := term.Callable(premise.term)
	p := tr.predicate(name)
	wasDefined := p.all.count > 0
	if !term.IsGround(premise.term) {
		p.general += int(sign(in))
	}
	for _, s := range p.shapes {
		tr.sort(p, s, premise)
	}
	if p.builtin && wasDefined != (p.all.count > 0) { // every call changes hands
		for _, s := range p.shapes {
			for _, b := range s.watched {
				b.epoch += 2 // so that its readers start afresh
				tr.wake(&b.feed)
			}
		}
	}
}

// needsMachine reports whether the calls that read the bucket are opaque steps.
func (b *bucket) needsMachine() bool {
	return b.cuts > 0 || b.predicate.builtin && b.predicate.all.count == 0
}
