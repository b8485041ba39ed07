package logic

// A Meter counts the work of one strategy, and makes it take turns with the others.
// Turns are measured in work and not in time, so a strategy does the same on every run.
type Meter struct {
	Inferences int64
	// Turn is the length of a turn. A unit of work is about one attempt to unify.
	Turn int
	// Pause is called after each turn, and reports whether there is to be another.
	Pause func() bool

	work    int
	stopped bool
}

// Spend counts some work, and reports whether the strategy may go on.
func (m *Meter) Spend(work int) bool {
	if m.work += work; m.work >= m.Turn && !m.stopped {
		m.work, m.stopped = 0, !m.Pause()
	}
	return !m.stopped
}

// Stopped reports whether the strategy has been told to stop.
func (m *Meter) Stopped() bool { return m.stopped }
