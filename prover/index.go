package prover

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file leads from a clause that comes or goes to just the nodes that it may concern.
//
// The calls of a predicate fall into a few binding patterns, by which arguments they bind. A call reads a bucket: the
// clauses in focus that agree with it on those arguments, or have a variable there. A bucket is filled from the family's
// store when it is first read, and from then on follows the focus. A clause that no call may match has no node at all.

// A clauseIndex is the clauses in focus, as far as a tree has read them, and its rules in compiled form.
type clauseIndex struct {
	*family
	graph
	focus *Context
	// fluents is nil except in the tree of a Closure.
	fluents map[term.Indicator]bool

	predicates map[term.Indicator]*predicate
	templates  hashset.Set[*predicate]
	premises   hashset.Set[nodeID] // the node of each clause that has been in a bucket
	rules      map[*store.Clause]*rule
	call       []term.Term // the arguments of the call whose bucket is being looked for
}

func newClauseIndex(f *family) clauseIndex {
	return clauseIndex{
		family:     f,
		graph:      graph{dictionary: newDictionary(), sizeEstimate: sizeEstimate{nextSweep: min(f.Budget, sweepFloor)}},
		focus:      f.empty,
		predicates: map[term.Indicator]*predicate{},
		rules:      map[*store.Clause]*rule{},
	}
}

// A predicate is what a tree knows of the clauses with one name and arity.
type predicate struct {
	name    term.Indicator
	hash    uint64
	builtin bool // the machine defines it, unless the theory does
	fluent  bool // the tree is a closure's, and the predicate's clauses may come and go
	kept    bool // the sweep under way has marked it

	// These follow the focus, once the predicate has been called. Until then rules is nil.
	clauses  int
	rules    *bucket // it has the clauses that are not ground facts
	patterns []*bindingPattern
	changes  int // how often a rule has come or gone

	// These are for direct proofs of its goals.
	attempts  backoff
	goalSteps []*modedStep

	// A goal made of control constructs has a predicate without a name: see template.go.
	template term.Term
	rule     *rule
}

// fromLibrary reports whether the machine defines the predicate, and the theory in focus does not.
func (p *predicate) fromLibrary() bool { return p.builtin && p.clauses == 0 }

// hasCut reports whether any of the predicate's clauses in focus is procedural.
func (p *predicate) hasCut() bool { return p.rules.procedural > 0 }

// apply returns the goal that calls the predicate with some arguments.
func (p *predicate) apply(args []term.Term) term.Term {
	if p.template != nil {
		return instantiate(p.template, args)
	}
	return term.New(p.name.Name, args...)
}

type bindingPattern struct {
	mask    store.Mask
	exact   bool // a key is the very values that the mask picks, and not a hash of them
	buckets hashset.Set[*bucket]
}

type bucket struct {
	deltaLog
	rules, procedural int32 // how many of its clauses are not ground facts, and how many are procedural
	kept              bool  // the sweep under way has marked it
	key               uint64
	call              []term.Term // the arguments of a call that reads it, if its key is not exact
	predicate         *predicate
	ordered           *[]*sld.Clause // the clauses in the order in which the machine runs them, or nil after a change
}

// needsMachine reports whether the calls that read the bucket are opaque steps.
func (b *bucket) needsMachine() bool { return b.procedural > 0 || b.predicate.fromLibrary() }

// onlyFacts reports whether the bucket's clauses are all the answers of its calls, so that those need no table.
func (b *bucket) onlyFacts() bool { return b.rules == 0 && !b.needsMachine() }

// isExact reports whether the values that a mask picks fit in a key.
func isExact(m store.Mask) bool { return 0 <= m.Wholes() && m.Wholes() <= 2 }

func (x *clauseIndex) maskOf(args []value) (m store.Mask) {
	for i, arg := range args[:min(len(args), store.MaskWidth)] {
		if arg.ground() {
			m |= store.Whole(i)
		} else if arg.number() != 0 {
			return store.MaskOf(x.termsOf(x.call[:0], args))
		}
	}
	return m
}

