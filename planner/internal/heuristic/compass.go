package heuristic

import (
	"math"
	"math/bits"

	"github.com/cairn/cairn/planner/internal/search"
)

// A Compass is the [search.Compass] of Lipovetzky and Geffner. Its distance is the
// number of the goal's literals that are false. Its waypoints are the literals of a
// relaxed plan, made anew only when the distance falls, so most states cost a few bit operations.
type Compass struct {
	ff *FF
	// The facts that the goal needs true, and those that it needs false.
	wanted, unwanted []uint64
	// Of the state last entered: the facts whose change is a waypoint still ahead.
	state, ahead []uint64
	here         search.Bearing
}

// NewCompass returns a compass for use by one goroutine.
func NewCompass(g *Graph, words int) *Compass {
	c := &Compass{ff: NewFF(g), wanted: make([]uint64, words), unwanted: make([]uint64, words)}
	final := g.finalNodes()
	for _, f := range g.facts {
		switch {
		case final[f.node] && f.literal.Negated():
			f.literal.Atom().Put(c.unwanted)
		case final[f.node]:
			f.literal.Atom().Put(c.wanted)
		}
	}
	return c
}

// NoteSize implements [search.Compass]. The note is the waypoints ahead, and then the bearing.
func (c *Compass) NoteSize() int { return len(c.wanted) + 1 }

// Work implements [search.Worker].
func (c *Compass) Work() int64 { return c.ff.work }

// Enter implements [search.Compass].
func (c *Compass) Enter(s, parent search.State, before, note []uint64) (search.Bearing, bool) {
	words := len(s)
	c.state, c.ahead, c.here = s, note[:words], search.Bearing{}
	for i, word := range s {
		c.here.Distance += int32(bits.OnesCount64(c.wanted[i]&^word | c.unwanted[i]&word))
	}
	if before != nil && c.here.Distance >= int32(before[words]>>32) {
		c.here.Passed = int32(before[words])
		for i, word := range s {
			passed := before[i] & (word ^ parent[i])
			c.ahead[i], c.here.Passed = before[i]&^passed, c.here.Passed+int32(bits.OnesCount64(passed))
		}
	} else if !c.chart(s) {
		return c.here, false
	}
	note[words] = uint64(c.here.Distance)<<32 | uint64(c.here.Passed)
	return c.here, true
}

// chart takes the waypoints from a new relaxed plan, and reports whether there is one.
func (c *Compass) chart(s search.State) bool {
	if length, _ := c.ff.Estimate(s); math.IsInf(length, 1) {
		return false
	}
	for _, n := range c.ff.agenda {
		if l := c.ff.literalOf[n]; l != noLiteral && !l.In(s) {
			l.Atom().Put(c.ahead)
		}
	}
	return true
}

// Peek implements [search.Compass].
func (c *Compass) Peek(next search.State) search.Bearing {
	b := c.here
	for i, was := range c.state {
		if changed := next[i] ^ was; changed != 0 {
			wrong := c.wanted[i]&^was | c.unwanted[i]&was
			b.Distance += int32(bits.OnesCount64(changed&(c.wanted[i]|c.unwanted[i])) - 2*bits.OnesCount64(changed&wrong))
			b.Passed += int32(bits.OnesCount64(changed & c.ahead[i]))
		}
	}
	if b.Distance < c.here.Distance {
		b.Passed = 0
	}
	return b
}
