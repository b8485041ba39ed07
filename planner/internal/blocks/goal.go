package blocks

import "slices"

// Conflict returns the indices of some conditions of the goal that no state meets
// together, none of them needless. It returns nil if the goal can be reached.
func (p Problem) Conflict() []int {
	// A block has a bottom and a top, and the hand has a top. No two conditions may claim the same one.
	const unclaimed = -1
	hand := Place(len(p.Start))
	bottom, top := slices.Repeat([]int{unclaimed}, int(hand)), slices.Repeat([]int{unclaimed}, int(hand)+1)
	for i, c := range p.Goal {
		var ends []*int
		if c.Block != Nothing {
			ends = append(ends, &bottom[c.Block])
		}
		switch {
		case c.Block == c.Support:
			return []int{i}
		case c.Support == Hand && c.Block != Nothing:
			ends = append(ends, &top[hand], &top[c.Block])
		case c.Support == Hand:
			ends = append(ends, &top[hand])
		case c.Support != Table:
			ends = append(ends, &top[c.Support])
		}
		for _, end := range ends {
			if *end == unclaimed {
				*end = i
			} else if p.Goal[*end] != c {
				return []int{*end, i}
			}
		}
	}
	// What is left is chains and rings. A walk down a ring comes back to where it began.
	seen := make([]bool, hand)
	for first := range hand {
		var walk []int
		b := first
		for ; b >= 0 && !seen[b] && bottom[b] != unclaimed; b = p.Goal[bottom[b]].Support {
			seen[b], walk = true, append(walk, bottom[b])
		}
		if b == first && walk != nil {
			slices.Sort(walk)
			return walk
		}
	}
	return nil
}

// An arrangement is towers on the table.
type arrangement struct {
	support []Place
	above   []Place // the block on each, or Nothing
	base    []Place // the lowest block of each one's tower
	height  []int32
}

func arrange(support []Place) arrangement {
	n := len(support)
	a := arrangement{support, slices.Repeat([]Place{Nothing}, n), make([]Place, n), make([]int32, n)}
	for b, below := range support {
		if below != Table {
			a.above[below] = Place(b)
		}
	}
	for b := range a.upward {
		a.base[b] = b
		if support[b] != Table {
			a.base[b], a.height[b] = a.base[support[b]], a.height[support[b]]+1
		}
	}
	return a
}

// upward yields the blocks tower by tower, each from the bottom up.
func (a arrangement) upward(yield func(Place) bool) {
	for base, below := range a.support {
		for b := Place(base); below == Table && b != Nothing; b = a.above[b] {
			if !yield(b) {
				return
			}
		}
	}
}

// A task is a problem with a full goal, and an empty hand at both ends.
type task struct {
	start, goal arrangement
	placed      []bool // the blocks that never move
	arm         bool
	// first and last are the moves, if any, that empty the hand before and fill it after.
	first, last []Move
}

// goalPositions has what a goal says of each block.
type goalPositions struct {
	support []Place // or Nothing
	covered []bool  // by a block that the goal names
	clear   []bool
	held    Place // or Nothing
	empty   bool  // of the hand
}

func (p Problem) goalPositions() goalPositions {
	n := len(p.Start)
	g := goalPositions{slices.Repeat([]Place{Nothing}, n), make([]bool, n), make([]bool, n), Nothing, false}
	for _, c := range p.Goal {
		switch {
		case c == Condition{Nothing, Hand}:
			g.empty = true
		case c.Block == Nothing:
			g.clear[c.Support] = true
		case c.Support == Hand:
			g.held, g.clear[c.Block] = c.Block, true // until it is lifted
		default:
			g.support[c.Block] = c.Support
			if c.Support != Table {
				g.covered[c.Support] = true
			}
		}
	}
	return g
}

// met reports whether the goal holds at the start.
func (p Problem) met() bool {
	taken := map[Place]bool{}
	for b, support := range p.Start {
		taken[support] = true
		if support == Hand {
			taken[Place(b)] = true
		}
	}
	return !slices.ContainsFunc(p.Goal, func(c Condition) bool {
		return c.Block == Nothing && taken[c.Support] || c.Block != Nothing && p.Start[c.Block] != c.Support
	})
}

// complete chooses the full goal that is nearest. A block with no stated place stays where
// it is unless it is in the way or its support must move, and then it goes to the table.
func (p Problem) complete() *task {
	if p.met() {
		return &task{}
	}
	g, start := p.goalPositions(), slices.Clone(p.Start)
	inHand := Place(slices.Index(start, Hand))
	if inHand >= 0 {
		start[inHand] = Table
	}
	t := &task{start: arrange(start), arm: p.Arm}
	t.placed = g.staying(t.start)
	if p.Arm && g.held == Nothing && !g.empty {
		// A block that only has to uncover another need not be put down.
		for b, below := range start {
			unnamed := g.support[b] == Nothing && !g.covered[b] && !g.clear[b]
			if unnamed && below != Table && t.placed[below] && g.clear[below] {
				g.held, g.clear[b], t.placed[b] = Place(b), true, true
				break
			}
		}
	}
	if inHand >= 0 {
		if to := g.support[inHand]; to >= 0 && t.placed[to] && t.start.above[to] == Nothing {
			start[inHand], t.placed[inHand] = to, true
			t.start = arrange(start)
		}
		t.first = []Move{{inHand, Hand, start[inHand]}}
	}
	goal := g.support
	for b := range goal {
		if t.placed[b] {
			goal[b] = start[b]
		} else if goal[b] == Nothing {
			goal[b] = Table
		}
	}
	t.goal = arrange(goal)
	if g.held != Nothing {
		t.last = []Move{{g.held, goal[g.held], Hand}}
	}
	return t
}

// staying finds the blocks that need not move, but for being lifted at the very end.
func (g goalPositions) staying(start arrangement) []bool {
	stays := make([]bool, len(start.support))
	for b := range start.upward {
		below := start.support[b]
		switch {
		case below != Table && !stays[below]:
		case g.support[b] != Nothing:
			stays[b] = g.support[b] == below
		default:
			stays[b] = below == Table || !g.covered[below] && (!g.clear[below] || b == g.held)
		}
	}
	return stays
}
