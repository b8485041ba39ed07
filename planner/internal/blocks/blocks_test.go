package blocks

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

// A world is a small state by the book: the support of each block, with no index.
type world [7]Place

func isClear(state []Place, b Place) bool {
	return !slices.Contains(state, b) && (b == Hand || state[b] != Hand)
}

func meets(state []Place, goal []Condition) bool {
	return !slices.ContainsFunc(goal, func(c Condition) bool {
		if c.Block == Nothing {
			return !isClear(state, c.Support)
		}
		return state[c.Block] != c.Support
	})
}

func legal(state []Place, arm bool, m Move) bool {
	return state[m.Block] == m.From && m.To != m.From && m.To != m.Block && !slices.Contains(state, m.Block) &&
		(m.To == Table || isClear(state, m.To)) && arm == (m.From == Hand || m.To == Hand)
}

// distances visits every state breadth first, and returns them with their distances.
func distances(start []Place, arm bool) (states []world, distance []int) {
	var first world
	n := copy(first[:], start)
	states, distance = []world{first}, []int{0}
	seen := map[world]bool{first: true}
	for i := 0; i < len(states); i++ {
		for b := range Place(n) {
			for to := Hand; to < Place(n); to++ {
				next := states[i]
				if !legal(next[:n], arm, Move{b, next[b], to}) {
					continue
				}
				next[b] = to
				if !seen[next] {
					seen[next], states, distance = true, append(states, next), append(distance, distance[i]+1)
				}
			}
		}
	}
	return states, distance
}

// randomState starts a new tower with the given chance.
func randomState(random *rand.Rand, n int, chance float64, holding bool) []Place {
	state, below := make([]Place, n), Table
	for _, b := range random.Perm(n) {
		if random.Float64() < chance {
			below = Table
		}
		state[b], below = below, Place(b)
	}
	if holding {
		state[below] = Hand
	}
	return state
}

// describe returns each condition that holds in a state with the given chance.
func describe(random *rand.Rand, state []Place, arm bool, chance float64) (goal []Condition) {
	covered := map[Place]bool{}
	for b, support := range state {
		covered[support], goal = true, append(goal, Condition{Place(b), support})
	}
	for b, support := range state {
		if !covered[Place(b)] && support != Hand {
			goal = append(goal, Condition{Nothing, Place(b)})
		}
	}
	if arm && !covered[Hand] {
		goal = append(goal, Condition{Nothing, Hand})
	}
	return slices.DeleteFunc(goal, func(Condition) bool { return random.Float64() >= chance })
}

// replay fails the test unless the moves are legal and reach the goal. It takes linear time.
func replay(t *testing.T, p Problem, moves []Move) {
	t.Helper()
	state, load := slices.Clone(p.Start), map[Place]int{}
	for _, support := range state {
		load[support]++
	}
	for i, m := range moves {
		free := m.To == Table || load[m.To] == 0 && (m.To == Hand || state[m.To] != Hand)
		if state[m.Block] != m.From || load[m.Block] > 0 || !free || m.To == m.Block || p.Arm != (m.From == Hand || m.To == Hand) {
			t.Fatalf("%v: move %d of %v is not possible", p, i, moves)
		}
		state[m.Block] = m.To
		load[m.From]--
		load[m.To]++
	}
	if !meets(state, p.Goal) {
		t.Fatalf("%v: %v do not reach the goal", p, moves)
	}
}

func TestAgreesWithBreadthFirstSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	for n, starts := range []int{1: 4, 2: 20, 3: 40, 4: 60, 5: 60, 6: 20, 7: 6} {
		for i := range starts {
			arm := i%2 == 1
			start := randomState(random, n, random.Float64()/2, arm && random.IntN(2) == 0)
			states, distance := distances(start, arm)
			nearest := func(goal []Condition) int {
				if i := slices.IndexFunc(states, func(w world) bool { return meets(w[:n], goal) }); i >= 0 {
					return distance[i]
				}
				return -1
			}
			for range 100 {
				goal := describe(random, states[random.IntN(len(states))][:n], arm, 1.2*random.Float64())
				if random.IntN(4) == 0 { // Parts of two states often conflict.
					goal = append(goal, describe(random, states[random.IntN(len(states))][:n], arm, 0.2)...)
				}
				check(t, Problem{start, goal, arm}, nearest)
			}
		}
	}
}

// check compares all that is said of a problem with the true distances of goals.
func check(t *testing.T, p Problem, nearest func([]Condition) int) {
	t.Helper()
	if conflict := p.Conflict(); conflict != nil {
		var parts []Condition
		for _, i := range conflict {
			parts = append(parts, p.Goal[i])
		}
		if nearest(parts) >= 0 || nearest(parts[1:]) < 0 || nearest(parts[:len(parts)-1]) < 0 {
			t.Fatalf("%v: %v is no minimal conflict", p, parts)
		}
		return
	}
	want, quick, best := nearest(p.Goal), p.Quick(), p.Search(t.Context(), 0)
	replay(t, p, quick.Moves)
	replay(t, p, best.Moves)
	if len(best.Moves) != want || !best.Shortest() || quick.AtLeast > want {
		t.Fatalf("%v: got %v and quickly %v, want %d moves", p, best, quick, want)
	}
}

func randomProblem(random *rand.Rand, n int, chance float64) Problem {
	return Problem{Start: randomState(random, n, chance, false), Goal: describe(random, randomState(random, n, chance, false), false, 1)}
}

func TestHundredsOfBlocksAreProvedInFewSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	quick, shortest := 0, 0
	for range 10 {
		p := randomProblem(random, 200, 0.07)
		plan := p.Search(t.Context(), 2e8)
		replay(t, p, plan.Moves)
		if !plan.Shortest() {
			t.Errorf("%d moves, at least %d", len(plan.Moves), plan.AtLeast)
		}
		quick, shortest = quick+len(p.Quick().Moves), shortest+plan.AtLeast
	}
	if quick > shortest*106/100 {
		t.Errorf("the quick plans have %d moves, and the shortest %d", quick, shortest)
	}
}

func TestThereIsAlwaysAPlan(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	random := rand.New(rand.NewPCG(9, 1))
	for _, p := range []Problem{randomProblem(random, 1000, 0.03), randomProblem(random, 100_000, 0.003), randomProblem(random, 20_000, 0.3)} {
		for _, plan := range []Plan{p.Search(cancelled, 0), p.Search(t.Context(), 1e7)} {
			replay(t, p, plan.Moves)
			if plan.AtLeast > len(plan.Moves) || len(plan.Moves) > plan.AtLeast*3/2 {
				t.Errorf("%d blocks: %d moves, at least %d", len(p.Start), len(plan.Moves), plan.AtLeast)
			}
		}
	}
}

func TestALongRingIsAConflict(t *testing.T) {
	const n = 100_000
	p := Problem{Start: slices.Repeat([]Place{Table}, n+1), Goal: []Condition{{n, Table}}}
	for b := range Place(n) {
		p.Goal = append(p.Goal, Condition{b, (b + 1) % n})
	}
	if conflict := p.Conflict(); len(conflict) != n || conflict[0] != 1 {
		t.Errorf("got %d conditions", len(conflict))
	}
}
