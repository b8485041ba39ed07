package trace_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/internal/trace"
)

// fan returns a snapshot in which the goal, node 1, leads to some leaves.
func fan(newest trace.ID, leaves ...trace.ID) trace.Snapshot {
	var goal trace.State
	for _, leaf := range leaves {
		goal.Edges = append(goal.Edges, trace.Edge{To: leaf})
	}
	return trace.Snapshot{Goal: 1, Newest: newest, Nodes: map[trace.ID]trace.State{1: goal}}
}

func ids(s trace.Selection) (shown []trace.ID) {
	for _, n := range s.Nodes {
		shown = append(shown, n.ID)
	}
	return shown
}

func TestAFrameIsCountedAgainstTheOneThatItIsFrom(t *testing.T) {
	var x trace.Trace
	for i, frame := range []struct {
		snapshot trace.Snapshot
		from     int
		want     trace.Counts
	}{
		{fan(3, 2, 3), -1, trace.Counts{Grown: 3}},
		{fan(4, 2, 4), 0, trace.Counts{Grown: 1, Reused: 2, Off: 1}},
		{fan(4, 3), 1, trace.Counts{Reused: 1, BackOn: 1, Off: 2}},
		{fan(4, 2, 3), 0, trace.Counts{Reused: 3}},
	} {
		if got := x.Add(frame.snapshot, frame.from); got != frame.want {
			t.Errorf("frame %d has %+v, want %+v", i, got, frame.want)
		}
	}
	if x.Visits() != 7 {
		t.Errorf("there were %d visits", x.Visits())
	}
}

// calling is a goal whose resolvent 2 calls the table at 3, whose resolvent 4 calls the goal again. Nothing leads to node 7.
func calling() trace.Snapshot {
	return trace.Snapshot{Goal: 1, Newest: 7, Nodes: map[trace.ID]trace.State{
		1: {Edges: []trace.Edge{{To: 2}, {Second: true}}},
		2: {Callee: 3, Edges: []trace.Edge{{Condition: 5, To: 6}}},
		3: {Edges: []trace.Edge{{To: 4}}},
		4: {Callee: 1, Edges: []trace.Edge{{To: 5}}},
		5: {Undefined: true},
		7: {Edges: []trace.Edge{{To: 6}}},
	}}
}

func TestTablesAreTracedOneAfterAnother(t *testing.T) {
	var x trace.Trace
	x.Add(calling(), -1)
	first := []int{0}
	want := trace.Selection{
		Size: 6,
		Nodes: []trace.ShownNode{
			{ID: 1, In: first}, {ID: 2, Parent: 1, In: first}, {ID: 6, Parent: 2, In: first},
			{ID: 3, Parent: 2, In: first}, {ID: 4, Parent: 3, In: first}, {ID: 5, Parent: 4, In: first, Undefined: first},
		},
		Edges: []trace.ShownEdge{
			{trace.Edge{To: 2}, 1, first}, {trace.Edge{Condition: 5, To: 6}, 2, first}, {trace.Edge{Second: true}, 1, first},
			{trace.Edge{To: 4}, 3, first}, {trace.Edge{To: 5}, 4, first},
		},
	}
	if got := x.Choose(100); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestASelectionKeepsToItsLimitAndIsConnected(t *testing.T) {
	var x trace.Trace
	x.Add(fan(1), -1)
	x.Add(calling(), 0)
	for limit := range 7 {
		s := x.Choose(limit)
		if len(s.Edges) > limit || len(s.Nodes) > limit+1 || s.Size != 6 {
			t.Errorf("a limit of %d gives %+v", limit, s)
		}
		for i, n := range s.Nodes[1:] {
			if !slices.Contains(ids(s)[:i+1], n.Parent) || n.Born != 1 {
				t.Errorf("with a limit of %d, %+v is shown among %v", limit, n, ids(s))
			}
		}
	}
}

func TestTheFramesTakeTurns(t *testing.T) {
	var x trace.Trace
	x.Add(fan(5, 2, 3, 4, 5), -1)
	x.Add(fan(8, 2, 3, 4, 6, 7, 8), 0)
	s := x.Choose(3)
	// The first frame shows what it grew, and the second what it grew and what it lost.
	if got := ids(s); !slices.Equal(got, []trace.ID{1, 2, 5, 6}) || s.Nodes[0].HiddenOut != 4 {
		t.Errorf("got %+v", s)
	}
}

func TestAnEdgeThatIsLeftOutIsCountedAtBothEnds(t *testing.T) {
	var x trace.Trace
	x.Add(trace.Snapshot{Goal: 1, Newest: 4, Nodes: map[trace.ID]trace.State{1: {Edges: []trace.Edge{{Condition: 3, To: 2}, {Condition: 4, To: 2}}}}}, -1)
	if s := x.Choose(1); s.Nodes[0].HiddenOut != 1 || s.Nodes[1].HiddenIn != 1 {
		t.Errorf("got %+v", s)
	}
}
