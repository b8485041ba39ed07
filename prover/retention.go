package prover

import (
	"cmp"
	"context"
	"math"
	"slices"
	"weak"
)

// This file decides what the tree keeps for the theories that are not in focus.
//
// The tree notes each visit that it pays to a context. An edge that is off was on at some visit if its nodes had been
// grown by the end of that visit, and it went off later. A sweep keeps such an edge for as long as the program holds the
// context, so that to go back there is only to switch edges. Over the budget, the oldest visits are forgotten first.

// A visit is a stay of the focus in one context, as it stood after the last goal there.
type visit struct {
	context weak.Pointer[Context]
	clock   int64
	last    nodeID // the newest node
	// The goals asked in it have the times from firstAsk to lastAsk, by the lane's clock.
	firstAsk, lastAsk uint64
}

// visitSize is the bytes that a visit costs.
const visitSize = 48

// visits are those that a tree remembers, oldest first.
type visits struct {
	list    []visit
	move    uint64 // the move of the focus that began the latest visit
	sampled int    // the length of the list when it was last sampled
}

type transientKey struct{}

// Transient returns a Go context for goals whose theories will not be visited again, such as the states along a plan.
// The tree keeps nothing for those theories once it has left them, and so its work never depends on the garbage collector.
func Transient(ctx context.Context) context.Context {
	return context.WithValue(ctx, transientKey{}, true)
}

// noteVisit notes that a goal has been asked in the focus at some time, and has ended.
func (tr *tree) noteVisit(asked uint64) {
	vs := &tr.visits
	if tr.ctx.Value(transientKey{}) != nil {
		return
	}
	if len(vs.list) == 0 || vs.move != tr.moves {
		vs.list, vs.move = append(vs.list, visit{context: tr.focus.self, firstAsk: asked}), tr.moves
		tr.grown += visitSize
	}
	v := &vs.list[len(vs.list)-1]
	v.clock, v.last, v.lastAsk = tr.tick(), tr.last, asked
}

// mostlyGone reports, now and then, whether the garbage collector has found that most of the visits are of no more use.
// A sweep must follow soon after that: the nodes of those visits count as live heap, and so put off the next collection.
func (vs *visits) mostlyGone() bool {
	const interval, samples = 128, 8
	if len(vs.list) < vs.sampled+interval {
		return false
	}
	vs.sampled = len(vs.list)
	gone := 0
	for i := range samples {
		if vs.list[i*len(vs.list)/samples].context.Value() == nil {
			gone++
		}
	}
	return 2*gone > samples
}

// dropUseless forgets the visits to contexts that nobody holds, and those that add nothing to an earlier one.
func (vs *visits) dropUseless() {
	var last nodeID
	var same []weak.Pointer[Context] // the first few contexts whose visits ended with that node the newest
	vs.list = slices.DeleteFunc(vs.list, func(v visit) bool {
		if v.context.Value() == nil || v.last == last && slices.Contains(same, v.context) {
			return true
		}
		if v.last != last {
			last, same = v.last, same[:0]
		}
		if len(same) < 16 {
			same = append(same, v.context)
		}
		return false
	})
	vs.move, vs.sampled = 0, len(vs.list)
}

// firstClocks returns, for each node up to the last, the clock of the first visit that it had been grown by.
func (vs *visits) firstClocks(last nodeID) []int64 {
	clocks := make([]int64, 0, last+1)
	for _, v := range vs.list {
		for len(clocks) <= int(v.last) {
			clocks = append(clocks, v.clock)
		}
	}
	for len(clocks) <= int(last) {
		clocks = append(clocks, math.MaxInt64)
	}
	return clocks
}

// covers reports whether a time on the lane's clock falls in a visit.
func (vs *visits) covers(asked uint64) bool {
	i, _ := slices.BinarySearchFunc(vs.list, asked, func(v visit, asked uint64) int { return cmp.Compare(v.lastAsk, asked) })
	return i < len(vs.list) && vs.list[i].firstAsk <= asked
}
