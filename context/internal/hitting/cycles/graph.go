package cycles

import (
	"iter"
	"math/bits"
	"slices"
)

// A set holds vertices, a bit each.
type set []uint64

func newSet(n int) set { return make(set, (n+63)/64) }

func (s set) has(v int32) bool { return s[v>>6]&(1<<(v&63)) != 0 }
func (s set) add(v int32)      { s[v>>6] |= 1 << (v & 63) }
func (s set) remove(v int32)   { s[v>>6] &^= 1 << (v & 63) }

func (s set) unite(t set) {
	for i, word := range t {
		s[i] |= word
	}
}

func (s set) empty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

func (s set) all() iter.Seq[int32] { return s.among(s) }

// among yields the members that are in t too.
func (s set) among(t set) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range s {
			for word &= t[i]; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A graph is a directed graph as two matrices of bits.
type graph struct {
	names   []int32 // what the caller calls each vertex
	out, in []set
}

func newSets(count, n int) []set {
	words := max((n+63)/64, 1)
	return slices.Collect(slices.Chunk(make(set, count*words), words))
}

func rename(vertices, names []int32) []int32 {
	renamed := make([]int32, len(vertices))
	for i, v := range vertices {
		renamed[i] = names[v]
	}
	return renamed
}

func newGraph(names []int32) *graph {
	n := len(names)
	return &graph{names: names, out: newSets(n, n), in: newSets(n, n)}
}

func (g *graph) addArc(a, b int32) {
	g.out[a].add(b)
	g.in[b].add(a)
}

func (g *graph) removeArc(a, b int32) {
	g.out[a].remove(b)
	g.in[b].remove(a)
}

// induce returns the part of a graph, given as lists, that lies on some vertices.
// The index is scratch, with room for every vertex.
func induce(arcs [][]int32, vertices, names, index []int32) *graph {
	g := newGraph(rename(vertices, names))
	for a, v := range vertices {
		index[v] = int32(a)
	}
	for a, v := range vertices {
		for _, next := range arcs[v] {
			if b := index[next]; int(b) < len(vertices) && vertices[b] == next {
				g.addArc(int32(a), b)
			}
		}
	}
	return g
}

// within returns a copy of the part of the graph that lies on some vertices.
func (g *graph) within(s set) *graph {
	vertices := slices.Collect(s.all())
	part := newGraph(rename(vertices, g.names))
	renumbered := make([]int32, g.size())
	for a, v := range vertices {
		renumbered[v] = int32(a)
	}
	for a, v := range vertices {
		for next := range g.out[v].among(s) {
			part.addArc(int32(a), renumbered[next])
		}
	}
	return part
}

func (g *graph) size() int { return len(g.names) }

func (g *graph) lists() [][]int32 {
	arcs := make([][]int32, g.size())
	for v, out := range g.out {
		arcs[v] = slices.Collect(out.all())
	}
	return arcs
}

// components numbers the strongly connected components of a graph so that no arc leads to
// a higher number. It is Tarjan's algorithm with a stack of its own.
func components(arcs [][]int32) (part []int32, parts int32) {
	type frame struct{ vertex, next, entered int32 }
	const open = -1
	part = slices.Repeat([]int32{open}, len(arcs))
	low := make([]int32, len(arcs)) // the lowest place on the stack that a vertex reaches, from 1
	var stack []int32
	var path []frame
	enter := func(v int32) {
		stack = append(stack, v)
		low[v] = int32(len(stack))
		path = append(path, frame{v, 0, low[v]})
	}
	for root := range arcs {
		if low[root] == 0 {
			enter(int32(root))
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			if int(f.next) < len(arcs[f.vertex]) {
				next := arcs[f.vertex][f.next]
				if low[next] == 0 {
					enter(next)
					continue
				}
				f.next++
				if part[next] == open {
					low[f.vertex] = min(low[f.vertex], low[next])
				}
				continue
			}
			if low[f.vertex] == f.entered {
				for _, v := range stack[f.entered-1:] {
					part[v] = parts
				}
				stack, parts = stack[:f.entered-1], parts+1
			}
			path = path[:len(path)-1]
		}
	}
	return part, parts
}

// cyclicComponents returns the strongly connected components that have a cycle, smallest first.
func cyclicComponents(arcs [][]int32) [][]int32 {
	part, parts := components(arcs)
	members := make([][]int32, parts)
	for v, p := range part {
		members[p] = append(members[p], int32(v))
	}
	members = slices.DeleteFunc(members, func(m []int32) bool {
		return len(m) == 1 && !slices.Contains(arcs[m[0]], m[0])
	})
	slices.SortStableFunc(members, func(a, b []int32) int { return len(a) - len(b) })
	return members
}
