package work

import (
	"context"
	"errors"
	"testing"
)

// spendAll returns how many units of work a meter allows, up to a limit.
func spendAll(m *Meter, limit int) (units int) {
	for units < limit && m.Spend(1) {
		units++
	}
	return units
}

func TestAnInterruptionIsNoticedSoonAndKept(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := Meter{Interrupted: ctx.Err}
	if units := spendAll(&m, 1000); units != 1000 || m.Err() != nil {
		t.Fatalf("it stopped after %d units: %v", units, m.Err())
	}
	cancel()
	if units := spendAll(&m, 1000); units >= pollInterval || m.Spend(1) || !errors.Is(m.Err(), context.Canceled) {
		t.Errorf("it went on for %d units: %v", units, m.Err())
	}
}

func TestTurnsHaveTheirExactLength(t *testing.T) {
	turns := 0
	m := Meter{Turn: 1000, Pause: func() bool { turns++; return turns < 3 }}
	if units := spendAll(&m, 10_000); units != 2999 || !m.Stopped() || m.Err() != nil {
		t.Errorf("three turns allowed %d units: %v", units, m.Err())
	}
}
