package cycles

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn/cairn/context/internal/hitting/effort"
	"github.com/cairn/cairn/context/internal/hitting/packing"
)

// randomGraph has no loops. Some of its arcs go both ways.
func randomGraph(random *rand.Rand, n int, degree, bothWays float64) [][]int32 {
	arcs := make([][]int32, n)
	for range int(degree * float64(n)) {
		if a, b := random.Int32N(int32(n)), random.Int32N(int32(n)); a != b {
			arcs[a] = append(arcs[a], b)
			if random.Float64() < bothWays {
				arcs[b] = append(arcs[b], a)
			}
		}
	}
	return arcs
}

// hitsAll peels off the vertices that lead nowhere, and reports whether that leaves none.
func hitsAll(arcs [][]int32, hit []int32) bool {
	gone := make([]bool, len(arcs))
	for _, v := range hit {
		gone[v] = true
	}
	for again := true; again; {
		again = false
		for v, next := range arcs {
			if !gone[v] && !slices.ContainsFunc(next, func(u int32) bool { return !gone[u] }) {
				gone[v], again = true, true
			}
		}
	}
	return !slices.Contains(gone, false)
}

// acyclicSubsets says for every subset of a small graph whether it has no cycle.
func acyclicSubsets(arcs [][]int32) []bool {
	out := make([]int, len(arcs))
	for v, next := range arcs {
		for _, u := range next {
			out[v] |= 1 << u
		}
	}
	acyclic := make([]bool, 1<<len(arcs))
	acyclic[0] = true
	for subset := range acyclic {
		for v := range arcs {
			if subset&(1<<v) != 0 && out[v]&subset == 0 {
				acyclic[subset] = acyclic[subset&^(1<<v)]
				break
			}
		}
	}
	return acyclic
}

// mostKept returns the size of the largest subset of some vertices that has no cycle.
func mostKept(acyclic []bool, vertices []int32) (most int) {
	among := 0
	for _, v := range vertices {
		among |= 1 << v
	}
	for subset := among; subset > 0; subset = (subset - 1) & among {
		if acyclic[subset] {
			most = max(most, bits.OnesCount(uint(subset)))
		}
	}
	return most
}

func oracleOf(arcs [][]int32, meter *effort.Meter) oracle {
	every := packing.Every(len(arcs))
	return oracle{induce(arcs, every, every, slices.Clone(every)), meter, rand.New(rand.NewPCG(1, 1))}
}

// unaided runs branch and cut with no reduction beforehand and no annealing.
func unaided(arcs [][]int32, meter *effort.Meter) packing.Result {
	return packing.Problem{Size: len(arcs), Oracle: oracleOf(arcs, meter), Known: packing.Result{AtMost: len(arcs)}}.Solve(meter)
}

func TestAgreesWithTryingEverySubset(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for range 1000 {
		n := 1 + random.IntN(15)
		arcs := randomGraph(random, n, 6*random.Float64(), random.Float64()*random.Float64())
		most := mostKept(acyclicSubsets(arcs), packing.Every(n))
		hit, atLeast := Hit(arcs, effort.New(t.Context(), 0))
		if !hitsAll(arcs, hit) || len(hit) != n-most || atLeast != n-most {
			t.Fatalf("%v: got %v, at least %d, want %d", arcs, hit, atLeast, n-most)
		}
		if got := unaided(arcs, effort.New(t.Context(), 0)); len(got.Kept) != most || got.AtMost != most {
			t.Fatalf("%v: unaided got %v, want %d", arcs, got, most)
		}
	}
}

func TestRowsHoldOfEveryAcyclicSet(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	lifted := 0
	for range 300 {
		arcs := randomGraph(random, 13, 2+3*random.Float64(), random.Float64()/4)
		acyclic, values := acyclicSubsets(arcs), make([]float64, len(arcs))
		for v := range values {
			values[v] = random.Float64()
		}
		for _, row := range oracleOf(arcs, effort.New(t.Context(), 0)).Cuts(values) {
			if most := mostKept(acyclic, row.Members); most > row.Limit {
				t.Fatalf("%v: %d of %v can be kept", arcs, most, row)
			}
			if row.Limit > 1 && len(row.Members) > row.Limit+1 {
				lifted++
			}
		}
	}
	if lifted == 0 {
		t.Error("no row was more than a cycle or a clique")
	}
}

// These graphs need branching. Every proof must agree with every set found, at any effort.
func TestBoundsHoldAtAnyEffort(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for range 12 {
		arcs := randomGraph(random, 50, 6, random.Float64()/2)
		best, proved := Hit(arcs, effort.New(t.Context(), 0))
		if len(best) != proved || !hitsAll(arcs, best) {
			t.Fatalf("%v: got %v, at least %d", arcs, best, proved)
		}
		for steps := int64(1); steps < 1e8; steps *= 7 {
			hit, atLeast := Hit(arcs, effort.New(t.Context(), steps))
			again, _ := Hit(arcs, effort.New(t.Context(), steps))
			if !hitsAll(arcs, hit) || len(hit) < proved || atLeast > proved || !slices.Equal(hit, again) {
				t.Fatalf("%v in %d steps: got %v and %v, at least %d, but the minimum is %d", arcs, steps, hit, again, atLeast, proved)
			}
			if got := unaided(arcs, effort.New(t.Context(), steps)); len(got.Kept) > 50-proved || got.AtMost < 50-proved {
				t.Fatalf("%v in %d steps: unaided got %v, but %d can be kept", arcs, steps, got, 50-proved)
			}
		}
	}
}

func TestLargeGraphsAndNoTime(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	arcs := randomGraph(rand.New(rand.NewPCG(6, 1)), 2000, 10, 0.1)
	arcs[7] = append(arcs[7], 7)
	for _, meter := range []*effort.Meter{effort.New(cancelled, 0), effort.New(t.Context(), 3e7)} {
		if hit, atLeast := Hit(arcs, meter); !hitsAll(arcs, hit) || atLeast < 1 || atLeast > len(hit) || meter.Spent() > 4e7 {
			t.Errorf("got %d vertices, at least %d, in %d steps", len(hit), atLeast, meter.Spent())
		}
	}
}
