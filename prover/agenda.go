package prover

import (
	"cmp"
	"slices"
)

// This file keeps track of the work that changes have left to do. It does none of it.

// An agenda is the resolvents that have something to catch up on. Each waits in its own table's queue, until that table is wanted.
type agenda struct {
	requeued []*table // open tables off the search's stack that have work again

	woken   []*deltaLog
	sorting []*resolvent
}

func (a *agenda) enqueue(r *resolvent) {
	if r.queued {
		return
	}
	t := r.table
	t.agenda.push(r)
	if t.state == open && !t.active && !t.requeued {
		t.requeued = true
		a.requeued = append(a.requeued, t)
	}
}

// sortAgenda puts ancestors first, so that no work is done for a node that is about to be pruned.
func (a *agenda) sortAgenda(t *table) {
	if r := t.agenda.first; r == nil || r == t.agenda.last && r.in {
		return
	}
	a.sorting = t.agenda.drain(a.sorting[:0])
	slices.SortFunc(a.sorting, func(a, b *resolvent) int {
		return cmp.Or(cmp.Compare(a.step.rank, b.step.rank), cmp.Compare(a.since, b.since))
	})
	for _, r := range a.sorting {
		t.agenda.push(r)
	}
}

// wake puts a delta log's subscribers on their agendas. That makes their tables stale,
// which wakes those tables' subscribers in turn. No other work is done until a goal is asked.
func (a *agenda) wake(log *deltaLog) {
	if log.waiting == nil {
		return
	}
	for a.woken = append(a.woken, log); len(a.woken) > 0; {
		for log = pop(&a.woken); log.waiting != nil; {
			r := log.waiting
			log.waiting, r.nextWaiting, r.subscribed = r.nextWaiting, nil, false
			if !r.in {
				continue
			}
			a.enqueue(r)
			if t := r.table; t.state == complete {
				t.state = stale
				if t.asked != nil {
					t.asked.notify()
				}
				a.woken = append(a.woken, &t.answers)
			}
		}
	}
}

// A queue holds resolvents, first in, first out.
type queue struct{ first, last *resolvent }

func (q *queue) push(r *resolvent) {
	r.queued = true
	if q.first == nil {
		q.first = r
	} else {
		q.last.nextQueued = r
	}
	q.last = r
}

func (q *queue) pop() *resolvent {
	r := q.first
	q.first, r.nextQueued, r.queued = r.nextQueued, nil, false
	return r
}

// drain empties the queue, and appends to room those of its resolvents that are in.
func (q *queue) drain(room []*resolvent) []*resolvent {
	for q.first != nil {
		if r := q.pop(); r.in {
			room = append(room, r)
		}
	}
	return room
}
