package search

// A lazy search keeps edges and not states. A state may have thousands, and few of
// them are ever taken. So one entry can stand for all the edges out of a state, which
// are listed again if it comes to the front.

// A pending edge has not been taken yet.
type pending struct {
	edge
	cost float64 // of the move
}

// allEdges returns the entry for all the edges out of a state. Its move is -1 at first, and falls by one as each is taken.
func allEdges(from stateID) pending { return pending{edge: edge{from, -1}} }

// A frontier is a queue of edges.
type frontier struct {
	queue[pending]
	listed stateID // the state whose moves are at hand, if there are any
	moves  []Move
}

// take returns the next edge, or false if the entry at the front turned out to have none.
func (r *run) take(f *frontier) (via pending, ok bool, err error) {
	front := f.front()
	if front.move >= 0 {
		_, via = f.pop()
		return via, true, nil
	}
	if len(f.moves) == 0 || f.listed != front.from {
		f.listed = front.from
		f.moves, err = r.space.Moves(r.seen.state(front.from), f.moves[:0])
		if err != nil {
			return via, false, err
		}
	}
	next := int(^front.move)
	ok = next < len(f.moves)
	if ok {
		via = pending{edge{front.from, f.moves[next].ID}, f.moves[next].Cost}
	}
	front.move--
	if next+1 >= len(f.moves) {
		f.pop()
	}
	return via, ok, nil
}

// takeEdge writes to s the state at the end of an edge, and enters it.
func (r *run) takeEdge(via pending, s State) (id stateID, open bool, err error) {
	if err := r.apply(via.from, Move{via.move, via.cost}, s); err != nil {
		return 0, false, err
	}
	return r.enter(s, via)
}

// enter registers a state, for a search that never comes back to one. It reports
// whether to go on from there: the state is new, legal, and no goal.
func (r *run) enter(s State, via pending) (id stateID, open bool, err error) {
	id, rec, isNew := r.seen.intern(s, tagOf(s))
	r.work += int64(200 + 4*len(s))
	if !isNew {
		return id, false, nil
	}
	r.work += int64(8 * len(rec))
	rec.reach(via.edge, r.seen.record(via.from).cost()+via.cost)
	if legal, err := r.space.Legal(s); !legal {
		rec.reach(via.edge, pruned)
		return id, false, err
	}
	isGoal, err := r.space.IsGoal(s)
	if isGoal {
		r.Plan = r.trace(id)
	}
	return id, !isGoal && err == nil, err
}
