package prover

import (
	"slices"
	"testing"
)

// A sketchedTable is a table whose edges a test draws by hand, with no clauses behind them.
type sketchedTable struct {
	graph
	table
}

func (s *sketchedTable) resolvent() *resolvent {
	return s.newResolvent(s.newNode(&s.table, nil), readStep)
}

// connect draws an edge, and switches it on.
func (s *sketchedTable) connect(from, to *resolvent) {
	from.edges = append(from.edges, edge{to: to.id})
	s.switchOn(&from.edges[len(from.edges)-1])
}

func TestACycleIsInOnlyWhileSomethingOutsideSupportsIt(t *testing.T) {
	s := &sketchedTable{table: table{recursive: true}}
	left, right, a, b := s.resolvent(), s.resolvent(), s.resolvent(), s.resolvent()
	s.connect(left, a)
	s.connect(a, b)
	s.connect(b, a)
	s.connect(right, a)
	s.cutOff(left.edges)
	if !a.in || a.supports != 1 {
		t.Errorf("with its second support the node is in: %v, by %d edges", a.in, a.supports)
	}
	s.switchOn(&a.edges[0]) // a node that has come back is visited again
	s.switchOn(&b.edges[0])
	s.cutOff(right.edges)
	if a.in || b.in {
		t.Error("the cycle supports itself")
	}
}

func TestWakingMakesCallersStaleAndDoesNoMore(t *testing.T) {
	var a agenda
	var clauses deltaLog
	callee, caller, bystander := &table{state: complete}, &table{state: complete}, &table{state: complete}
	subscribe := func(t *table, log *deltaLog, in bool) *resolvent {
		r := &resolvent{node: &node{table: t, in: in}}
		log.subscribe(r)
		return r
	}
	inner, outer := subscribe(callee, &clauses, true), subscribe(caller, &callee.answers, true)
	subscribe(bystander, &clauses, false)
	a.wake(&clauses)
	if callee.state != stale || caller.state != stale || bystander.state != complete {
		t.Errorf("the states are %v, %v and %v", callee.state, caller.state, bystander.state)
	}
	if callee.agenda.first != inner || caller.agenda.first != outer || clauses.waiting != nil {
		t.Error("the subscribers are not on their tables' agendas, or are still subscribed")
	}
}

func TestAReaderResumesOnlyIfItSawAllThatATrimCut(t *testing.T) {
	var pool nodePool
	var log deltaLog
	toggle := func(n *node) {
		n.in = !n.in
		log.record(n)
	}
	kept, dropped := pool.newNode(nil, nil), pool.newNode(nil, nil)
	toggle(kept)
	toggle(dropped)
	behind := log.end()
	toggle(dropped)
	current := log.end()
	pool.trim(&log)
	if _, afresh := log.resume(behind); !afresh || log.hasChanges(current) || !slices.Equal(log.entries, []nodeID{kept.id}) {
		t.Errorf("after the trim the log is %v, and the reader that was behind starts afresh: %v", log.entries, afresh)
	}
}
