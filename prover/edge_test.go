package prover

import (
	"math/rand/v2"
	"testing"
)

func TestEdgesAreFoundInWhateverOrderTheyCame(t *testing.T) {
	const n = 3000
	var r resolvent
	order := rand.New(rand.NewPCG(1, 2)).Perm(n)
	for i, condition := range order {
		id := nodeID(condition + 1)
		if r.findEdge(id) != nil {
			t.Fatalf("%d was found before it was added", id)
		}
		r.addEdge(edge{condition: id, to: -id}, 1)
		if earlier := nodeID(order[i/2] + 1); r.findEdge(id).to != -id || r.findEdge(earlier).to != -earlier {
			t.Fatalf("%d or %d has the wrong edge", id, earlier)
		}
	}
	r.mergeTail()
	for i, e := range r.edges {
		if e.condition != nodeID(i+1) {
			t.Fatalf("edge %d has the condition %d", i, e.condition)
		}
	}
}
