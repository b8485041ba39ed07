package jetstream

import (
	"cmp"
	"slices"
	"sync"
)

// A view is what has been heard of the log: where it ends, and its latest entries.
type view struct {
	mu sync.Mutex
	sight
	recent []entry // in order, perhaps with gaps
	weight int     // of recent
	// doubts asks for a check before the next one is due.
	doubts chan struct{}
}

// A sight is a view at one moment.
type sight struct {
	last entry // the zero entry if the log is empty
	// seq is where the stream ends. That is beyond last if the server has taken a message back, as 2.9 does when an account is full.
	seq uint64
	// away says why there may be more to the log than this. It has been set so many times.
	away   error
	breaks int
	// owed is the end of the versions at the time when away was last cleared.
	owed int64
	// changed is closed once there is a later sight.
	changed chan struct{}
}

func (v *view) init() {
	v.away, v.changed, v.doubts = errSilent, make(chan struct{}), make(chan struct{}, 1)
}

func (v *view) look() sight {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.sight
}

func (v *view) update(change func()) {
	v.mu.Lock()
	defer v.mu.Unlock()
	change()
	close(v.changed)
	v.changed = make(chan struct{})
}

func (v *view) doubt() {
	select {
	case v.doubts <- struct{}{}:
	default:
	}
}

func (v *view) lose(reason error) {
	v.update(func() { v.away, v.breaks = reason, v.breaks+1 })
}

// confirm takes in the end of the stream, as found by a check that began at a sight. A break since then still stands.
func (v *view) confirm(began sight, seq uint64) {
	v.update(func() {
		v.seq = max(v.seq, seq)
		if v.away != nil && v.breaks == began.breaks {
			v.away, v.owed = nil, v.last.end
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

// holding returns the entry that has a version, if it is a recent one.
func (v *view) holding(version int64) (entry, bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	i, _ := slices.BinarySearchFunc(v.recent, version+1, func(e entry, end int64) int { return cmp.Compare(e.end, end) })
	if i == len(v.recent) || v.recent[i].first > version {
		return entry{}, false
	}
	return v.recent[i], true
}
