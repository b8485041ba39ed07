// Package effort counts work in steps, so that a search which is cut short ends at
// the same point on every run.
//
// The planner and the first-order prover count work in their own ways: the one sums it over a
// search, its space and its evaluators, and the other pauses a strategy after each turn.
package effort

import (
	"context"
	"math"
)

// A Meter counts steps against an allowance. A step is one turn of an inner loop,
// which takes a nanosecond or two.
type Meter struct {
	ctx          context.Context
	spent, limit int64
}

// New returns a meter that runs out after limit steps, or when ctx is done.
// A limit of zero is no limit.
func New(ctx context.Context, limit int64) *Meter {
	if limit == 0 {
		limit = math.MaxInt64
	}
	return &Meter{ctx: ctx, limit: limit}
}

// Spend counts steps.
func (m *Meter) Spend(steps int) { m.spent += int64(steps) }

// Spent returns the steps counted so far.
func (m *Meter) Spent() int64 { return m.spent }

// Left returns the steps that remain.
func (m *Meter) Left() int64 { return m.limit - m.spent }

// Within runs some work for which the meter runs out after so many of the steps that remain.
func (m *Meter) Within(steps int64, work func()) {
	limit := m.limit
	m.limit = m.spent + steps
	work()
	m.limit = limit
}

// Out reports whether it is time to stop.
func (m *Meter) Out() bool { return m.spent >= m.limit || m.ctx.Err() != nil }
