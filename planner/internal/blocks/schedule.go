package blocks

// A schedule puts the moves in order, in linear time. It moves a block to its final
// place whenever it can. When it cannot, it parks on the table one of the blocks that
// it was told to. If none of those is clear it follows the waiting round to a deadlock
// and parks a block of that, which is the method GN2 of Slaney and Thiébaux (2001).

import "slices"

func (t *task) movesPerTrip() int {
	if t.arm {
		return 2
	}
	return 1
}

// quick returns the plan, and the bound, that come of knowing only some blocks that move twice.
func (t *task) quick(twice []bool) Plan {
	trips := 0
	for b, placed := range t.placed {
		if twice[b] {
			trips += 2
		} else if !placed {
			trips++
		}
	}
	return Plan{Moves: t.moves(twice), AtLeast: len(t.first) + trips*t.movesPerTrip() + len(t.last)}
}

type schedule struct {
	*task
	parkable []bool
	moves    []Move

	support, above []Place
	done           []bool  // the blocks that are where they will stay
	top            []Place // of each tower of the start, by its base
	next           []Place // the block that each tower of the goal needs, by its base
	ready, spare   []Place // blocks that may be able to go to their places, or to be parked
	chain          []Place // each waited for the next when that was added
	chained        []bool
}

// moves returns a plan. It parks none but the given blocks if they hit every deadlock.
func (t *task) moves(parkable []bool) []Move {
	n := len(t.placed)
	s := schedule{
		task: t, parkable: parkable, moves: slices.Clone(t.first),
		support: slices.Clone(t.start.support), above: slices.Clone(t.start.above), done: slices.Clone(t.placed),
		top: make([]Place, n), next: make([]Place, n), chained: make([]bool, n),
	}
	for b := range Place(n) {
		if s.above[b] == Nothing {
			s.uncovered(b)
		}
		if below := t.goal.support[b]; !s.done[b] && (below == Table || s.done[below]) {
			s.next[t.goal.base[b]] = b
		}
	}
	for b := range Place(n) {
		for s.advance(); !s.done[b]; s.advance() {
			s.move(s.toPark(b), Table)
		}
	}
	return append(s.moves, t.last...)
}

func pop(stack *[]Place) Place {
	b := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return b
}

// advance moves blocks to their places for as long as any can go.
func (s *schedule) advance() {
	for len(s.ready) > 0 {
		b := pop(&s.ready)
		if b == Nothing || s.done[b] || s.above[b] != Nothing {
			continue
		}
		if to := s.goal.support[b]; to == Table || s.done[to] && s.above[to] == Nothing {
			s.move(b, to)
			s.done[b], s.next[s.goal.base[b]] = true, s.goal.above[b]
			s.ready = append(s.ready, s.goal.above[b])
		}
	}
}

func (s *schedule) move(b, to Place) {
	from := s.support[b]
	if s.arm {
		s.moves = append(s.moves, Move{b, from, Hand}, Move{b, Hand, to})
	} else {
		s.moves = append(s.moves, Move{b, from, to})
	}
	s.support[b] = to
	if to != Table {
		s.above[to] = b
	}
	if from != Table {
		s.above[from] = Nothing
		s.uncovered(from)
	}
}

// uncovered takes note of a block that has come to the top of its first tower.
func (s *schedule) uncovered(b Place) {
	s.top[s.start.base[b]] = b
	s.ready = append(s.ready, b, s.goal.above[b])
	if s.parkable[b] {
		s.spare = append(s.spare, b)
	}
}

func (s *schedule) moved(b Place) bool { return s.done[b] || s.support[b] == Table }

// toPark chooses a block to park when none can go to its place, and b has yet to.
func (s *schedule) toPark(b Place) Place {
	for len(s.spare) > 0 {
		if spare := pop(&s.spare); !s.moved(spare) {
			return spare
		}
	}
	for len(s.chain) > 0 && s.moved(s.chain[len(s.chain)-1]) {
		pop(&s.chain)
	}
	if len(s.chain) > 0 {
		b = s.chain[len(s.chain)-1]
	}
	for b = s.obstacle(b); !s.chained[b]; b = s.obstacle(b) {
		s.chain, s.chained[b] = append(s.chain, b), true
	}
	return pop(&s.chain)
}

// obstacle returns a clear block that keeps b's tower of the goal from growing.
func (s *schedule) obstacle(b Place) Place {
	buried := s.next[s.goal.base[b]]
	if site := s.goal.support[buried]; site != Table && s.above[site] != Nothing {
		buried = site
	}
	return s.top[s.start.base[buried]]
}
