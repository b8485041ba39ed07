package prover

import (
	"runtime"
	"slices"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// A Context is an immutable set of clauses. Within a family, two contexts with
// the same clauses are the same pointer, whatever changes led to them.
type Context struct {
	family      *family
	set         atms.Set
	rules       atms.Set // the subset of its clauses that are not ground facts
	fingerprint uint64   // the sum of its clauses' hashes
	views       views
}

// Fingerprint hashes the context's clauses. It is the same on every run.
func (c *Context) Fingerprint() uint64 { return c.fingerprint }

// Empty returns the family's context with no clauses.
func (c *Context) Empty() *Context { return c.family.empty }

// Stats returns the running totals of the context's family.
func (c *Context) Stats() Stats {
	f := c.family
	return Stats{Resolutions: f.resolutions.Load(), Nodes: f.nodes.Load(), Switches: f.switches.Load()}
}

// Replace returns the context without the clauses of gone and with those of come.
// It copies no clause and leaves the tree alone: that catches up when a goal is asked.
func (c *Context) Replace(gone, come []term.Term) (*Context, error) {
	f := c.family
	f.mu.Lock()
	defer f.mu.Unlock()
	defer runtime.KeepAlive(c) // reclaim spares the clauses of a context only while it is reachable
	f.reclaim()
	change := c.edit()
	for _, t := range gone {
		if known := f.findClause(canonical(t)); known != nil {
			change.put(known, false)
		} else if err := check(canonical(t)); err != nil {
			return nil, err
		}
	}
	for _, t := range come {
		interned, err := f.internClause(t)
		if err != nil {
			return nil, err
		}
		change.put(interned, true)
	}
	return f.internContext(change), nil
}

// An edit is a context in the making.
type edit struct {
	set, rules  atms.Draft
	fingerprint uint64
}

func (c *Context) edit() edit { return edit{c.set.Edit(), c.rules.Edit(), c.fingerprint} }

func (e *edit) put(c *clause, present bool) {
	if !e.set.Put(c.assumption, present) {
		return
	}
	if !c.groundFact {
		e.rules.Put(c.assumption, present)
	}
	if present {
		e.fingerprint += term.Hash(c.term)
	} else {
		e.fingerprint -= term.Hash(c.term)
	}
}

// Has reports whether the context contains a clause, up to renaming.
func (c *Context) Has(clause term.Term) bool {
	c.family.mu.Lock()
	defer c.family.mu.Unlock()
	defer runtime.KeepAlive(c)
	known := c.family.findClause(canonical(clause))
	return known != nil && c.set.Has(known.assumption)
}

// Diff returns the clauses that go and come on the way to another context of the
// family: the file's first, and then the others in the standard order of terms.
func (c *Context) Diff(other *Context) (gone, come []term.Term) {
	out, in := c.diff(other, nil, nil)
	return terms(out), terms(in)
}

// Rules returns the clauses that are not ground facts, in the order of [Context.Diff],
// at a cost that does not depend on the number of facts.
func (c *Context) Rules() []term.Term {
	defer runtime.KeepAlive(c)
	_, rules := c.family.diff(atms.Set{}, c.rules, nil, nil)
	return terms(rules)
}

func terms(clauses []*clause) (ts []term.Term) {
	for _, c := range clauses {
		ts = append(ts, c.term)
	}
	return ts
}

func (c *Context) diff(other *Context, gone, come []*clause) (_, _ []*clause) {
	gone, come = c.family.diff(c.set, other.set, gone, come)
	runtime.KeepAlive(c)
	runtime.KeepAlive(other)
	return gone, come
}

// diff appends the difference to gone and come. It sorts them because the numbers of
// assumptions depend on when the garbage collector ran, which must never show.
func (f *family) diff(from, to atms.Set, gone, come []*clause) (_, _ []*clause) {
	f.mu.Lock()
	for assumption, comes := range from.Diff(to) {
		if comes {
			come = append(come, f.assumptions[assumption])
		} else {
			gone = append(gone, f.assumptions[assumption])
		}
	}
	f.mu.Unlock()
	slices.SortFunc(gone, compareClauses)
	slices.SortFunc(come, compareClauses)
	return gone, come
}

// Program returns the clauses as the depth-first machine runs them: the file's
// first, with their repetitions, and then the others in the standard order of terms.
func (c *Context) Program() ([]*sld.Clause, error) {
	_, clauses := c.family.empty.diff(c, nil, nil)
	return program(clauses)
}

// Machine returns the settings, but for the program, with which the depth-first
// machine runs for this family and adds to its [Stats].
func (c *Context) Machine() sld.Config {
	f := c.family
	return sld.Config{Host: f.Host, Operators: f.Operators, Memory: f.Memory / 2, Resolutions: &f.resolutions}
}
