package prover

import (
	"cmp"
	"context"
	"slices"
	"weak"
)

// This file decides what the tree keeps for the theories that are not in focus.
//
// The tree notes each visit that it pays to a context. An edge that is off was on at some visit if its nodes had been
// grown by the end of that visit, and it went off later. A sweep keeps such an edge for as long as the program holds the
// context, so that to go back there is only to switch edges. Over the budget, the oldest visits are forgotten first.
//
// Only the garbage collector can tell that a context is no longer held, and it tells late: what is kept meanwhile counts
// as live heap, and puts off the next collection. So once a program has let go of thousands of contexts in the order of
// their visits, and kept none, the tree takes it to hold just the latest.
// A context that outlives its turn, by lasting longer than that or than a later one, ends that belief.

// A visit is a stay of the focus in one context, as it stood after the last goal there.
type visit struct {
	context weak.Pointer[Context]
	move    uint64 // the move of the focus that began it
	clock   int64
	// The goals asked in it have the times from firstAsk to lastAsk, by the lane's clock.
	firstAsk, lastAsk uint64
	last              nodeID // the newest node
	// Its context is late once it has outlived its turn by a collection, which may be chance, and lasting after two.
	late, lasting bool
}

const (
	visitSize = 48 // the bytes that a visit costs
	// reviewInterval is the visits from one look at the collector's progress to the next.
	reviewInterval = 64
	// convincing is how many contexts must go in their turn before the tree expects it of others.
	convincing = 4096
)

// visits are those that a tree remembers, oldest first.
type visits struct {
	list []visit
	// lifetime, unless it is zero, is the moves after which a context is taken to be let go of.
	lifetime  uint64
	gone      int    // how many contexts have been collected since one last outlived its turn
	reviewed  uint64 // the move at which the list was last reviewed
	collector collectorWatch
}

type transientKey struct{}

// Transient returns a Go context for goals whose theories will not be visited again, such as the states along a plan.
// The tree keeps nothing for those theories once it has left them, and so its work never depends on the garbage collector.
func Transient(ctx context.Context) context.Context {
	return context.WithValue(ctx, transientKey{}, true)
}

// noteVisit notes that a goal has been asked in the focus at some time, and has ended.
func (tr *tree) noteVisit(asked uint64) {
	if tr.ctx.Value(transientKey{}) != nil {
		return
	}
	vs := &tr.visits
	if n := len(vs.list); n == 0 || vs.list[n-1].move != tr.moves {
		if tr.moves%reviewInterval == 0 && vs.review(tr.moves) > n/2 {
			tr.nextSweep = 0
		}
		vs.list = append(vs.list, visit{context: tr.focus.self, move: tr.moves, firstAsk: asked})
		tr.grown += visitSize
	}
	v := &vs.list[len(vs.list)-1]
	v.clock, v.last, v.lastAsk = tr.tick(), tr.last, asked
}

// review forgets the visits to contexts that have been collected, and returns their number.
func (vs *visits) review(now uint64) int {
	if !vs.collector.hasRun() {
		return 0
	}
	before, latestGone := len(vs.list), uint64(0)
	vs.list = slices.DeleteFunc(vs.list, func(v visit) bool {
		if v.context.Value() != nil {
			return false
		}
		latestGone = v.move
		return true
	})
	gone := before - len(vs.list)
	vs.gone += gone
	for i := range vs.list {
		if v := &vs.list[i]; !v.lasting && (v.late || v.move < latestGone || !vs.presumesHeld(v, vs.reviewed)) {
			v.lasting, v.late = v.late, true
			if v.lasting {
				vs.lifetime, vs.gone = 0, 0
			}
		}
	}
	if age := 2 * (now - latestGone); gone > 0 && vs.gone >= convincing {
		vs.lifetime = min(cmp.Or(vs.lifetime, age), age)
	}
	vs.reviewed = now
	return gone
}

func (vs *visits) presumesHeld(v *visit, now uint64) bool {
	return vs.lifetime == 0 || v.late || v.move+vs.lifetime >= now
}

// dropRepeats forgets the visits that add nothing to an earlier one: they are to the same context, and no node is newer.
func (vs *visits) dropRepeats() {
	const compared = 16
	var last nodeID
	var same []weak.Pointer[Context] // the first few contexts whose visits ended with that node the newest
	vs.list = slices.DeleteFunc(vs.list, func(v visit) bool {
		if v.last != last {
			last, same = v.last, same[:0]
		}
		repeat := slices.Contains(same, v.context)
		if !repeat && len(same) < compared {
			same = append(same, v.context)
		}
		return repeat
	})
}

// heldVisits are the visits for which one sweep keeps the tree, oldest first.
type heldVisits []visit

func (vs *visits) held(now uint64) heldVisits {
	return slices.DeleteFunc(slices.Clone(vs.list), func(v visit) bool { return !vs.presumesHeld(&v, now) })
}

// firstClocks returns, for each node that had been grown by some visit, the clock of the first such visit.
func (held heldVisits) firstClocks() (clocks []int64) {
	if len(held) > 0 {
		clocks = make([]int64, 0, held[len(held)-1].last+1)
	}
	for _, v := range held {
		for len(clocks) <= int(v.last) {
			clocks = append(clocks, v.clock)
		}
	}
	return clocks
}

// covers reports whether a time on the lane's clock falls in a visit.
func (held heldVisits) covers(asked uint64) bool {
	i, _ := slices.BinarySearchFunc(held, asked, func(v visit, asked uint64) int { return cmp.Compare(v.lastAsk, asked) })
	return i < len(held) && held[i].firstAsk <= asked
}
