package prover

import (
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/prover/internal/hashset"
)

// A tree is the search tree of a family, and the search on it. It is made of parts, each of which sees only those before it:
//
//	dictionary    terms as small integers (value.go)
//	computation   unification, along the steps of a rule (compute.go)
//	nodePool      the room for nodes (node.go)
//	agenda        the work that changes have left to do (agenda.go)
//	graph         nodes, edges and their marks (label.go)
//	clauseIndex   the clauses in focus, and what they wake (index.go)
//
// The tree's own methods grow the graph from the index, choose the order of work, and decide what is recorded and kept.
type tree struct {
	clauseIndex
	computation
	tables hashset.Set[*table]
	goals  hashset.Set[*table] // the tables that were asked from outside, by the hash of the goal
	search
	limits

	recorder
	direct directProof
	visits visits
	*lruClock

	lock  *semaphore.Weighted // the goroutine that works on the tree holds it
	inner *tree               // the tree of the next level of meta-reasoning
	level int

	unlabelled bool // it keeps no edges, as unlabelled.go explains
	// keepsTotals lets counts and sums follow their changes, and hasJoins is set once a conjunction has had a table for that.
	keepsTotals, hasJoins bool
	handOverSize          int64   // it is the constant of that name, except in a test
	longList              int     // it is the constant of that name, except in a picture or a test
	exported              []int32 // for each node, one more than its number in the export under way
}

func newTree(f *family, clock *lruClock) *tree {
	tr := &tree{
		clauseIndex:  newClauseIndex(f),
		limits:       limits{edgesLeft: math.MaxInt64, fuelFor: firstFuel},
		recorder:     newRecorder(whereItPays, clock),
		lruClock:     clock,
		lock:         semaphore.NewWeighted(1),
		keepsTotals:  true,
		longList:     longList,
		handOverSize: handOverSize,
	}
	tr.clearScratch()
	return tr
}

// clearScratch lets go of the working space that the parts keep between steps, and of the terms in it.
func (tr *tree) clearScratch() {
	tr.computation = newComputation(&tr.graph.dictionary, tr.Memory/2) // a built-in may use as much here as on the depth-first machine
	tr.direct, tr.agenda, tr.goneOut, tr.call, tr.exported = directProof{}, agenda{}, nil, nil, nil
}
