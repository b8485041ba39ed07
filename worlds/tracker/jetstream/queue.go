package jetstream

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
)

// This file keeps writers from starving. Left to race, the last winner always wins again, since it
// hears first that it has won; and a change that is slow to judge never does. So a writer that loses
// takes a ticket, as at a bakery, and tells the others. They hold back while anyone waits, and go in the
// order of their tickets. All this is only manners: if a message is lost, the append's condition still decides.

const (
	renewal = 250 * time.Millisecond
	lease   = 4 * renewal // after which the ticket of a writer that has died is forgotten
)

// A ticket is a place in the queue. A journal has one for each of its writers that waits.
type ticket struct {
	number  uint64
	journal string
}

func (t ticket) before(other ticket) bool {
	return cmp.Or(cmp.Compare(t.number, other.number), cmp.Compare(t.journal, other.journal)) < 0
}

type queue struct {
	id, subject string
	conn        *atomic.Pointer[connection]
	holders     sync.WaitGroup

	mu      sync.Mutex
	closed  bool
	highest uint64               // of all the numbers so far
	others  map[ticket]time.Time // until when each is good
	served  int                  // how many of our own have had their wait
	moved   chan struct{}        // closed when one of the others leaves
}

func (q *queue) init(j *Journal) {
	q.id, q.subject, q.conn = rand.Text(), j.world.subject("queue"), &j.conn
	q.others, q.moved = map[ticket]time.Time{}, make(chan struct{})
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
	held, release := context.WithCancel(j.life)
	ours := q.take(held)
	for j.life.Err() == nil && ctx.Err() == nil && j.view.look().away == nil {
		moved, behind := q.behind(ours)
		if !behind {
			break
		}
		select {
		case <-moved:
		case <-time.After(renewal):
		case <-ctx.Done():
		}
	}
	q.serve(+1)
	overstay := time.AfterFunc(j.timeout, release)
	return sync.OnceFunc(func() {
		overstay.Stop()
		q.serve(-1)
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
			for ; ctx.Err() == nil; sleep(ctx, renewal) {
				q.say("wait", t)
			}
			q.say("leave", t)
		})
	}
	return t
}

func (q *queue) say(verb string, t ticket) {
	_ = q.conn.Load().Publish(q.subject, fmt.Append(nil, verb, " ", t.number, " ", t.journal)) // see above
}

func (q *queue) hear(m *nats.Msg) {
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

func (q *queue) serve(more int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.served += more
}

// behind reports whether another journal's ticket comes before one, and returns what to wait on if so.
func (q *queue) behind(ours ticket) (moved <-chan struct{}, behind bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.expire()
	for other := range q.others {
		behind = behind || other.before(ours)
	}
	return q.moved, behind
}

// mustYield reports whether others are waiting, and it is not our turn.
func (q *queue) mustYield() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.expire()
	return q.served == 0 && len(q.others) > 0
}

func (q *queue) expire() {
	now := time.Now()
	maps.DeleteFunc(q.others, func(_ ticket, until time.Time) bool { return now.After(until) })
}
