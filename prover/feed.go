package prover

import (
	"iter"
	"slices"
)

// A feed is a changing set of nodes, the answers of a table or the clauses that
// match a call pattern, which resolvents follow each at its own pace.
//
// It is a log of the nodes that came or went. A reader keeps a cursor into the log
// and subscribes to be woken once, so a reader that nobody asks about costs nothing
// after the first change. When the log outgrows the set it is cut down to the
// set, and a reader that had fallen behind starts afresh, which by then is cheaper.
type feed struct {
	log []nodeID // negated for a node that went
	// waiting is the paper's predicate dependencies, made finer: by call pattern.
	waiting *resolvent

	count   int32 // of the nodes that are in
	lastOut int32 // the length of the log when a node last went
	// A trim starts a new epoch. It turned a log of length cutFrom into one of length cutTo.
	epoch          uint32
	cutFrom, cutTo int32
}

// A cursor is a place in a feed. The zero cursor has read nothing.
type cursor struct {
	epoch uint32 // one more than the feed's
	at    int32
}

func (f *feed) end() cursor { return cursor{f.epoch + 1, int32(len(f.log))} }

// resume returns where a reader goes on from. If afresh, that is the start, and
// the log no longer tells what has gone.
func (f *feed) resume(c cursor) (at int32, afresh bool) {
	switch {
	case c.epoch == f.epoch+1:
		return c.at, false
	case c.epoch == f.epoch && c.epoch != 0 && c.at == f.cutFrom:
		return f.cutTo, false
	}
	return 0, true
}

func (f *feed) hasNews(c cursor) bool {
	at, afresh := f.resume(c)
	return afresh || int(at) < len(f.log)
}

// record notes that a node has just come in or gone out.
func (f *feed) record(n *node) {
	f.log = append(roomFor(f.log, 1), n.id)
	if n.in {
		f.count++
	} else {
		f.count--
		f.log[len(f.log)-1], f.lastOut = -n.id, int32(len(f.log))
	}
}

// overgrown reports whether the log is more than about factor times the set.
func (f *feed) overgrown(factor int) bool { return len(f.log) > factor*(int(f.count)+4) }

// members trims a feed, and yields the nodes that are in.
func (s *store) members(f *feed) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		s.trim(f)
		for _, id := range f.log {
			if !yield(s.node(id)) {
				return
			}
		}
	}
}

// trim cuts the log down to the nodes that are in, each once.
// The last entry for each node tells which those are, so no node is looked at.
func (s *store) trim(f *feed) {
	if f.lastOut == 0 {
		return
	}
	s.met = append(s.met, make([]uint64, max(0, int(s.last)/64+1-len(s.met)))...)
	for i, entry := range slices.Backward(f.log) {
		id := max(entry, -entry)
		if word, bit := &s.met[id/64], uint64(1)<<(id%64); *word&bit == 0 {
			*word |= bit
		} else {
			f.log[i] = -id
		}
	}
	f.cut(func(entry nodeID) bool {
		s.met[max(entry, -entry)/64] = 0
		return entry < 0
	})
}

// cut starts a new epoch, with a log that has only nodes that are in.
func (f *feed) cut(drop func(nodeID) bool) {
	f.cutFrom = int32(len(f.log))
	f.log = slices.DeleteFunc(f.log, drop)
	f.count, f.cutTo, f.lastOut = int32(len(f.log)), int32(len(f.log)), 0
	f.epoch++
}

func (f *feed) subscribe(r *resolvent) {
	if !r.subscribed {
		r.subscribed, r.nextWaiting, f.waiting = true, f.waiting, r
	}
}

// wake puts a feed's subscribers on their agendas. That makes their tables stale,
// which wakes those tables' subscribers in turn. No other work is done until a goal is asked.
func (tr *tree) wake(f *feed) {
	if f.waiting == nil {
		return
	}
	for tr.woken = append(tr.woken, f); len(tr.woken) > 0; {
		for f = pop(&tr.woken); f.waiting != nil; {
			r := f.waiting
			f.waiting, r.nextWaiting, r.subscribed = r.nextWaiting, nil, false
			if !r.in {
				continue
			}
			tr.enqueue(r)
			if t := r.table; t.state == complete {
				t.state = stale
				tr.woken = append(tr.woken, &t.answers)
			}
		}
	}
}