// fitsExactly reports whether every ground fact in the bucket of a call matches it.
func fitsExactly(args []value) bool {
	return len(args) <= store.MaskWidth && isSimple(args)
}

// findBucket returns the bucket of a binding pattern for some arguments, if there is one, and
// their key. It reports false if they have no key, because a part that the pattern picks is not ground.
func (x *clauseIndex) findBucket(s *bindingPattern, args []value) (b *bucket, key uint64, ok bool) {
	if !s.exact {
		x.call = x.termsOf(x.call[:0], args)
		key, ok = s.mask.Key(x.call)
		return s.buckets.Find(term.Mix(0, key), func(b *bucket) bool { return ok && s.mask.Agree(b.call, x.call) }), key, ok
	}
	for m := uint64(s.mask); m != 0; m &= m - 1 {
		arg := args[bits.TrailingZeros64(m)/store.MaskWidth]
		if !arg.ground() {
			return nil, 0, false
		}
		key = key<<32 | uint64(arg)
	}
	return s.buckets.Find(term.Mix(0, key), func(b *bucket) bool { return b.key == key }), key, true
}

// predicate returns a predicate that follows the focus.
func (x *clauseIndex) predicate(name term.Indicator) *predicate { return x.load(x.mention(name)) }

// mention returns a predicate that may never be called.
func (x *clauseIndex) mention(name term.Indicator) *predicate {
	p := x.predicates[name]
	if p == nil {
		p = &predicate{name: name, hash: term.Hash(name.Name), fluent: x.fluents[name]}
		p.builtin = name != constraints && !x.Declared[name] && (sld.Builtin(name) || x.Host != nil && x.Host(name) != nil)
		x.predicates[name] = p
		x.countPredicate()
	}
	return p
}

// countPredicate counts a new predicate towards the tree's size, and towards the next sweep, as it may never be called again.
func (x *clauseIndex) countPredicate() {
	x.grown += predicateSize
	x.switchedOff += predicateSize / nodeSize
}

// load has a predicate follow the focus from now on.
func (x *clauseIndex) load(p *predicate) *predicate {
	if p.rules != nil || p.template != nil {
		return p
	}
	p.clauses, p.rules = x.focus.count(p.name, math.MaxInt), &bucket{predicate: p}
	x.fill(p.rules, x.focus.subset.RulesOf(p.name))
	return p
}

// watch returns the bucket of the clauses that may match a call.
func (x *clauseIndex) watch(p *predicate, args []value) *bucket {
	s := p.pattern(x.maskOf(args))
	b, key, _ := x.findBucket(s, args)
	if b != nil {
		return b
	}
	b, x.call = &bucket{predicate: p, key: key}, x.termsOf(x.call[:0], args)
	if !s.exact {
		b.call = slices.Clone(x.call)
	}
	s.buckets.Add(term.Mix(0, key), b)
	x.grown += bucketSize
	if p.clauses > 0 {
		x.fill(b, x.focus.match(p.name, s.mask, x.call))
	}
	return b
}

func (p *predicate) pattern(m store.Mask) *bindingPattern {
	for _, s := range p.patterns {
		if s.mask == m {
			return s
		}
	}
	p.patterns = append(p.patterns, &bindingPattern{mask: m, exact: isExact(m)})
	return p.patterns[len(p.patterns)-1]
}

// fill gives a new bucket its clauses.
func (x *clauseIndex) fill(b *bucket, clauses []*store.Clause) {
	b.entries = slices.Grow(b.entries, len(clauses))
	for _, c := range clauses {
		var room [8]value
		premise := x.premise(c, x.headOf(room[:0], c))
		premise.in = true
		x.updateBucket(b, premise)
	}
}

