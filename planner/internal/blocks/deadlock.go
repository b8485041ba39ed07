package blocks

import "slices"

// maxArcs is the size of the largest graph of waiting that is written out.
// Random problems reach it at about ten thousand blocks.
const maxArcs = 8 << 20

// selfDeadlocked finds, in linear time, the misplaced blocks that wait for themselves:
// some block is below them both now and in the goal. They move twice in any plan.
func (t *task) selfDeadlocked() []bool {
	twice := make([]bool, len(t.placed))
	// lowest has, for each tower of the start, its lowest block so far in this tower of the goal.
	lowest := slices.Repeat([]Place{Nothing}, len(t.placed))
	for b := range t.goal.upward {
		low := &lowest[t.start.base[b]]
		if *low != Nothing && t.goal.base[*low] == t.goal.base[b] && t.start.height[*low] < t.start.height[b] {
			twice[b] = !t.placed[b]
		} else {
			*low = b
		}
	}
	return twice
}

// waits returns the blocks that each waits for, leaving out those that move twice
// anyway. It reports false if they are too many.
//
// A block waits for all that the one below it in the goal does, and for those that are
// above that one now. So the lists of one tower of the goal are prefixes of one list.
func (t *task) waits(twice []bool) (arcs [][]int32, ok bool) {
	arcs = make([][]int32, len(t.placed))
	// over leads up each tower of the start, from one block that may be waited for to the next.
	over := slices.Repeat([]Place{Nothing}, len(t.placed))
	for b := range t.start.upward {
		if t.placed[b] || twice[b] {
			continue
		}
		for below := t.start.support[b]; below != Table && over[below] == Nothing; below = t.start.support[below] {
			over[below] = b
		}
	}
	passed := slices.Repeat([]Place{Nothing}, len(t.placed)) // the last goal tower whose list took each block
	var list []int32
	size := 0
	for b := range t.goal.upward {
		tower := t.goal.base[b]
		if b == tower {
			list = nil
		}
		if !t.placed[b] && !twice[b] {
			arcs[b] = slices.Clip(list)
			size += len(list)
		}
		if t.goal.above[b] == Nothing {
			continue
		}
		for next := over[b]; next != Nothing && passed[next] != tower; next = over[next] {
			passed[next], list = tower, append(list, next)
			size++
		}
		if size > maxArcs {
			return nil, false
		}
	}
	return arcs, true
}
