package prover

import "iter"

// A deltaLog is a changing set of nodes, the answers of a table or the clauses that
// match a call pattern, which resolvents follow each at its own pace.
//
// It is a log of the nodes that came or went. A reader keeps a cursor into the log
// and subscribes to be woken once, so a reader that nobody asks about costs nothing
// after the first change. When the log outgrows the set it is cut down to the
// set, and a reader that had fallen behind starts afresh, which by then is cheaper.
type deltaLog struct {
	entries []nodeID // the entry is negated for a node that went
	// waiting heads the list of subscribers. These are the paper's predicate dependencies, made finer: by call pattern.
	waiting *resolvent

	count   int32 // how many nodes are in
	lastOut int32 // the length of the log when a node last went
	// A trim starts a new epoch. It turned a log of length cutFrom into one of length cutTo.
	epoch          uint32
	cutFrom, cutTo int32
}

// A cursor is a place in a delta log. The zero cursor has read nothing.
type cursor struct {
	epoch uint32 // one more than the log's epoch when the cursor was made
	at    int32
}

func (log *deltaLog) end() cursor { return cursor{log.epoch + 1, int32(len(log.entries))} }

// resume returns where a reader goes on from. If afresh, that is the start, and
// the log no longer tells what has gone.
func (log *deltaLog) resume(c cursor) (at int32, afresh bool) {
	switch {
	case c.epoch == log.epoch+1:
		return c.at, false
	case c.epoch == log.epoch && c.epoch != 0 && c.at == log.cutFrom:
		return log.cutTo, false
	}
	return 0, true
}

func (log *deltaLog) hasChanges(c cursor) bool {
	at, afresh := log.resume(c)
	return afresh || int(at) < len(log.entries)
}

// record notes that a node has just come in or gone out.
func (log *deltaLog) record(n *node) {
	log.entries = append(roomFor(log.entries, 1), n.id)
	if n.in {
		log.count++
	} else {
		log.count--
		log.entries[len(log.entries)-1], log.lastOut = -n.id, int32(len(log.entries))
	}
}

// overgrown reports whether the log is more than about factor times the set.
func (log *deltaLog) overgrown(factor int) bool { return len(log.entries) > factor*(int(log.count)+4) }

// members trims a delta log, and yields the nodes that are in.
func (s *nodePool) members(log *deltaLog) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		s.trim(log)
		for _, id := range log.entries {
			if !yield(s.node(id)) {
				return
			}
		}
	}
}

// trim cuts the log down to the nodes that are in, each once, and starts a new epoch.
// The last entry for each node tells which those are, so no node is looked at.
func (s *nodePool) trim(log *deltaLog) {
	if log.lastOut == 0 {
		return
	}
	s.seen = append(s.seen, make([]uint64, max(0, int(s.last)/64+1-len(s.seen)))...)
	entries, seen := log.entries, s.seen
	kept := len(entries) // the nodes that are in gather at the end
	for i := len(entries) - 1; i >= 0; i-- {
		entry := entries[i]
		id := uint32(max(entry, -entry))
		word, bit := &seen[id/64], uint64(1)<<(id%64)
		if *word&bit == 0 && entry > 0 {
			kept--
			entries[i], entries[kept] = entries[kept], entry
		}
		*word |= bit
	}
	for _, entry := range entries {
		seen[uint32(max(entry, -entry))/64] = 0
	}
	log.cutFrom, log.entries = int32(len(entries)), entries[:copy(entries, entries[kept:])]
	log.count, log.cutTo, log.lastOut = int32(len(log.entries)), int32(len(log.entries)), 0
	log.epoch++
}

func (log *deltaLog) subscribe(r *resolvent) {
	if !r.subscribed {
		r.subscribed, r.nextWaiting, log.waiting = true, log.waiting, r
	}
}
