package prover

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"sync"
	"sync/atomic"
	"weak"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// DefaultMemory is the limit on the size of the tree, in bytes, when [Config] gives none.
const DefaultMemory = 2 << 30

// Config is what all the contexts of a family have in common. The zero value is usable.
type Config struct {
	// Memory limits the size of the tree, in estimated bytes. A goal that needs more ends with [sld.ErrLimit].
	Memory int64
	// Budget is how much of the tree is kept between goals, half of Memory by
	// default. Beyond it the contexts visited longest ago are forgotten, and then the least recently asked goals.
	Budget int64
	// Restore chooses how the state of computation at a node is restored.
	Restore Restore

	// Declared predicates exist without clauses, and hide library predicates of their names.
	Declared map[term.Indicator]bool
	// Tabled predicates are proved on the tree even when the depth-first machine calls them.
	Tabled map[term.Indicator]bool
	// Host supplies further built-in predicates, as in [sld.Config].
	Host      func(term.Indicator) sld.Foreign
	Operators *syntax.Operators
}

// Stats counts the work done for a family so far. The same goals take the same work, but for one case: what was
// kept for a context that has been let go of may still be there, until the garbage collector finds out. See [Transient].
type Stats struct {
	// Resolutions counts unifications of a goal with a clause head, on the tree and on the machine.
	Resolutions int64
	// Nodes counts the resolvents and answers grown.
	Nodes int64
	// Switches counts the times that an edge was switched on or off.
	Switches int64
}

// A family is all that was derived from one call of New. It interns clauses and
// contexts, and holds contexts weakly: what the program lets go of is reclaimed.
type family struct {
	Config
	tree  *tree
	empty *Context
	file  *Context // this reference keeps the file's clauses, and their places, from being reclaimed
	// groundHistory is the history of every ground goal: one answer, which never goes.
	groundHistory history

	resolutions, nodes, switches atomic.Int64

	mu       sync.Mutex // it guards the store and all that follows
	store    *store.Store
	contexts hashset.Set[weak.Pointer[Context]]
	lanes    []weak.Pointer[tree]
	// reclaim looks for garbage again when there are more clauses or contexts than these.
	clauseLimit, contextLimit int
	collector                 collectorWatch
	unwatched                 int // how many clauses and contexts may have been made since the collector was last looked at
}

// reclaimFloor keeps small families from looking for garbage at all.
const reclaimFloor = 1 << 13

// New starts a family with a tree of its own, and returns the context that holds the given clauses.
func New(config Config, clauses []syntax.Sentence) (*Context, error) {
	return Load(context.Background(), config, clauses)
}

// Load is [New], but gives up when its Go context ends.
func Load(ctx context.Context, config Config, clauses []syntax.Sentence) (*Context, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	config.Memory = cmp.Or(config.Memory, DefaultMemory)
	config.Budget = cmp.Or(config.Budget, config.Memory/2)
	f := &family{Config: config, clauseLimit: 2*len(clauses) + reclaimFloor, contextLimit: reclaimFloor}
	f.Declared = map[term.Indicator]bool{}
	maps.Copy(f.Declared, config.Declared)
	for _, sentence := range clauses {
		if pred := term.PredicateOf(sentence.Term); isLibraryNegation(pred) {
			f.Declared[pred] = true
		}
	}
	f.store = store.New(f.admit)
	f.empty = f.internContext(store.Subset{})
	f.tree = f.empty.NewLane().tree
	file, err := f.store.Load(ctx, clauses)
	if err != nil {
		return nil, err
	}
	f.file = f.internContext(file)
	return f.file, nil
}

// admit reports why the family cannot have a clause.
func (f *family) admit(clause term.Term) error {
	if pred := term.PredicateOf(clause); isLibraryNegation(pred) && !f.Declared[pred] {
		return fmt.Errorf("%s is built in, and cannot be redefined unless the file defines or declares it", pred)
	}
	return nil
}

// internContext returns the one handle of a set of clauses.
func (f *family) internContext(subset store.Subset) *Context {
	set, fingerprint := subset.Set(), subset.Fingerprint()
	var found *Context
	f.contexts.Find(fingerprint, func(p weak.Pointer[Context]) bool {
		if c := p.Value(); c != nil && c.subset.Set().Equal(set) {
			found = c
		}
		return found != nil
	})
	if found == nil {
		found = &Context{family: f, subset: subset}
		found.self = weak.Make(found)
		f.contexts.Add(fingerprint, found.self)
	}
	return found
}

// held yields the contexts that the garbage collector has not found unreachable.
func (f *family) held(yield func(*Context) bool) {
	for p := range f.contexts.All() {
		if c := p.Value(); c != nil && !yield(c) {
			return
		}
	}
}

// reclaimIfDue reclaims just after a garbage collection. It is told how many clauses and contexts are about to be made.
func (f *family) reclaimIfDue(making int) {
	const interval = 128
	f.unwatched += making
	if f.unwatched >= interval {
		f.unwatched = 0
		if f.collector.hasRun() {
			f.reclaim()
		}
	}
}

// reclaim forgets the contexts that nobody holds, and the clauses that only they
// contained. It looks only when their number has doubled, so its cost is amortised.
func (f *family) reclaim() {
	if f.contexts.Len() > f.contextLimit {
		f.contexts.Retain(func(p weak.Pointer[Context]) bool { return p.Value() != nil })
		f.contextLimit = f.contexts.Len() + f.contexts.Len()/2 + reclaimFloor
	}
	if f.store.Len() <= f.clauseLimit {
		return
	}
	needed := atms.Union(func(yield func(atms.Set) bool) {
		f.held(func(c *Context) bool { return yield(c.subset.Set()) })
	})
	f.store.Retain(needed)
	f.clauseLimit = 2*f.store.Len() + f.contexts.Len()/4 + reclaimFloor
}
