package prover

import (
	"errors"
	"math"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file gets an opaque step past left recursion and cyclic data.
//
// The step first runs as Prolog would. If the machine finds that a predicate loops, the
// step starts again, and takes that predicate's answers from the tree as if it were tabled.
//
// A loop that has solutions may be a generator such as nat/1, which Prolog soon cuts and the
// tree can never complete. So the two take turns: the more the tree has grown without
// finishing the step, the longer the machine runs in the next round before it gives way.

// callsBeforeReordering is how long a loop may first run if a cut might end it, so that Prolog's order matters.
const callsBeforeReordering = 1 << 17

// callBudget returns the calls after which the machine gives way to the tree, in a loop that has solutions.
// It grows faster than the tree's last attempt, so that a long use of a generator takes little memory.
func (t *table) callBudget(loop sld.Loop) int64 {
	if t.wastedNodes == 0 && !loop.Gathered {
		return callsBeforeReordering
	}
	nodes := int64(t.wastedNodes)
	return nodes + nodes*nodes>>15
}

// errLoops ends a run of the machine in which a predicate was found to loop.
var errLoops = errors.New("a predicate loops")

// noteLoop implements [sld.Config.Looping].
func (run *opaqueRun) noteLoop(loop sld.Loop) error {
	if loop.Predicate.Name == atomOwn || !loop.Endless && run.tree.predicate(loop.Predicate).hasCut() {
		return nil
	}
	run.latestLoop = loop.Predicate
	if loop.Endless || loop.Calls >= run.table.callBudget(loop) {
		return errLoops
	}
	return nil
}

// giveWay reports whether a run has ended in a loop, or outgrown the machine's stacks
// after one. The loop's predicate is then taken from the tree in the runs that follow.
func (run *opaqueRun) giveWay(err error) bool {
	pred := run.latestLoop
	run.latestLoop = term.Indicator{}
	overflowed := errors.Is(err, sld.ErrLimit) && !errors.Is(err, errMemory) && !run.interrupted
	if pred == run.latestLoop || !errors.Is(err, errLoops) && !overflowed {
		return false
	}
	if run.looping == nil {
		run.looping = map[term.Indicator]bool{}
	}
	run.looping[pred] = true
	return true
}

// solvePastLoops runs the machine until it meets no more predicates that loop.
func (run *opaqueRun) solvePastLoops() error {
	err := run.solve()
	if !run.giveWay(err) {
		return err
	}
	tr, t := run.tree, run.table
	nodes, superseded := tr.work.Nodes, 0
	for again := true; again; again = run.giveWay(err) {
		superseded = len(t.root.edges)
		err = run.solve()
	}
	if err != nil {
		t.wastedNodes = int32(min(1+tr.work.Nodes-nodes, math.MaxInt32))
		return err
	}
	// The step still depends on all that the earlier runs read, but has only the answers of the last.
	t.wastedNodes = 0
	for i, e := range t.root.edges[:superseded] {
		if tr.node(e.to).resolvent == nil {
			tr.switchOff(&t.root.edges[i])
		}
	}
	return nil
}
