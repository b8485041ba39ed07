package jetstream

import (
	"cmp"
	"slices"
	"sync"
)

// A view is what a journal knows of the log: where it ends, and its latest entries.
type view struct {
	mu sync.Mutex
	snapshot
	recent []entry // the latest entries, in order, perhaps with gaps
	weight int     // roughly the bytes that recent takes
	// checkRequests asks for a check before the next heartbeat.
	checkRequests chan struct{}
}

// A snapshot is the state of a view at one moment.
type snapshot struct {
	last entry // the zero entry if the log is empty
	// seq is where the stream ends. That is beyond last if the server has taken a message back, as 2.9 does when an account is full.
	seq uint64
	// stale says why the log may have entries after last, or is nil. outages counts the times that it has been set.
	stale   error
	outages int
	// catchUpEnd is last.end as it was when stale was cleared. A tracker is catching up until it has the versions before that.
	catchUpEnd int64
	// changed is closed when the view next changes.
	changed chan struct{}
}

func (v *view) current() snapshot {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.snapshot
}

func (v *view) update(change func()) {
	v.mu.Lock()
	defer v.mu.Unlock()
	change()
	close(v.changed)
	v.changed = make(chan struct{})
}

func (v *view) requestCheck() {
	select {
	case v.checkRequests <- struct{}{}:
	default:
	}
}

func (v *view) markStale(reason error) {
	v.update(func() { v.stale, v.outages = reason, v.outages+1 })
}

// confirm notes the end of the stream, as found by a check that began at some snapshot. After a later outage the view stays stale.
func (v *view) confirm(began snapshot, seq uint64) {
	v.update(func() {
		v.seq = max(v.seq, seq)
		if v.stale != nil && v.outages == began.outages {
			v.stale, v.catchUpEnd = nil, v.last.end
		}
	})
}

// add takes in an entry, unless a later one is known.
func (v *view) add(e entry) {
	const heaviest, overhead = 4 << 20, 256
	v.update(func() {
		if e.seq <= v.last.seq {
			return
		}
		v.last, v.seq = e, max(v.seq, e.seq)
		v.recent, v.weight = append(v.recent, e), v.weight+len(e.body)+overhead
		for v.weight > heaviest && len(v.recent) > 1 {
			v.weight -= len(v.recent[0].body) + overhead
			v.recent[0], v.recent = entry{}, v.recent[1:]
		}
	})
}

// recentEntry returns the entry that has a version, if it is a recent one.
func (v *view) recentEntry(version int64) (entry, bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	i, _ := slices.BinarySearchFunc(v.recent, version+1, func(e entry, end int64) int { return cmp.Compare(e.end, end) })
	if i == len(v.recent) || v.recent[i].first > version {
		return entry{}, false
	}
	return v.recent[i], true
}
