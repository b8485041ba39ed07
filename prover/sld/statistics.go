package sld

import (
	"time"

	"github.com/cairn/cairn/prover/term"
)

// clock is '$clock'(Seconds, Resolutions), for statistics/2: how long the run has taken,
// and what it has done. Reading them is an effect, since no two runs agree.
func clock(m *machine, args []term.Term) (bool, error) {
	if err := m.effect(); err != nil {
		return false, err
	}
	m.report()
	return m.trail.Unify(args[0], term.Float(time.Since(m.started).Seconds())) && m.trail.Unify(args[1], term.Int(m.reported)), nil
}
