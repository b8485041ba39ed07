package logic

import "github.com/cairn/cairn/prover/term"

// A Meter counts work, and says when to stop. It also makes a strategy take turns with the others.
// Turns are measured in work and not in time, so a strategy does the same on every run.
// The zero Meter never stops.
type Meter struct {
	Inferences int64
	// Interrupted, if it is set, is asked at the start and after every little work whether to stop at once.
	Interrupted func() bool
	// Turn is the length of a turn. A unit of work is about one attempt to unify.
	Turn int
	// Pause, if it is set, is called after each turn, and reports whether there is to be another.
	Pause func() bool

	work    int // in this turn
	due     int // the work at which to ask next
	stopped bool
}

// askEvery is the work between two calls of [Meter.Interrupted].
const askEvery = 256

// Spend counts some work, and reports whether it may go on.
func (m *Meter) Spend(work int) bool {
	m.work += work
	if m.work >= m.due && !m.stopped {
		m.ask()
	}
	return !m.stopped
}

func (m *Meter) ask() {
	m.stopped = m.Interrupted != nil && m.Interrupted()
	if m.Pause == nil {
		m.work, m.due = 0, askEvery
		return
	}
	if m.work >= m.Turn && !m.stopped {
		m.work, m.stopped = 0, !m.Pause()
	}
	m.due = min(m.work+askEvery, m.Turn)
}

// Stopped reports whether the work has been told to stop.
func (m *Meter) Stopped() bool { return m.stopped }

// Walk is [Walk] at a unit of work for each term. It ends early if the meter stops.
func (m *Meter) Walk(t term.Term, visit func(term.Term)) {
	if !m.Spend(1) {
		return
	}
	visit(t)
	for _, arg := range Args(t) {
		m.Walk(arg, visit)
	}
}
