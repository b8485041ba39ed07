package heuristic

// A landmark is a literal that holds at some point of every plan. Those of a node are
// itself, and what is common to all its achievers; those of an action are those of all
// its needs (Zhu and Givan; Keyder, Richter and Helmert). The sets start as large as a
// node's first achiever makes them, and shrink to a fixpoint. They leave out what holds at
// the start. Such a literal becomes a landmark only if the goal, or the first achiever of another landmark, needs it.

import (
	"slices"

	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

// Landmarks are the facts, and negated facts, that every plan from a start makes true. They are immutable.
type Landmarks struct {
	literals []task.Literal
	// final says, by landmark, that it must hold at the end.
	final []bool
	// enables lists, by landmark, the others that can first come true only while it holds.
	enables table
	number  []int32 // by node: its landmark, or -1
}

// FindLandmarks returns the landmarks of a graph, for plans from a start.
func FindLandmarks(g *Graph, start search.State) *Landmarks {
	f := finder{Graph: g, of: make([][]node, g.nodes), queued: make([]bool, g.nodes), unmet: slices.Clone(g.sizes)}
	f.propagate(start)
	l, nodes := &Landmarks{number: slices.Repeat([]int32{-1}, g.nodes)}, []node(nil)
	final := g.finalNodes()
	include := func(n node) int32 {
		if l.number[n] < 0 {
			l.number[n], nodes = int32(len(nodes)), append(nodes, n)
			l.literals, l.final = append(l.literals, g.literalOf[n]), append(l.final, final[n])
		}
		return l.number[n]
	}
	for _, n := range f.union(goal, slices.Concat(g.parts...)) {
		include(n)
	}
	for _, fact := range g.facts {
		if final[fact.node] {
			include(fact.node)
		}
	}
	var enablers table
	for int(enablers.rows()) < len(nodes) { // an enabler is a landmark too, so the list may grow
		i := enablers.rows()
		var row []int32
		if !l.literals[i].In(start) {
			for _, need := range f.firstNeeds(nodes[i]) {
				if g.literalOf[need] != noLiteral {
					row = append(row, include(need))
				}
			}
		}
		enablers.add(row...)
	}
	l.enables = enablers.invert(len(nodes))
	return l
}

// finalNodes marks the goal, and the nodes that must hold whenever it does.
func (g *Graph) finalNodes() []bool {
	final := make([]bool, g.nodes)
	for agenda := []node{goal}; len(agenda) > 0; agenda = agenda[1:] {
		if n := agenda[0]; !final[n] {
			final[n] = true
			if achievers := g.achievers.row(n); len(achievers) == 1 && g.literalOf[n] == noLiteral {
				agenda = append(agenda, g.needs.row(achievers[0])...)
			}
		}
	}
	return final
}

type finder struct {
	*Graph
	of     [][]node // by node: its landmarks in order, or nil until it is reached
	unmet  []int32  // by action
	queued []bool
	agenda []node
	work   int
}

// maxWork bounds the search for landmarks. Beyond it the only landmarks are the goal's literals, and what all their achievers need.
const maxWork = 30_000_000

func (f *finder) propagate(start search.State) {
	f.set(always, []node{})
	for _, fact := range f.facts {
		if fact.literal.In(start) {
			f.set(fact.node, []node{})
		}
	}
	counted := make([]bool, f.nodes)
	for ; len(f.agenda) > 0; f.agenda = f.agenda[1:] {
		n := f.agenda[0]
		f.queued[n] = false
		for _, a := range f.neededBy.row(n) {
			if !counted[n] {
				f.unmet[a]--
			}
			if f.unmet[a] == 0 {
				f.fire(a)
			}
		}
		counted[n] = true
		if f.work > maxWork {
			clear(f.of)
			clear(f.unmet) // so that any action may be the first to give a node
			return
		}
	}
}

func (f *finder) set(n node, landmarks []node) {
	f.of[n] = landmarks
	if !f.queued[n] {
		f.queued[n], f.agenda = true, append(f.agenda, n)
	}
}

func (f *finder) fire(a action) {
	needs := f.needs.row(a)
	for _, given := range f.gives.row(a) {
		switch old := f.of[given]; {
		case given == goal: // it has the most needs, so it is left until the end
		case old == nil:
			f.set(given, f.union(given, needs))
		case len(old) > 1 || len(old) == 1 && old[0] != given:
			f.work += len(old) * len(needs)
			if kept := slices.DeleteFunc(old, func(n node) bool { return n != given && !f.through(a, n) }); len(kept) < len(old) {
				f.set(given, kept)
			}
		}
	}
}

// union returns the landmarks of some nodes, with another node if that is a fact. It is not nil.
func (f *finder) union(n node, others []node) []node {
	var all []node
	if f.literalOf[n] != noLiteral {
		all = append(all, n)
	}
	for _, other := range others {
		all = append(all, f.of[other]...)
	}
	f.work += 8 * len(all)
	slices.Sort(all)
	return append([]node{}, slices.Compact(all)...)
}

// through reports whether a node is a landmark of an action.
func (f *finder) through(a action, n node) bool {
	for _, need := range f.needs.row(a) {
		if _, found := slices.BinarySearch(f.of[need], n); found {
			return true
		}
	}
	return false
}

// firstNeeds returns what is needed by all the actions that can be the first to give a node.
func (f *finder) firstNeeds(n node) []node {
	var common []node
	for _, a := range f.achievers.row(n) {
		switch needs := f.needs.row(a); {
		case f.unmet[a] > 0 || f.through(a, n):
		case common == nil:
			common = slices.Clone(needs)
		default:
			common = slices.DeleteFunc(common, func(need node) bool { return !slices.Contains(needs, need) })
		}
	}
	return common
}

// A LandmarkCount is the heuristic of Richter and Westphal's LAMA: the number of landmarks
// that the path so far has not reached, or has reached but will need again.
type LandmarkCount struct {
	search.Blind
	*Landmarks
	graph   *Graph
	reached []uint64
	work    int64
}

// NewLandmarkCount returns the heuristic for use by one goroutine.
func NewLandmarkCount(g *Graph, l *Landmarks) *LandmarkCount {
	return &LandmarkCount{Landmarks: l, graph: g}
}

// NoteSize implements [search.Evaluator]. The note is the set of landmarks reached.
func (c *LandmarkCount) NoteSize() int { return (len(c.literals) + 63) / 64 }

// Peek only notes the landmarks that the path to a node has reached.
func (c *LandmarkCount) Peek(n *search.Node) search.Estimate {
	c.reached = n.Note[:c.NoteSize()]
	copy(c.reached, n.ParentNote)
	for i, l := range c.literals {
		if l.In(n.State) {
			task.Atom(i).Put(c.reached)
		}
	}
	return search.Estimate{}
}

func (c *LandmarkCount) pending(landmark int32) bool { return !task.Atom(landmark).In(c.reached) }

// Evaluate implements [search.Evaluator].
func (c *LandmarkCount) Evaluate(n *search.Node) (search.Estimate, error) {
	c.Peek(n)
	count := 0
	for i, l := range c.literals {
		if !l.In(n.State) && (c.final[i] || c.pending(int32(i)) || slices.ContainsFunc(c.enables.row(int32(i)), c.pending)) {
			count++
		}
	}
	c.work += 6 * int64(len(c.literals))
	return search.Estimate{Distance: float64(count)}, nil
}

// Prefers reports whether an operator reaches a landmark for the first time.
func (c *LandmarkCount) Prefers(operator int32) bool {
	for _, a := range c.graph.actions.row(operator) {
		for _, n := range c.graph.gives.row(a) {
			if i := c.number[n]; i >= 0 && c.pending(i) && len(c.graph.when[a]) == 0 {
				return true
			}
		}
	}
	return false
}

// Work implements [search.Evaluator].
func (c *LandmarkCount) Work() int64 { return c.work }