// updateBucket tells a bucket that a clause has come or gone.
func (x *clauseIndex) updateBucket(b *bucket, premise *node) {
	b.record(premise)
	if !premise.clause.GroundFact {
		b.countRule(x.rules[premise.clause], premise.in)
	}
	b.ordered = nil
	if b.overgrown(3) {
		x.trim(&b.deltaLog)
	}
	x.wake(&b.deltaLog)
}

func (b *bucket) countRule(r *rule, in bool) {
	change := int32(1)
	if !in {
		change = -1
	}
	b.rules += change
	if r.procedural {
		b.procedural += change
	}
}

// moveFocus makes a context the one for which the tree is marked. Only the
// difference from the last one matters, not the changes that led there.
func (x *clauseIndex) moveFocus(c *Context) {
	if c == x.focus {
		return
	}
	var few [2][4]*store.Clause
	gone, come := few[0][:0], few[1][:0]
	if len(x.predicates) > 0 {
		gone, come = x.focus.diff(c, x.isLoaded, gone, come)
	}
	x.focus = c
	x.moves++
	x.switchedOff += int64(len(gone))
	for _, clause := range gone {
		x.assume(clause, false)
	}
	for _, clause := range come {
		x.assume(clause, true)
	}
}

func (x *clauseIndex) isLoaded(name term.Indicator) bool {
	p := x.predicates[name]
	return p != nil && p.rules != nil
}

// assume tells the buckets that a clause is in that it has come or gone.
func (x *clauseIndex) assume(c *store.Clause, in bool) {
	p := x.predicates[term.PredicateOf(c.Term)]
	var room [8]value
	var few [4]*bucket
	head := x.headOf(room[:0], c)
	buckets := x.bucketsOf(few[:0], p, head)
	if !c.GroundFact {
		buckets = append(buckets, p.rules)
		p.changes++
	}
	fromLibrary := p.fromLibrary()
	if in {
		p.clauses++
	} else {
		p.clauses--
	}
	if len(buckets) > 0 {
		premise := x.premise(c, head)
		premise.in = in
		for _, b := range buckets {
			x.updateBucket(b, premise)
		}
	} else {
		x.switchedOff++ // the values of its head are garbage
	}
	if fromLibrary != p.fromLibrary() {
		x.restartCalls(p)
	}
}

// bucketsOf appends to a list the buckets of the calls that a head may match.
func (x *clauseIndex) bucketsOf(list []*bucket, p *predicate, head []value) []*bucket {
	for _, s := range p.patterns {
		if b, _, hasKey := x.findBucket(s, head); b != nil {
			list = append(list, b)
		} else if !hasKey {
			list = slices.AppendSeq(list, s.buckets.All())
		}
	}
	return list
}

// restartCalls has every call of a predicate start afresh, as it passes from the library's definition to the theory's, or back.
func (x *clauseIndex) restartCalls(p *predicate) {
	for _, s := range p.patterns {
		for b := range s.buckets.All() {
			b.epoch += 2 // no cursor can resume after two epochs
			x.wake(&b.deltaLog)
		}
	}
}

// headOf appends the arguments of a clause's head to room.
func (x *clauseIndex) headOf(room []value, c *store.Clause) []value {
	_, args, _ := term.Callable(c.Head())
	return x.tuple(room, args)
}

// premise returns the node of a clause. It goes by the term, since the family may have reclaimed the clause meanwhile.
func (x *clauseIndex) premise(c *store.Clause, head []value) *node {
	hash := term.Hash(c.Term)
	id := x.premises.Find(hash, func(id nodeID) bool {
		known := x.node(id).clause
		return known == c || term.Equal(known.Term, c.Term)
	})
	if id != noNode {
		return x.node(id)
	}
	premise := x.newNode(nil, head)
	premise.clause = c
	x.premises.Add(hash, premise.id)
	if !c.GroundFact {
		conclusion, body := term.HeadAndBody(c.Term)
		x.rules[c] = x.compile(conclusion, x.tupleOf(premise), body, c.Pos())
	}
	return premise
}
