package jetstream

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
)

// This file keeps writers from starving. Left to race, the last winner always wins again, since it
// hears first that it has won; and a change that is slow to judge never does. So a writer that loses
// takes a ticket, as at a bakery, and tells the others. They hold back while anyone waits, and go in the
// order of their tickets. The queue is only advisory: if one of its messages is lost, the append's condition still decides.

const (
	renewalPeriod = 250 * time.Millisecond
	lease         = 4 * renewalPeriod // the time after which the ticket of a writer that has died is forgotten
)

// A ticket is a place in the queue. A journal has one for each of its writers that waits.
type ticket struct {
	number  uint64
	journal string
}

func (t ticket) before(other ticket) bool {
	return cmp.Or(cmp.Compare(t.number, other.number), cmp.Compare(t.journal, other.journal)) < 0
}

// A queue is one journal's knowledge of the writers that wait.
type queue struct {
	id, subject string
	conn        *atomic.Pointer[connection]
	holders     sync.WaitGroup
	served      atomic.Int32 // how many of this journal's writers have reached the front, and not yet left

	mu      sync.Mutex
	closed  bool
	highest uint64               // the highest number on any ticket so far
	others  map[ticket]time.Time // the tickets of other journals, and when each expires
	moved   chan struct{}        // closed when one of the others leaves
}

func (q *queue) close() {
	q.mu.Lock()
	q.closed = true
	q.mu.Unlock()
	q.holders.Wait()
}

// Queue implements [tracker.SharedJournal]. A writer holds up the others for at most the journal's timeout.
func (j *Journal) Queue(ctx context.Context) (leave func()) {
	q := &j.queue
	held, release := context.WithCancel(j.lifetime)
	ours := q.take(held)
	for j.lifetime.Err() == nil && ctx.Err() == nil && j.view.current().stale == nil {
		moved, behind := q.behind(ours)
		if !behind {
			break
		}
		select {
		case <-moved:
		case <-time.After(renewalPeriod):
		case <-ctx.Done():
		}
	}
	q.served.Add(1)
	overstay := time.AfterFunc(j.timeout, release)
	return sync.OnceFunc(func() {
		overstay.Stop()
		q.served.Add(-1)
		release()
	})
}

// take returns a new ticket, which the others honour while a context lasts.
func (q *queue) take(ctx context.Context) ticket {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.highest++
	t := ticket{q.highest, q.id}
	if !q.closed {
		q.holders.Go(func() {
			for ; ctx.Err() == nil; sleep(ctx, renewalPeriod) {
				q.announce("wait", t)
			}
			q.announce("leave", t)
		})
	}
	return t
}

func (q *queue) announce(verb string, t ticket) {
	_ = q.conn.Load().Publish(q.subject, fmt.Append(nil, verb, " ", t.number, " ", t.journal)) // the queue is only advisory
}

func (q *queue) onMessage(m *nats.Msg) {
	var verb string
	var t ticket
	if _, err := fmt.Sscan(string(m.Data), &verb, &t.number, &t.journal); err != nil || t.journal == q.id {
		return
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	switch verb {
	case "wait":
		q.highest, q.others[t] = max(q.highest, t.number), time.Now().Add(lease)
	case "leave":
		delete(q.others, t)
		close(q.moved)
		q.moved = make(chan struct{})
	}
}

// behind reports whether another journal's ticket comes before ours. moved is closed when one of them leaves.
func (q *queue) behind(ours ticket) (moved <-chan struct{}, behind bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	now := time.Now()
	maps.DeleteFunc(q.others, func(_ ticket, until time.Time) bool { return now.After(until) })
	for other := range q.others {
		behind = behind || other.before(ours)
	}
	return q.moved, behind
}

// mustYield reports whether others are waiting, and it is not our turn.
func (q *queue) mustYield() bool {
	_, waiting := q.behind(ticket{number: math.MaxUint64})
	return waiting && q.served.Load() == 0
}
