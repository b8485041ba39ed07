package prover

import (
	"runtime"
	"weak"

	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// A Context is an immutable set of clauses. Within a family, two contexts with
// the same clauses are the same pointer, whatever changes led to them.
type Context struct {
	family *family
	subset store.Subset
	views  views
	self   weak.Pointer[Context]
}

// Fingerprint hashes the context's clauses. It is the same on every run.
func (c *Context) Fingerprint() uint64 { return c.subset.Fingerprint() }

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
	defer c.unlock()
	s := c.lock()
	c.family.reclaimIfDue(1 + len(come))
	subset, err := s.Replace(c.subset, gone, come)
	if err != nil {
		return nil, err
	}
	return c.family.internContext(subset), nil
}

// lock returns the family's store, which is the caller's until unlock.
func (c *Context) lock() *store.Store {
	c.family.mu.Lock()
	return c.family.store
}

// unlock also keeps the context reachable until then, without which its clauses might be reclaimed.
func (c *Context) unlock() {
	c.family.mu.Unlock()
	runtime.KeepAlive(c)
}

// Has reports whether the context contains a clause, up to renaming.
func (c *Context) Has(clause term.Term) bool {
	defer c.unlock()
	return c.lock().Has(c.subset, clause)
}

// Diff returns the clauses that go and come on the way to another context of the
// family: the file's first, and then the others in the standard order of terms.
func (c *Context) Diff(other *Context) (gone, come []term.Term) {
	out, in := c.diff(other, nil, nil, nil)
	return terms(out), terms(in)
}

// Rules returns the clauses that are not ground facts, in the order of [Context.Diff],
// at a cost that does not depend on the number of facts.
func (c *Context) Rules() []term.Term { return terms(c.subset.Rules()) }

func terms(clauses []*store.Clause) (ts []term.Term) {
	for _, c := range clauses {
		ts = append(ts, c.Term)
	}
	return ts
}

func (c *Context) diff(other *Context, wanted func(term.Indicator) bool, gone, come []*store.Clause) (_, _ []*store.Clause) {
	defer runtime.KeepAlive(other)
	defer c.unlock()
	return c.lock().Diff(c.subset, other.subset, wanted, gone, come)
}

func (c *Context) match(pred term.Indicator, mask store.Mask, args []term.Term) []*store.Clause {
	defer c.unlock()
	return c.lock().Match(c.subset, pred, mask, args)
}

func (c *Context) count(pred term.Indicator, limit int) int {
	defer c.unlock()
	return c.lock().Count(c.subset, pred, limit)
}

// Program returns the clauses as the depth-first machine runs them: the file's
// first, with their repetitions, and then the others in the standard order of terms.
func (c *Context) Program() ([]*sld.Clause, error) {
	_, clauses := c.family.empty.diff(c, nil, nil, nil)
	return c.family.store.Program(clauses)
}

// Machine returns the settings, but for the program, with which the depth-first
// machine runs for this family and adds to its [Stats].
func (c *Context) Machine() sld.Config {
	f := c.family
	return sld.Config{Host: f.Host, Operators: f.Operators, Memory: f.Memory / 2, Resolutions: &f.resolutions}
}
