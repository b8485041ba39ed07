// Package work counts the steps of a long loop, so that the loop can be cancelled without looking at its context
// on every step. It serves the readers, the built-ins and the first-order strategies.
//
// The tree and the depth-first machine keep their own counts, since theirs also decide what they do next:
// the tree's fuel sets the length of a round, and the machine polls early after a step that took long.
package work

// A Meter counts work, and says when to stop. It can also divide the work into turns, which are
// measured in work and not in time, so that they are the same on every run. The zero Meter never stops.
type Meter struct {
	// Inferences is a count for the meter's user to keep. It has no effect on the meter.
	Inferences int64
	// Interrupted, if set, is called at the start and after every 256 units of work. An error stops the meter.
	Interrupted func() error
	// Turn is the work in one turn. A unit of work is about one attempt to unify.
	Turn int
	// Pause, if set, is called after each turn, and reports whether there is to be another.
	Pause func() bool

	work     int // the work done in this turn
	nextPoll int // the value of work at which to poll next
	stopped  bool
	err      error
}

const pollInterval = 256

// Spend counts some work, and reports whether the caller may go on.
func (m *Meter) Spend(work int) bool {
	m.work += work
	if m.work >= m.nextPoll && !m.stopped {
		m.poll()
	}
	return !m.stopped
}

func (m *Meter) poll() {
	if m.Interrupted != nil {
		m.err = m.Interrupted()
	}
	m.stopped = m.err != nil
	if m.Pause == nil {
		m.work, m.nextPoll = 0, pollInterval
		return
	}
	if m.work >= m.Turn && !m.stopped {
		m.work, m.stopped = 0, !m.Pause()
	}
	m.nextPoll = min(m.work+pollInterval, m.Turn)
}

// Stopped reports whether the meter has been interrupted, or refused another turn.
func (m *Meter) Stopped() bool { return m.stopped }

// Err returns the error that interrupted the meter, if one did.
func (m *Meter) Err() error { return m.err }
